import { createRequire } from "node:module";
import type { World } from "../simulator/world.js";
import type { Draft } from "./draft.js";

const require = createRequire(import.meta.url);

const CONTEXT_LINES = 3;

export function diffLibrary(): typeof import("diff") {
  return require("diff") as typeof import("diff");
}

/** The draft as a patch in git's format, with paths from `cwd`. */
export function unifiedDiff(draft: Draft, cwd: string): string {
  const { base } = draft;
  const moved = draft.renames.flatMap(({ from }) => filesAt(base, draft.originalPath(from)));
  const files = [...new Set([...draft.writes.map(({ path }) => path), ...moved])].sort();
  return files.map((file) => fileDiff(draft, file, cwd)).join("");
}

function fileDiff(draft: Draft, file: string, cwd: string): string {
  const { paths } = draft.base.fs;
  const name = (path: string, prefix: string = ""): string =>
    quoted(prefix + paths.relative(cwd, path).replaceAll(paths.sep, "/"));
  const target = draft.currentPath(file);
  const write = draft.writes.find(({ path }) => path === file);
  if (write?.before === null) return `diff --git ${name(target, "a/")} ${name(target, "b/")}\nnew file mode 100644\n`;
  const lines = [`diff --git ${name(file, "a/")} ${name(target, "b/")}`];
  if (target !== file) lines.push(`rename from ${name(file)}`, `rename to ${name(target)}`);
  if (write) {
    const [before, after] = [textOf(draft.base, file), textOf(draft.world, target)];
    const { hunks } = diffLibrary().structuredPatch("", "", before, after, "", "", { context: CONTEXT_LINES });
    lines.push(`--- ${name(file, "a/")}`, `+++ ${name(target, "b/")}`);
    for (const { oldStart, oldLines, newStart, newLines, lines: changed } of hunks) {
      lines.push(`@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`, ...changed);
    }
  }
  return `${lines.join("\n")}\n`;
}

function textOf({ sources }: World, file: string): string {
  const source = sources.parse(file)?.source;
  return source ? (source.hasBom ? "\ufeff" : "") + source.slice({ start: 0, end: source.raw.length }) : "";
}

/** The file itself, or those in the folder, less Python's cache. */
function filesAt(world: World, path: string): string[] {
  const { fs } = world;
  const isLink = fs.realPath(path) !== path;
  if (fs.kind(path) !== "folder" || isLink) return [path];
  const names = [...(fs.list(path)?.keys() ?? [])].filter((name) => name !== "__pycache__");
  return names.flatMap((name) => filesAt(world, fs.paths.join(path, name)));
}

/** As git writes a name that would otherwise be misread. */
function quoted(name: string): string {
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const escaped = name.replace(/["\\]/g, "\\$&").replace(/[\p{Cc}\p{Bidi_Control}]/gu, octal);
  return escaped === name && !name.includes(" ") ? name : `"${escaped}"`;
}
