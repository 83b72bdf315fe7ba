import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { Files } from "../support/files.js";
import type { Python } from "../support/interpreters.js";
import { tempProject, tempVenv } from "../support/project.js";
import { type Environment, run, runCli } from "../support/run.js";

export interface Setting {
  /** Files in site-packages. */
  readonly installed?: Files;
  readonly python?: Python;
  readonly env?: Environment;
}

/** Every file's bytes, as Latin-1 so that none is lost. */
export function readTree(root: string): Record<string, string> {
  const names = readdirSync(root, { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter((name) => lstatSync(join(root, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(root, name), "latin1")]));
}

/** A project with an activated environment, as its user has it. */
export function workspace(files: Files, { installed, python, env: extra }: Setting = {}) {
  const root = tempProject(files);
  const venv = tempVenv(installed, python);
  const env = { VIRTUAL_ENV: venv.root, PATH: `${join(venv.root, "bin")}:${process.env.PATH}`, ...extra };
  const pyimport = (words: readonly string[], input?: string | Uint8Array) => runCli(words, { cwd: root, env, input });
  return {
    root,
    venv,
    pyimport,
    json(words: readonly string[], input?: string | Uint8Array) {
      const { status, stdout, stderr } = pyimport([words[0]!, "--format", "json", ...words.slice(1)], input);
      expect(stderr).toBe("");
      return { ...JSON.parse(stdout), status };
    },
    python: (...words: string[]) => run(venv.python, words, { cwd: root, env }),
    shell: (command: string, input?: string) => run("sh", ["-c", command], { cwd: root, env, input }),
    tree: () => readTree(root),
  };
}

interface Mending extends Setting {
  /** What follows `python`, before the fix and after it. */
  readonly launch?: readonly string[];
  readonly relaunch?: readonly string[];
}

/**
 * Has CPython fail, applies the fix, and has CPython run the result. Checks on the way that nothing is written without
 * `--write`, nor an unsafe fix without `--unsafe-fixes`, and that a second run changes nothing.
 */
export function mend(safety: "safe" | "unsafe", files: Files, mending: Mending = {}) {
  const { launch = ["main.py"], relaunch = launch } = mending;
  const space = workspace(files, mending);
  const before = space.tree();
  expect(space.python(...launch).status, "CPython's exit code before the fix").toBe(1);
  const flags = safety === "unsafe" ? ["--unsafe-fixes"] : [];
  expect(space.pyimport(["fix", ...launch, ...(safety === "unsafe" ? ["--write"] : [])]).status).toBe(1);
  expect(space.tree()).toEqual(before);

  const report = space.pyimport(["fix", ...launch, "--write", ...flags]);
  expect(report.status, report.stdout + report.stderr).toBe(0);
  const result = space.python(...relaunch);
  expect(result.stderr).toBe("");
  expect(result.status).toBe(0);

  const tree = space.tree();
  expect(space.pyimport(["fix", ...relaunch, "--write", ...flags]).status).toBe(0);
  expect(space.tree()).toEqual(tree);
  return { ...space, tree, output: result.stdout, report: report.stdout };
}
