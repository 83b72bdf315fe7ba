import type { PlatformPath } from "node:path";
import { memoize } from "../../host/remember.js";

/** Python's `fnmatch`, in which `*` matches separators too. */
export function fnmatch(text: string, pattern: string): boolean {
  return expressionFor(pattern).test(text);
}

/** pytest's `fnmatch_ex`: a pattern with no separator is for the last name alone. */
export function matchesPath(path: string, pattern: string, paths: PlatformPath): boolean {
  const native = pattern.replaceAll("/", paths.sep);
  if (!native.includes(paths.sep)) return fnmatch(paths.basename(path), native);
  return fnmatch(path, paths.isAbsolute(native) ? native : `*${paths.sep}${native}`);
}

const expressionFor = memoize((pattern: string): RegExp => {
  const source = pattern.replace(/\*+|\[!?\]?[^\]]*\]|[^\w]/g, (token) => {
    if (token.startsWith("*")) return ".*";
    if (token === "?") return ".";
    if (token.length === 1) return `\\${token}`;
    return `[${token
      .slice(1, -1)
      .replace(/[\\\]^]/g, "\\$&")
      .replace(/^!/, "^")}]`;
  });
  try {
    return new RegExp(`^${source}$`, "s");
  } catch {
    // A range that runs backwards, such as [z-a], matches nothing.
    return /(?!)/;
  }
});
