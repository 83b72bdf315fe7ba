/** Finds the files that belong to a project. */
import nodePaths from "node:path";
import fastGlob from "fast-glob";
import type { EntryKind, FileSystem } from "../host/file-system.js";
import { isDependencyFile } from "./manifest/dependency-files.js";

export interface Discovery {
  /** Python files and scripts, sorted. */
  readonly sources: string[];
  /** Files that describe a project or list its dependencies, sorted. */
  readonly metadata: string[];
}

export type PathFilter = (path: string, kind: "file" | "folder") => boolean;

type Listing = ReadonlyMap<string, EntryKind>;

const TOOL_FOLDER =
  /^(\.(git|hg|svn|tox|nox|eggs|direnv|pixi|pdm-build|ipynb_checkpoints|cache|\w+_cache)|__pycache__|__pypackages__|node_modules|(site|dist)-packages|.+\.(egg|egg-info|dist-info))$/;
/** Names that tools write to, and that a real package may have too. */
const OUTPUT_FOLDER = /^(_?build|dist|\.?venv)$/;
const PYTHON_SHEBANG = /^#![^\n]*(\b(python|pypy)[\d.]*w?\b|\buv run\b)/;
const LARGEST_SCRIPT = 1 << 20;

/** Links to folders are not followed, as in git: they lead to files that have a home elsewhere, or in circles. */
export function discover(fs: FileSystem, start: string, isLeftOut: PathFilter): Discovery {
  const found = glob(fs, start, (folder, name, kind) => {
    if (kind === "other" || (kind === "file" && !mayMatter(fs, folder, name))) return false;
    const path = fs.paths.join(folder, name);
    if (kind === "folder" && (isGenerated(fs, path) || isLink(fs, path))) return false;
    return !isLeftOut(path, kind);
  }).sort();
  return {
    sources: found.filter((file) => isPythonFile(fs, file)),
    metadata: found.filter((file) =>
      isDependencyFile(fs.paths.basename(fs.paths.dirname(file)), fs.paths.basename(file)),
    ),
  };
}

export function isPythonFile(fs: FileSystem, file: string): boolean {
  return /\.pyw?$/.test(file) || (!fs.paths.basename(file).includes(".") && hasPythonShebang(fs, file));
}

export function isEnvironment(fs: FileSystem, folder: string): boolean {
  const listing = fs.list(folder);
  return listing !== undefined && (listing.has("pyvenv.cfg") || listing.has("conda-meta"));
}

function mayMatter(fs: FileSystem, folder: string, name: string): boolean {
  return /^[^.]+$|\.pyw?$/.test(name) || isDependencyFile(fs.paths.basename(folder), name);
}

function hasPythonShebang(fs: FileSystem, file: string): boolean {
  if ((fs.size(file) ?? Infinity) > LARGEST_SCRIPT) return false;
  const result = fs.read(file);
  return result.ok && PYTHON_SHEBANG.test(result.bytes.toString("latin1", 0, 200));
}

function isGenerated(fs: FileSystem, folder: string): boolean {
  const name = fs.paths.basename(folder);
  if (TOOL_FOLDER.test(name) || isEnvironment(fs, folder)) return true;
  if (!OUTPUT_FOLDER.test(name)) return false;
  const isPackage = (listing: Listing | undefined): boolean => listing?.has("__init__.py") ?? false;
  return !isPackage(fs.list(folder)) && !isPackage(fs.list(fs.paths.dirname(folder)));
}

function isLink(fs: FileSystem, folder: string): boolean {
  const { paths } = fs;
  return fs.realPath(folder) !== paths.join(fs.realPath(paths.dirname(folder)), paths.basename(folder));
}

/**
 * fast-glob walks our file system, so that it sees an overlay's files and no folder is listed twice. It cannot prune
 * by a predicate, so what `keep` turns down is missing from the listings that it gets.
 */
function glob(
  fs: FileSystem,
  start: string,
  keep: (folder: string, name: string, kind: EntryKind) => boolean,
): string[] {
  // fast-glob computes with this machine's path rules, which need not be those of `fs`.
  const mount = nodePaths.resolve("/");
  const readdirSync = (mounted: string): unknown[] => {
    const folder = fs.paths.join(start, unmasked(mounted.slice(mount.length)));
    const entries = [];
    for (const [name, kind] of fs.list(folder) ?? []) {
      if (keep(folder, name, kind)) entries.push(directoryEntry(masked(name), kind));
    }
    return entries;
  };
  const adapter = { readdirSync } as Partial<fastGlob.FileSystemAdapter>;
  const found = fastGlob.sync("**", { cwd: mount, dot: true, unique: false, fs: adapter });
  return found.map((file) => fs.paths.join(start, unmasked(file)));
}

/** No glob matches a line break. A null character, which no name can hold, marks what stands for one. */
function masked(name: string): string {
  return name.replace(/[\n\r\u2028\u2029]/g, (lineBreak) => `\0${lineBreak.charCodeAt(0)};`);
}

function unmasked(path: string): string {
  return path.replace(/\0(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));
}

function directoryEntry(name: string, kind: EntryKind): unknown {
  return { name, isFile: () => kind === "file", isDirectory: () => kind === "folder", isSymbolicLink: () => false };
}
