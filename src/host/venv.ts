import type { FileSystem } from "./file-system.js";
import { readText } from "./text.js";

/** `python`, `python3`, `python3.13t`, `python.exe` and the like. */
export const PYTHON_NAME = /^(python|pypy)(\d(\.\d+)?t?)?(\.exe)?$/i;

/** The folders of a project in which its environment is looked for. */
export const PROJECT_VENV_NAMES = [".venv", "venv"];

const EXECUTABLES = ["bin/python", "bin/python3", "Scripts/python.exe", "python.exe"];

/** The interpreter of a virtual environment, a conda environment or an installation, even if it is a dead link. */
export function executableIn(fs: FileSystem, prefix: string): string | undefined {
  return EXECUTABLES.map((name) => fs.paths.join(prefix, name)).find((path) => fs.kind(path) !== undefined);
}

/** The virtual environment that an interpreter belongs to. */
export function venvOf(fs: FileSystem, executable: string): string | undefined {
  const prefix = fs.paths.dirname(fs.paths.dirname(executable));
  return fs.kind(fs.paths.join(prefix, "pyvenv.cfg")) === "file" ? prefix : undefined;
}

/** The settings in pyvenv.cfg; undefined if the folder is no virtual environment. */
export function readVenvConfig(fs: FileSystem, prefix: string): ReadonlyMap<string, string> | undefined {
  const lines = readText(fs, fs.paths.join(prefix, "pyvenv.cfg"))?.split("\n");
  const settings = lines?.flatMap((line): [string, string][] => {
    const equals = line.indexOf("=");
    return equals < 0 ? [] : [[line.slice(0, equals).trim().toLowerCase(), line.slice(equals + 1).trim()]];
  });
  return settings && new Map(settings);
}

/** `3.12`, as venv, virtualenv or uv recorded it. */
function venvVersion(config: ReadonlyMap<string, string>): string | undefined {
  return /^\d+\.\d+/.exec(config.get("version") ?? config.get("version_info") ?? "")?.[0];
}

/** The interpreters that a virtual environment may have been made from, likeliest first. They all exist. */
export function baseInterpretersOf(fs: FileSystem, prefix: string): string[] {
  const { paths } = fs;
  const config = readVenvConfig(fs, prefix) ?? new Map<string, string>();
  const home = config.get("home") ?? "";
  const version = venvVersion(config);
  const names = [...(version ? [`python${version}`] : []), "python3", "python", "python.exe"];
  const linked = fs.realPath(executableIn(fs, prefix) ?? prefix);
  const candidates = [
    ...names.map((name) => paths.join(home, name)),
    config.get("executable") ?? config.get("base-executable") ?? "",
    linked,
  ].filter((path) => paths.isAbsolute(path) && PYTHON_NAME.test(paths.basename(path)) && fs.kind(path) === "file");
  // One folder can hold several versions; the environment's own link says which of them it runs.
  return [...candidates.filter((path) => fs.realPath(path) === linked), ...candidates];
}
