/** The interpreter's and a tool's own edits to sys.path, each with its origin. */
import { absoluteEntry, SearchPath } from "../imports/search-path.js";
import type { Machine } from "../machine.js";
import { fieldOf } from "../models/model.js";
import type { PathEntry, PathOrigin } from "../run.js";
import { is, listOf } from "../values/values.js";

export function restoreSysPath(m: Machine, entries: readonly PathEntry[]): void {
  m.pathOrigins = new Map(entries.map(({ path, origin }) => [path, origin]));
  m.frontOrigins = new Map();
  const list = listOf(entries.map(({ path }) => path));
  list.isImportState = true;
  m.sys.namespace.entries.set("path", list);
}

export function addToSysPath(m: Machine, written: string, at: "front" | "back", origin: PathOrigin): void {
  const list = fieldOf(m.sys, "path");
  if (!is(list, "list")) return;
  const path = absoluteEntry(m, written);
  if (!isOnSysPath(m, path)) m.pathOrigins.set(path, origin);
  else if (at === "front") m.frontOrigins.set(path, origin);
  m.heap.edit(list).splice(at === "front" ? 0 : list.items.length, 0, written);
}

export function isOnSysPath(m: Machine, path: string): boolean {
  const { folders } = SearchPath.ofSys(m);
  return m.paths.sep === "/"
    ? folders.includes(path)
    : folders.some((folder) => folder.toLowerCase() === path.toLowerCase());
}

export function describeSysPath(m: Machine): PathEntry[] {
  return SearchPath.ofSys(m).folders.map((path, index, folders) => {
    const isRepeatedLater = folders.indexOf(path) === index && folders.includes(path, index + 1);
    const origin = (isRepeatedLater ? m.frontOrigins.get(path) : undefined) ?? m.pathOrigins.get(path);
    return { path, origin: origin ?? { kind: "code", site: null } };
  });
}
