/** For tests that install pyimport as its users do. */
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll } from "vitest";
import { makeTempFolder, removeFolder } from "./files.js";
import { REPOSITORY, runOrThrow, type Environment } from "./run.js";

const GIT_IDENTITY = ["-c", "user.name=pyimport", "-c", "user.email=pyimport@example.invalid"];

/** The developer's environment, which says how to reach the registries, less what `npm test` and a venv add to it. */
export const INSTALLER_ENVIRONMENT: Environment = Object.fromEntries(
  Object.entries(process.env).map(([name, value]) => {
    const isLeftOut = /^(npm_(?!config_(registry|cache|cafile)$).*|VIRTUAL_ENV|CONDA_PREFIX|PYTHONPATH|GIT_.*)$/;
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
  return runOrThrow("git", gitWords(...words), { cwd, env: INSTALLER_ENVIRONMENT }).trim();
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
