import type { PlatformPath } from "node:path";
import { isTidy } from "./quick-paths.js";

/** As many as Linux follows before it calls a path a loop. */
const MAX_LINKS = 40;

/** Whether `path` is `folder` or lies below it, going by their spelling alone. A name such as `<string>` lies nowhere. */
export function isWithin(paths: PlatformPath, folder: string, path: string): boolean {
  if (path === folder) return true;
  if (paths.sep === "/" && isTidy(folder) && isTidy(path))
    return path.startsWith(folder) && path[folder.length] === "/";
  if (!paths.isAbsolute(folder) || !paths.isAbsolute(path)) return false;
  const relative = paths.relative(folder, path);
  return relative !== ".." && !relative.startsWith(`..${paths.sep}`) && !paths.isAbsolute(relative);
}

/** The path itself, then each folder above it, up to the root. */
export function ancestorsOf(paths: PlatformPath, path: string): string[] {
  const chain = [path];
  for (let parent = paths.dirname(path); parent !== chain.at(-1); parent = paths.dirname(parent)) chain.push(parent);
  return chain;
}

/** The names in a path, less its root. */
export function partsOf(paths: PlatformPath, path: string): string[] {
  const parts = path.slice(paths.parse(path).root.length).split(paths.sep === "/" ? "/" : /[\\/]/);
  return parts.filter((part) => part !== "" && part !== ".");
}

/** As `os.path.realpath`: what is missing or loops is kept as written. */
export function followLinks(paths: PlatformPath, path: string, readLink: (path: string) => string | undefined): string {
  let resolved = paths.normalize(paths.parse(path).root);
  let linksLeft = MAX_LINKS;
  const pending = partsOf(paths, path);
  for (let part = pending.shift(); part !== undefined; part = pending.shift()) {
    const next = paths.join(resolved, part);
    const target = linksLeft > 0 ? readLink(next) : undefined;
    if (target === undefined) {
      resolved = next;
      continue;
    }
    linksLeft--;
    if (paths.isAbsolute(target)) resolved = paths.normalize(paths.parse(target).root);
    pending.unshift(...partsOf(paths, target));
  }
  return resolved;
}
