/**
 * Runs `pyimport check` in a checkout, then has the real interpreter run the launch of each error.
 * That runs the checkout's code: use it only on projects that you trust.
 *
 *     npx tsx scripts/confirm-errors.ts CHECKOUT [CHECK'S OPTIONS…]
 *
 * An error that lies behind a dependency which is not installed can only be confirmed where it is installed. Name
 * such an environment's interpreter in the variable COMPLETE_PYTHON.
 */
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { DiagnosticJson } from "../src/report/diagnostic.js";
import { shellCommand } from "../src/rules/shell.js";

interface Report {
  readonly python: { readonly executable: string };
  readonly diagnostics: readonly DiagnosticJson[];
  readonly summary: Readonly<Record<string, number>>;
}

/** `blocked`: the error says that a dependency is absent, and Python does stop at a missing module. */
type Verdict = "confirmed" | "blocked" | "NOT CONFIRMED";

const CLI = fileURLToPath(new URL("../bin/pyimport.js", import.meta.url));
const LAUNCH_TIMEOUT_MS = 120_000;

function judge({ launch = [], exception, notes }: DiagnosticJson, python: string, cwd: string): [Verdict, string] {
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: "1", COLUMNS: "1000" };
  const ran = spawnSync(python, launch, { cwd, env, input: "", encoding: "utf8", timeout: LAUNCH_TIMEOUT_MS });
  const output = ran.stdout + ran.stderr;
  if (!ran.status || !exception) return ["NOT CONFIRMED", output];
  // pytest prints its own errors without their type.
  const type = exception.type === "CollectError" ? "" : exception.type;
  if (output.includes(type) && output.includes(exception.message)) return ["confirmed", output];
  const isBlocked =
    notes.some((note) => note.includes("stops earlier")) && /ModuleNotFoundError|ImportError/.test(output);
  return [isBlocked ? "blocked" : "NOT CONFIRMED", output];
}

function main([cwd, ...options]: string[]): number {
  if (cwd === undefined) {
    console.error("usage: npx tsx scripts/confirm-errors.ts CHECKOUT [CHECK'S OPTIONS…]");
    return 2;
  }
  const words = [CLI, "check", "--format", "json", ...options];
  const checked = spawnSync(process.execPath, words, { cwd, encoding: "utf8", maxBuffer: Infinity });
  if (checked.status !== 0 && checked.status !== 1) {
    console.error(checked.error ? `cannot run in ${cwd}: ${checked.error.message}` : checked.stderr);
    return 2;
  }
  const { python, diagnostics, summary } = JSON.parse(checked.stdout) as Report;
  const counts: Record<Verdict, number> = { confirmed: 0, blocked: 0, "NOT CONFIRMED": 0 };
  for (const error of diagnostics.filter(({ severity }) => severity === "error")) {
    let [verdict, output] = judge(error, python.executable, cwd);
    const complete = process.env.COMPLETE_PYTHON;
    if (verdict === "blocked" && complete) [verdict, output] = judge(error, complete, cwd);
    counts[verdict]++;
    console.log(
      `${verdict}: ${error.rule} at ${error.file}:${error.line}: ${shellCommand(["python", ...(error.launch ?? [])])}`,
    );
    if (verdict === "NOT CONFIRMED")
      console.log(output.trimEnd().split("\n").slice(-5).join("\n").replace(/^/gm, "    "));
  }
  console.log(
    Object.entries({ ...summary, ...counts })
      .map(([name, count]) => `${name} ${count}`)
      .join(", "),
  );
  return counts["NOT CONFIRMED"] > 0 ? 1 : 0;
}

process.exitCode = main(process.argv.slice(2));
