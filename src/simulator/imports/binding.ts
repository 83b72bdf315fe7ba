/** A submodule as an attribute of its package. */
import { lastName, parentName } from "../../finders/dotted-names.js";
import type { Attribute } from "../../syntax/ast.js";
import { setAttribute } from "../evaluate/attributes.js";
import type { Machine } from "../machine.js";
import type { ImportSite } from "../run.js";
import type { ModuleValue } from "../values/module.js";
import { is, Maybe, peek, type Value } from "../values/values.js";
import { noteNeed } from "./records.js";

export function bindOnParent(
  m: Machine,
  parent: Value,
  fullName: string,
  submodule: Value,
  site: ImportSite | null,
): void {
  const name = lastName(fullName);
  if (is(parent, "module") && parent.owner !== "stdlib" && is(submodule, "module")) {
    const previous = parent.namespace.entries.get(name);
    const isLost =
      previous !== undefined && previous !== null && !(previous instanceof Maybe) && previous !== submodule;
    const isOlderSelf = is(previous, "module") && previous.file === submodule.file;
    if (isLost && !isOlderSelf && (typeof previous !== "object" || previous.tag !== "lazy")) {
      m.events.push({
        kind: "submodule-rebinds",
        parent,
        name,
        submodule,
        previous: is(previous, "module") ? previous : null,
        site,
      });
    }
  }
  m.heap.unrecorded(() => setAttribute(m, parent, name, submodule));
}

/** The running code read `parent.name` and got a module: does it rely on somebody else's import? */
export function noteSubmoduleUse(m: Machine, parent: ModuleValue, submodule: ModuleValue, node: Attribute): void {
  const user = m.frame.module;
  if (user.owner !== "project" || submodule.name !== `${parent.name}.${node.attr}`) return;
  const isLazy = parent.namespace.entries.has("__getattr__");
  if (!isLazy && submodule.spec !== null && submodule.state === "loaded" && submodule.owner === "project")
    noteNeed(m, submodule, null);
  if (user.imports.has(submodule)) return;

  const isAlwaysThere = submodule.importedAt === null && submodule.loadedAtStartup;
  if (isAlwaysThere || submodule.spec === null || !user.imports.has(parent) || isLazy) return;
  if (user.judgedSubmodules.has(submodule)) return;
  user.judgedSubmodules.add(submodule);
  if (isImportedThroughFamily(m, user, submodule)) return;
  noteNeed(m, submodule, null);
  const site = m.frame.siteOf({ start: node.attrStart, end: node.end });
  m.events.push({ kind: "submodule-borrowed", site, parent, submodule });
}

/** Whether the parts of the submodule's own top-level package that `user` imports, or lies in, bring it along. */
function isImportedThroughFamily(m: Machine, user: ModuleValue, submodule: ModuleValue): boolean {
  const reached = new Set([...user.imports].filter(({ family }) => family === submodule.family));
  for (let name = user.name; name !== ""; name = parentName(name)) {
    const enclosing = peek(m.sysModules.entries.get(name));
    if (enclosing === submodule) return true;
    if (is(enclosing, "module") && enclosing !== user && enclosing.family === submodule.family) reached.add(enclosing);
  }
  for (const module of reached) {
    if (module === submodule) return true;
    if (module !== user) for (const imported of module.imports) reached.add(imported);
  }
  return false;
}
