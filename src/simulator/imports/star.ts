/** `from module import *`. */
import { Absent } from "../evaluate/attributes.js";
import { perhaps } from "../evaluate/branches.js";
import { bindName, bindPerhaps, readGlobal } from "../evaluate/names.js";
import type { Machine } from "../machine.js";
import { typeOf } from "../models/reflection.js";
import { failureAt, importFailure } from "../raised.js";
import type { ImportSite } from "../run.js";
import type { ModuleValue } from "../values/module.js";
import { is, isOpaque, Maybe, peek, UNKNOWN, type Value } from "../values/values.js";
import { handleFromlist, hasSubmodule } from "./from-list.js";
import { findModuleAttribute, missingModuleAttribute, probeModuleAttribute } from "./module-attributes.js";
import { currentName, noteNeed } from "./records.js";

export function importStar(m: Machine, module: Value, site: ImportSite): void {
  if (!is(module, "module")) {
    m.frame.locals.isOpen = true;
    return;
  }
  noteNeed(m, module, "*");
  m.steps += module.namespace.entries.size >> 2;
  if (module.state === "loading" && module !== m.frame.module)
    m.events.push({ kind: "star-from-half-loaded", site, module });
  const all = probeModuleAttribute(m, module, "__all__");
  if (all instanceof Absent) return copyPublicNames(m, module, "certain");
  const listed = all instanceof Maybe ? all.value : all;
  // Python walks a str as it would a list.
  const items = typeof listed === "string" ? [...listed] : is(listed, "list") ? listed.items.slice() : [UNKNOWN];
  const isExact = !(all instanceof Maybe) && (!is(listed, "list") || listed.isExact) && !items.some(isOpaque);
  if (isExact) return copyListedNames(m, module, items, site);
  const names = items.filter((item) => typeof item === "string");
  if (all instanceof Maybe || names.length < items.length) copyPublicNames(m, module, "perhaps");
  for (const name of names) {
    if (!module.namespace.entries.has(name) && hasSubmodule(m, module, name))
      perhaps(m, () => handleFromlist(m, module, [name], site));
    const value = peek(readGlobal(m, module, name));
    if (value !== undefined) bindName(m, name, value);
    else bindPerhaps(m, name, UNKNOWN);
  }
}

function copyListedNames(m: Machine, module: ModuleValue, items: readonly Value[], site: ImportSite): void {
  const wrongAt = items.findIndex((item) => typeof item !== "string");
  const names = (wrongAt < 0 ? items : items.slice(0, wrongAt)) as string[];
  const doubts = handleFromlist(m, module, names, site);
  const isPackage = module.namespace.entries.has("__path__");
  for (const name of wrongAt >= 0 && isPackage ? [] : names) {
    const found = doubts.has(name) ? UNKNOWN : findModuleAttribute(m, module, name);
    if (found instanceof Absent) throw missingModuleAttribute(m, module, name, found, site, "all");
    bindName(m, name, found instanceof Maybe ? found.value : found);
    copyPlaceholder(m, module, name, name);
  }
  const typeName = wrongAt < 0 ? undefined : typeOf(m, items[wrongAt] as Value)?.name;
  if (typeName === undefined) return;
  const message = `Item in ${currentName(module)}.__all__ must be str, not ${typeName}`;
  throw importFailure(
    m,
    failureAt(m, "TypeError", message, { kind: "missing-name", module, name: "", access: "all", cycle: null }, site),
  );
}

/** `perhaps`: an `__all__` that we cannot read picks among them, and may name others. */
function copyPublicNames(m: Machine, module: ModuleValue, certainty: "certain" | "perhaps"): void {
  const { namespace } = module;
  for (const name of [...namespace.entries.keys()]) {
    if (name.startsWith(certainty === "certain" ? "_" : "__")) continue;
    const slot = readGlobal(m, module, name);
    if (certainty === "perhaps" || slot instanceof Maybe) bindPerhaps(m, name, peek(slot) as Value);
    else bindName(m, name, slot);
    copyPlaceholder(m, module, name, name);
  }
  const mayNameOthers =
    certainty === "perhaps" && (namespace.entries.has("__getattr__") || namespace.entries.has("__path__"));
  if (namespace.isOpen || module.doubt !== null || mayNameOthers) m.frame.locals.isOpen = true;
  else if (module.state !== "loading") m.frame.module.starSources.add(module);
  if (mayNameOthers) m.unseenImporters.add(module.family);
}

/** A stand-in for a failed import stays one in the module that imports it. */
export function copyPlaceholder(m: Machine, source: Value, name: string, boundAs: string): void {
  const failure = is(source, "module") ? source.placeholders?.get(name) : undefined;
  if (failure !== undefined) (m.frame.module.placeholders ??= new Map()).set(boundAs, failure);
}
