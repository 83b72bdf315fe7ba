/** Holds the built CLI against CPython, in an environment that a test has set up. */
import { resolve } from "node:path";
import { expect } from "vitest";
import { readCrash } from "../conformance/cpython.js";
import { run, runCli, type Environment } from "./run.js";

export interface Setting {
  /** The interpreter that really runs. */
  readonly python: string;
  readonly cwd: string;
  readonly env?: Environment;
  /** Python's flags, such as `-s`. */
  readonly flags?: readonly string[];
  /** Has pyimport find the interpreter, instead of being told. */
  readonly isDefault?: boolean;
}

/** The module's `__file__`, or the exception as a traceback's last line has it. */
type Result = string | null;

interface Import {
  readonly executable: string;
  readonly sysPath: readonly string[];
  readonly result: Result;
}

/** CPython reads a virtual environment's .pth files twice, so a line that edits sys.path leaves a repeat. */
function distinct(entries: readonly string[], cwd: string): string[] {
  return [...new Set(entries.map((entry) => resolve(cwd, entry)))];
}

function observe(name: string, { python, cwd, env, flags = [] }: Setting): Import {
  const code = `import sys; print(sys.executable, *sys.path, sep='\\n', end='\\n\\n\\n')
import ${name}
print(getattr(sys.modules['${name}'], '__file__', None) or '')`;
  const { status, stdout, stderr } = run(python, [...flags, "-c", code], { cwd, env });
  const [start = "", file = ""] = stdout.split("\n\n\n");
  const [executable = "", ...sysPath] = start.split("\n");
  const crash = status === 0 ? undefined : readCrash(stderr);
  if (crash && crash.kind !== "raised") throw new Error(`${python} did not start: ${stderr}`);
  const result = crash ? `${crash.type}: ${crash.message}` : file.trim() || null;
  return { executable, sysPath: distinct(sysPath, cwd), result };
}

function predict(name: string, { python, cwd, env, flags = [], isDefault }: Setting): Import {
  const words = [...(isDefault ? [] : ["--python", python]), ...flags, "-c", `import ${name}`];
  const { stdout, stderr } = runCli(["explain", "--format", "json", ...words], { cwd, env });
  expect(stderr).toBe("");
  const report = JSON.parse(stdout);
  const { status, exception } = report.outcome;
  const module = report.modules.find((loaded: { name: string }) => loaded.name === name);
  const failure = status === "error" ? `${exception.type}: ${exception.message}` : JSON.stringify(report.outcome);
  return {
    executable: report.python.executable,
    sysPath: distinct(
      report.sysPath.map(({ path }: { path: string }) => path),
      cwd,
    ),
    result: status === "ok" ? module?.file && resolve(cwd, module.file) : failure,
  };
}

/**
 * For each module, pyimport and CPython must agree on the interpreter, on sys.path and on what `import` does. That must
 * be as given, too, or the set-up went wrong: the end of the module's path, `MISSING`, or null for one without a file.
 */
export function expectAgreement(setting: Setting, imports: Readonly<Record<string, Result>>): void {
  for (const [name, expected] of Object.entries(imports)) {
    const real = observe(name, setting);
    expect(real.result, `CPython, import ${name}`).toEqual(expected && expect.stringContaining(expected));
    expect.soft(predict(name, setting), `import ${name}`).toEqual(real);
  }
}

export const MISSING = "ModuleNotFoundError: No module named";
