/** Finds and reads `[tool.pyimport]` in pyproject.toml, or pyimport.toml. */
import type { FileSystem } from "../host/file-system.js";
import { ancestorsOf } from "../host/paths.js";
import { decodeText } from "../host/text.js";
import { UserError } from "../host/user-error.js";
import type { Launch } from "../simulator/launch.js";

export type ConfiguredSeverity = "error" | "warning" | "info" | "off";

export interface FileIgnore {
  /** A line of .gitignore, relative to the configuration's folder. */
  readonly pattern: string;
  /** Null stands for every rule. */
  readonly rules: readonly string[] | null;
}

export interface Config {
  /** Null where there is none, and all else is the default. */
  readonly file: string | null;
  /** What the patterns, and `python`, are relative to. */
  readonly folder: string;
  /** As written: a path, or a command to look for. */
  readonly python: string | null;
  /** Absolute. */
  readonly roots: readonly string[];
  /** Each `env` holds only what the configuration adds to the environment. */
  readonly entryPoints: readonly Launch[];
  /** Lines of .gitignore. */
  readonly exclude: readonly string[];
  /** Null stands for every rule. */
  readonly select: readonly string[] | null;
  readonly ignore: readonly string[];
  readonly strict: boolean;
  readonly severity: ReadonlyMap<string, ConfiguredSeverity>;
  readonly perFileIgnores: readonly FileIgnore[];
  /** Absolute. */
  readonly baseline: string | null;
  /** Top-level names of modules that are there when the program runs, though not installed here. */
  readonly assumeInstalled: readonly string[];
}

export function defaultConfig(folder: string): Config {
  return {
    file: null,
    folder,
    python: null,
    roots: [],
    entryPoints: [],
    exclude: [],
    select: null,
    ignore: [],
    strict: false,
    severity: new Map(),
    perFileIgnores: [],
    baseline: null,
    assumeInstalled: [],
  };
}

/** The nearest configuration in or above `start`, within its repository. pyimport.toml wins over pyproject.toml. */
export async function loadConfig(fs: FileSystem, start: string, ruleNames: readonly string[]): Promise<Config> {
  for (const folder of foldersUpToRepository(fs, start)) {
    for (const name of ["pyimport.toml", "pyproject.toml"]) {
      const file = fs.paths.join(folder, name);
      const text = readIfPresent(fs, file);
      if (text === undefined || (name === "pyproject.toml" && !MAY_HOLD_TABLE.test(text))) continue;
      // The TOML parser and zod are slow to load, and most projects need neither.
      const { parseConfig } = await import("./config-parse.js");
      const config = parseConfig(fs, file, text, ruleNames);
      if (config) return config;
    }
  }
  return defaultConfig(start);
}

/** `pyimport` as a part of a key, as opposed to a word in a list of dependencies. */
const MAY_HOLD_TABLE = /pyimport["']?\s*(?:\.\s*[\w"']|=(?!=))|\.\s*["']?pyimport["']?\s*\]/;

/** The top of the git checkout that `start` lies in, or else `start`. */
export function findRepository(fs: FileSystem, start: string): string {
  return ancestorsOf(fs.paths, start).find((folder) => isRepository(fs, folder)) ?? start;
}

function isRepository(fs: FileSystem, folder: string): boolean {
  return fs.kind(fs.paths.join(folder, ".git")) !== undefined;
}

function foldersUpToRepository(fs: FileSystem, start: string): string[] {
  const folders = ancestorsOf(fs.paths, start);
  const top = folders.findIndex((folder) => isRepository(fs, folder));
  return top < 0 ? folders : folders.slice(0, top + 1);
}

function readIfPresent(fs: FileSystem, file: string): string | undefined {
  if (fs.kind(file) !== "file") return undefined;
  const result = fs.read(file);
  if (!result.ok) throw new UserError(`cannot read ${file}: ${result.detail}`);
  return decodeText(result.bytes);
}
