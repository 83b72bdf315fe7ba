import nodePaths, { type PlatformPath } from "node:path";

/** Relative to `cwd` where that is the shorter way to say it, else absolute. `<string>` stays as it is. */
export function displayPath(path: string, cwd: string, paths: PlatformPath = nodePaths): string {
  if (!paths.isAbsolute(path)) return path;
  const relative = paths.relative(cwd, path) || ".";
  const climbs = relative.split(paths.sep).filter((part) => part === "..").length;
  return climbs === 0 || (climbs <= 2 && relative.length < path.length) ? relative : path;
}

/** `<stdlib>/json/decoder.py`, for a path below one of the standard library's folders. */
export function stdlibPathOf(
  path: string,
  stdlibPath: readonly string[],
  { sep }: PlatformPath = nodePaths,
): string | undefined {
  const folder = stdlibPath.find((each) => path.startsWith(each + sep));
  return folder === undefined ? undefined : `<stdlib>${path.slice(folder.length)}`;
}

const LONGEST_QUOTE = 100;

/** A line of code, short enough for a sentence. */
export function shortened(line: string): string {
  const text = line.trim();
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** A statement that may span several lines, on one and without its comments. It must hold no string. */
export function onOneLine(code: string): string {
  return code
    .replace(/#.*|\\$/gm, "")
    .replace(/\s+/g, " ")
    .replace("( ", "(")
    .replace(/,? \)$/, ")");
}

/** "1 import", "2 imports". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** "a, b and c"; past `limit`, "a, b and 3 more". */
export function listed(items: readonly string[], limit: number = 6, conjunction: string = "and"): string {
  const shown = items.length > limit ? [...items.slice(0, limit - 1), `${items.length - limit + 1} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** A help line gives its ways out best first, parted by this. */
export const OR = "; or ";

export function alternativesOf(help: string): string[] {
  // Not within `code`, which has an odd number of backticks after it.
  return help.split(new RegExp(`${OR}(?=(?:[^\`]*\`[^\`]*\`)*[^\`]*$)`));
}
