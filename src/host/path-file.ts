/** A `._pth` file, as in Windows' embeddable package. It fixes sys.path, and implies `-I` and `-S`. */
import type { FileSystem } from "./file-system.js";
import { readText } from "./text.js";
import { baseInterpretersOf, venvOf } from "./venv.js";

const BESIDE_DLL = /^python\d+t?\._pth$/i;

/** The one that governs this interpreter. Outside Windows, Python looks for it since 3.11. */
export function pathFileOf(fs: FileSystem, executable: string): string | undefined {
  const venv = venvOf(fs, executable);
  const [base = executable] = venv === undefined ? [] : baseInterpretersOf(fs, venv);
  const folder = fs.paths.dirname(base);
  const names = fs.paths.sep === "/" ? [] : [...(fs.list(folder)?.keys() ?? [])];
  return [
    ...names.filter((name) => BESIDE_DLL.test(name)).map((name) => fs.paths.join(folder, name)),
    ...[executable, fs.realPath(base)].map((path) => `${path.replace(/\.exe$/i, "")}._pth`),
  ].find((path) => fs.kind(path) === "file");
}

/** Such a line overrules `-S`, so the interpreter cannot start without running what is installed. */
export function forcesSite(fs: FileSystem, pathFile: string): boolean {
  return /^[ \t]*import site[ \t]*(#|$)/m.test(readText(fs, pathFile) ?? "");
}
