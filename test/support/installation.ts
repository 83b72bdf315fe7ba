import { copyFileSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { defaultPython, type Python } from "./interpreters.js";
import { runOrThrow } from "./run.js";
import { venvAt, type Venv } from "./venv.js";

/**
 * A whole installation of Python at a new prefix, with nothing installed in it, laid out as conda and pyenv do.
 * The executable is a copy, since CPython finds its prefix from there, and the standard library is linked.
 */
export function createInstallation(prefix: string, python: Python = defaultPython()): Venv {
  const installation = venvAt(prefix, python);
  const name = `python${python.version}`;
  const stdlib = runOrThrow(python.executable, [
    "-E",
    "-S",
    "-c",
    "import os; print(os.path.dirname(os.__file__))",
  ]).trim();
  mkdirSync(installation.sitePackages, { recursive: true });
  for (const entry of readdirSync(stdlib).filter((entry) => !entry.endsWith("-packages"))) {
    symlinkSync(join(stdlib, entry), join(prefix, "lib", name, entry));
  }
  mkdirSync(join(prefix, "bin"));
  copyFileSync(python.executable, join(prefix, "bin", name));
  for (const alias of ["python", "python3"]) symlinkSync(name, join(prefix, "bin", alias));
  return installation;
}
