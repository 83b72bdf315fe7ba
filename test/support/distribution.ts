/** For tests that install pyimport as its users do. */
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { makeTempFolder, removeFolder } from "./files.js";
import { defaultPython } from "./interpreters.js";
import { tempProject } from "./project.js";
import { REPOSITORY, run, runOrThrow, type Environment, type RunOptions } from "./run.js";

const GIT_IDENTITY = ["-c", "user.name=pyimport", "-c", "user.email=pyimport@example.invalid"];

/** The developer's environment, which says how to reach the registries, less what `npm test` and a venv add to it. */
export const INSTALLER_ENVIRONMENT: Environment = Object.fromEntries(
  Object.entries(process.env).map(([name, value]) => {
    const isLeftOut =
      /^(npm_(?!config_(registry|cache|cafile)$).*|VIRTUAL_ENV|CONDA_PREFIX|PYTHONPATH|GIT_(DIR|INDEX_FILE|WORK_TREE))$/;
    return [name, isLeftOut.test(name) ? undefined : value];
  }),
);

/** A folder that lasts until the tests of this file end. */
export function folderForFile(): string {
  const folder = makeTempFolder();
  afterAll(() => removeFolder(folder));
  return folder;
}

export function gitWords(...words: string[]): string[] {
  return [...GIT_IDENTITY, "-c", "commit.gpgsign=false", ...words];
}

export function git(cwd: string, ...words: string[]): string {
  return install("git", gitWords(...words), { cwd }).trim();
}

/** Makes a repository of what is in a folder, and returns the commit. */
export function commitEverything(folder: string): string {
  git(folder, "init", "--quiet");
  git(folder, "add", "--all");
  git(folder, "commit", "--quiet", "--message", "Start");
  return git(folder, "rev-parse", "HEAD");
}

/** The working tree as a fresh clone would hold it, with nothing built or installed. */
export function copyCheckout(destination: string): string {
  const names = git(REPOSITORY, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const name of names.filter((name) => name && existsSync(join(REPOSITORY, name)))) {
    cpSync(join(REPOSITORY, name), join(destination, name), { verbatimSymlinks: true });
  }
  return destination;
}

/** Runs an installer, which must succeed. Returns stdout. */
export function install(command: string, words: readonly string[], { cwd, env }: RunOptions = {}): string {
  return runOrThrow(command, words, { cwd, env: { ...INSTALLER_ENVIRONMENT, ...env } });
}

/** A copy of the example in which `import io.foo` fails. */
function exampleProject(): string {
  const project = tempProject();
  cpSync(join(REPOSITORY, "examples/io-package"), project, { recursive: true });
  return project;
}

/** An installed pyimport must explain the example, and have brought what its other commands need. */
export function expectToWork(command: string, env: Environment = {}): void {
  const options = { cwd: exampleProject(), env };
  const python = ["--python", defaultPython().executable];
  const { status, stdout, stderr } = run(command, ["explain", "main.py", ...python], options);
  expect([status, stderr]).toEqual([1, ""]);
  expect(stdout).toContain("error[shadowed-by-stdlib]");
  expect(stdout).toContain("No module named 'io.foo'; 'io' is not a package");
  for (const words of [
    ["rule", "shadowed-by-stdlib"],
    ["graph", "--format", "html", ...python],
  ]) {
    expect(run(command, words, options), words.join(" ")).toMatchObject({
      stdout: expect.stringContaining("io"),
      stderr: "",
    });
  }
}
