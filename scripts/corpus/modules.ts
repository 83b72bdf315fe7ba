import { existsSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { isWritable } from "../../src/project/launches/launcher.js";

/** The source modules that these globs match below `folder`, less `__main__`, which is a program. */
function modulesIn(folder: string, patterns: readonly string[], ignore: readonly string[] = []): string[] {
  return glob
    .sync([...patterns], { cwd: folder, ignore: ["**/__main__.py", "**/*.*.py", ...ignore] })
    .map((file) => file.replace(/(\/__init__)?\.py$/, "").replaceAll("/", "."))
    .filter(isWritable)
    .sort();
}

export function modulesOfPackage(folder: string, name: string): string[] {
  return modulesIn(folder, [`${name}.py`, `${name}/**/*.py`]);
}

/** Parts of the stdlib that open windows or a browser when imported, or are no library at all. */
const NOT_LIBRARY = ["antigravity.py", "idlelib", "turtledemo", "**/test", "**/tests", "site-packages"];

export function modulesOfStdlib(folder: string): string[] {
  return modulesIn(folder, ["**/*.py"], NOT_LIBRARY);
}

export function sourceOf(folder: string, module: string): string | undefined {
  const stem = join(folder, ...module.split("."));
  return [join(stem, "__init__.py"), `${stem}.py`].find((file) => existsSync(file));
}
