import { join } from "node:path";
import { onTestFinished } from "vitest";
import { makeTempFolder, removeFolder, writeFiles, type Files } from "./files.js";
import { defaultPython, type Python } from "./interpreters.js";
import { createVenv, type Venv } from "./venv.js";

/** A folder of these files that lasts until the running test ends. Its parent is private to the test too. */
export function tempProject(files: Files = {}): string {
  const base = makeTempFolder();
  onTestFinished(() => removeFolder(base));
  const root = join(base, "project");
  writeFiles(root, { "./": "", ...files });
  return root;
}

/** A virtual environment with these files in site-packages, which lasts until the running test ends. */
export function tempVenv(installed: Files = {}, python: Python = defaultPython()): Venv {
  const venv = createVenv(join(tempProject(), "../venv"), python);
  writeFiles(venv.sitePackages, installed);
  return venv;
}
