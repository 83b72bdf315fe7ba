import type { PlatformPath } from "node:path";
import { ancestorsOf, isWithin } from "../host/paths.js";

/** The names that lead from `folder` down to `path`, which is within it. */
export function namesBelow(folder: string, path: string, { sep }: PlatformPath): string[] {
  return path.slice(folder.length).split(sep).filter(Boolean);
}

/** The deepest folder that holds all of `folders`. */
export function commonAncestor(folders: readonly string[], paths: PlatformPath): string | undefined {
  const holdsAll = (ancestor: string): boolean => folders.every((folder) => isWithin(paths, ancestor, folder));
  return folders[0] && ancestorsOf(paths, folders[0]).find(holdsAll);
}

/** Relative, with forward slashes, which Python and pytest accept on every platform. */
export function portablePath(from: string, to: string, paths: PlatformPath): string {
  return paths.relative(from, to).replaceAll(paths.sep, "/") || ".";
}
