import { expect } from "vitest";
import type { Files } from "../support/files.js";
import { defaultPython } from "../support/interpreters.js";
import { tempProject } from "../support/project.js";
import { CLI, run, type Ran } from "../support/run.js";

/** With the rest of the process, well within 1 GB. Node stops a run that needs more. */
const HEAP = "--max-old-space-size=700";

/** main.py imports `awkward`, and other.py has a mistake that `check` must still find. */
export function projectWith(files: Files): string {
  return tempProject({ "pyimport.toml": "", "main.py": "import awkward\n", "other.py": "import nowhere\n", ...files });
}

/** Expects an answer: no crash and no refusal. `wrapper` is a command that starts Node. */
export function pyimport(cwd: string, words: readonly string[], wrapper: readonly string[] = []): Ran {
  const [command, ...rest] = [...wrapper, process.execPath, HEAP, CLI, ...words];
  const ran = run(command!, [...rest, "--python", defaultPython().executable], { cwd });
  expect(ran.stderr).not.toMatch(/^error|^\s+at /m);
  expect([0, 1]).toContain(ran.status);
  return ran;
}

export function outcomeOf(cwd: string, wrapper?: readonly string[]) {
  return JSON.parse(pyimport(cwd, ["explain", "main.py", "--format", "json"], wrapper).stdout).outcome;
}

export function expectCheckToGoOn(cwd: string, wrapper?: readonly string[]): void {
  expect(pyimport(cwd, ["check", "--format", "concise"], wrapper).stdout).toMatch(/^other\.py:1:8.*module-not-found/m);
}
