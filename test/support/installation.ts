import { copyFileSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { defaultPython, type Python } from "./interpreters.js";
import { runOrThrow } from "./run.js";
import type { Venv } from "./venv.js";

function evaluate(python: string, expression: string): string {
  return runOrThrow(python, ["-E", "-S", "-c", `import os, site; print(${expression})`]).trim();
}

function linkEntries(from: string, to: string, isWanted: (name: string) => boolean): void {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from).filter(isWanted)) symlinkSync(join(from, name), join(to, name));
}

/**
 * A whole installation of Python at a new prefix, with nothing installed in it.
 * The executable is a copy, since CPython finds its prefix from there, and the libraries are linked.
 */
export function createInstallation(root: string, { executable, version }: Python = defaultPython()): Venv {
  const name = `python${version}`;
  const stdlib = evaluate(executable, "os.path.dirname(os.__file__)");
  linkEntries(stdlib, join(root, "lib", name), (entry) => !entry.endsWith("-packages"));
  linkEntries(dirname(stdlib), join(root, "lib"), (entry) => entry.startsWith("libpython"));
  mkdirSync(join(root, "bin"));
  copyFileSync(executable, join(root, "bin", name));
  for (const alias of ["python", "python3"]) symlinkSync(name, join(root, "bin", alias));
  const python = join(root, "bin/python");
  // Debian's is named dist-packages.
  const sitePackages = evaluate(python, "site.getsitepackages()[0]");
  // Where a build ignores its new place, as a macOS framework does, a test would write to the real installation.
  if (!sitePackages.startsWith(`${root}/`)) throw new Error(`${executable} cannot be copied to another prefix`);
  mkdirSync(sitePackages, { recursive: true });
  return { root, python, sitePackages };
}
