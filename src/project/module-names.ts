/** Works out the name under which a file is meant to be imported. */
import type { PlatformPath } from "node:path";
import { isIdentifier } from "../finders/dotted-names.js";
import type { FileSystem } from "../host/file-system.js";
import { memoize } from "../host/remember.js";
import { namesBelow } from "./folders.js";
import type { ImportedNames } from "./imported-names.js";

export interface ModuleName {
  /** The folder that must be on sys.path. */
  readonly root: string;
  readonly name: string;
  /** False for a file that stands in `root` itself. */
  readonly isInPackage: boolean;
}

/** What is known of a folder from outside the tree of packages. */
export interface NamingHints {
  /** A source root: each folder in it is a package, `__init__.py` or not. */
  isSourceRoot(folder: string): boolean;
  /** The top of a project: no name reaches above it. */
  isBoundary(folder: string): boolean;
  isDeclaredPackage(folder: string): boolean;
  importedNames(): ImportedNames;
}

/** The name of `file` when `root` is on sys.path; undefined where no import can reach it from there. */
export function moduleNameUnder(root: string, file: string, paths: PlatformPath): ModuleName | undefined {
  const names = namesBelow(root, file, paths);
  const stem = /^([^.]+)\.py$/.exec(names.pop() ?? "")?.[1];
  if (stem === undefined || !names.every(isIdentifier) || (stem === "__init__" && names.length === 0)) return undefined;
  return { root, name: (stem === "__init__" ? names : [...names, stem]).join("."), isInPackage: names.length > 0 };
}

/** For a folder, the sys.path entry that its files are named from: the one above the outermost package around it. */
export function importRoots(fs: FileSystem, hints: NamingHints): (folder: string) => string {
  const { paths } = fs;
  const isImportedAsPackage = (folder: string): boolean => {
    const listing = fs.list(folder);
    const children = hints.importedNames().childrenOf(paths.basename(folder));
    return children.some((child) => listing?.has(`${child}.py`) || listing?.get(child) === "folder");
  };
  const rootOf = memoize((folder: string): string => {
    const parent = paths.dirname(folder);
    if (parent === folder || hints.isBoundary(folder) || !isIdentifier(paths.basename(folder))) return folder;
    if (hints.isSourceRoot(folder)) return isImportedAsPackage(folder) ? parent : folder;
    const above = rootOf(parent);
    if (above !== parent) return above;
    const isPackage =
      fs.list(folder)?.has("__init__.py") || hints.isSourceRoot(parent) || hints.isDeclaredPackage(folder);
    return isPackage || isImportedAsPackage(folder) ? parent : folder;
  });
  return rootOf;
}
