/** Edits to sys.path, sys.meta_path and sys.modules, seen as they happen. */
import { addDoubt } from "../imports/doubts.js";
import { absoluteEntry } from "../imports/search-path.js";
import type { Machine } from "../machine.js";
import { is, isOpaque, type List, type Value } from "../values/values.js";
import { fieldOf, pathText } from "./model.js";

export function noteListEdit(m: Machine, list: List, added: readonly Value[]): void {
  const site = m.here();
  if (site !== null && added.some((item) => typeof item === "object")) m.editSites.set(list, site);
  if (list !== fieldOf(m.sys, "path")) return;
  for (const item of added) {
    const written = pathText(is(item, "list") ? item.items[0] : item);
    if (written === undefined || isOpaque(item)) continue;
    const path = absoluteEntry(m, written);
    if (typeof item === "string" && m.pathOrigins.has(path) && added.length > 1) continue;
    if (typeof item === "string" && !m.pathOrigins.has(path)) m.pathOrigins.set(path, { kind: "code", site });
    if (site === null) continue;
    m.events.push({ kind: "path-edit", site, written, path, ignored: typeof item !== "string" });
    if (site.module.owner === "project" && typeof item === "string")
      for (const module of m.loading) module.pathEdits.add(item);
  }
}

/** sys.modules got an entry whose name we do not know. A library only registers names under its own. */
export function noteUnknownModuleEntry(m: Machine): void {
  const { module } = m.frame;
  if (module.owner === "stdlib") return;
  const prefix = module.owner === "project" ? "" : `${module.family}.`;
  addDoubt(m, "sys-modules", "an entry of sys.modules whose name is computed at run time", prefix);
}
