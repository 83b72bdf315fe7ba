/** The modules that `inspect` predicts, against sys.modules of a real interpreter. */
import { run, runCli } from "../../test/support/run.js";
import type { Venv } from "../../test/support/venv.js";

const TARGET = 0.98;

export function compareWithCPython(venv: Venv, names: readonly string[], cwd: string): boolean {
  const results = names.map((name) => {
    const [predicted, real] = [predictedModules(venv, name, cwd), realModules(venv, name, cwd)];
    const extra = [...predicted].filter((module) => !real.has(module)).sort();
    const missed = [...real].filter((module) => !predicted.has(module)).sort();
    const [precision, recall] = [1 - extra.length / predicted.size, 1 - missed.length / real.size];
    return { name, real: real.size, predicted: predicted.size, precision, recall, extra, missed };
  });
  const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
  console.log("| Import | In sys.modules | Predicted | Precision | Recall |\n|---|--:|--:|--:|--:|");
  for (const { name, real, predicted, precision, recall } of results) {
    console.log(`| \`${name}\` | ${real} | ${predicted} | ${percent(precision)} | ${percent(recall)} |`);
  }
  for (const { name, extra, missed } of results) {
    if (extra.length > 0) console.log(`\n${name}, predicted and not loaded: ${extra.join(" ")}`);
    if (missed.length > 0) console.log(`\n${name}, loaded and not predicted: ${missed.join(" ")}`);
  }
  return results.every(({ precision, recall }) => precision >= TARGET && recall >= TARGET);
}

function predictedModules(venv: Venv, name: string, cwd: string): Set<string> {
  const { status, stdout, stderr } = runCli(
    ["inspect", name, "--python", venv.root, "--format", "json", "--no-cache"],
    { cwd },
  );
  if (status !== 0) throw new Error(`inspect ${name} exited with ${status}:\n${stderr}`);
  return new Set((JSON.parse(stdout) as { modules: { name: string }[] }).modules.map((module) => module.name));
}

function realModules(venv: Venv, name: string, cwd: string): Set<string> {
  const { status, stdout, stderr } = run(venv.python, ["-c", `import sys, ${name}; print(*sys.modules)`], { cwd });
  if (status !== 0) throw new Error(`import ${name} failed:\n${stderr}`);
  return new Set(stdout.trim().split(" "));
}
