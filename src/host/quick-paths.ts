/** Node tidies every path that it is given, a character at a time. Nearly all of ours are tidy already. */
import type { PlatformPath } from "node:path";

/** An empty, `.` or `..` part. */
const UNTIDY_PART = /\/\.{0,2}(?:\/|$)/;

/** Whether a POSIX path is absolute, below the root, and has no shorter spelling. */
export function isTidy(path: string): boolean {
  return path.startsWith("/") && !UNTIDY_PART.test(path);
}

/** Gives the same answers as `paths`. */
export function quickened(paths: PlatformPath): PlatformPath {
  if (paths.sep !== "/") return paths;
  return {
    ...paths,
    join: (...parts) => {
      const joined = parts.join("/");
      return parts[0] && isTidy(joined) ? joined : paths.join(...parts);
    },
    resolve: (...parts) => {
      const last = parts.at(-1) ?? "";
      const joined = last.startsWith("/") ? last : parts.join("/");
      return parts[0] && isTidy(joined) ? joined : paths.resolve(...parts);
    },
    relative: (from, to) => {
      const isBelow = to.startsWith(from) && to[from.length] === "/" && from !== "" && isTidy(to);
      return isBelow ? to.slice(from.length + 1) : paths.relative(from, to);
    },
  };
}
