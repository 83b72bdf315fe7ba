import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { defaultPython, type Python } from "./interpreters.js";
import { runOrThrow } from "./run.js";

export interface Venv {
  readonly root: string;
  readonly python: string;
  readonly sitePackages: string;
}

export function venvAt(root: string, { version }: Python): Venv {
  return { root, python: join(root, "bin/python"), sitePackages: join(root, `lib/python${version}/site-packages`) };
}

/** An empty virtual environment, laid out by hand because `python -m venv` takes a hundred times as long. */
export function createVenv(root: string, python: Python = defaultPython()): Venv {
  const venv = venvAt(root, python);
  mkdirSync(venv.sitePackages, { recursive: true });
  mkdirSync(dirname(venv.python), { recursive: true });
  symlinkSync(python.executable, venv.python);
  const settings = `home = ${dirname(python.executable)}\ninclude-system-site-packages = false\n`;
  writeFileSync(join(root, "pyvenv.cfg"), settings);
  return venv;
}

/** A virtual environment as `python -m venv` makes it, after `pip install` with these words. Needs the registry. */
export function installVenv(root: string, pipWords: readonly string[], python: Python = defaultPython()): Venv {
  const venv = venvAt(root, python);
  runOrThrow(python.executable, ["-m", "venv", root]);
  runOrThrow(venv.python, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...pipWords]);
  return venv;
}
