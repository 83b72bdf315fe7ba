/** The names after `from module import`. */
import { Absent, findAttribute, findMember } from "../evaluate/attributes.js";
import { perhaps } from "../evaluate/branches.js";
import type { Machine } from "../machine.js";
import { fieldOf } from "../models/model.js";
import { asRaised, internalException } from "../raised.js";
import type { Doubt, ImportSite } from "../run.js";
import type { ModuleValue } from "../values/module.js";
import { is, Maybe, peek, UNKNOWN, type Value } from "../values/values.js";
import { cannotImport, isSubmodule, mayBeThereUnseen, probeModuleAttribute } from "./module-attributes.js";
import { searchPathOf } from "./package-path.js";
import { findAndLoad, importModule, Miss, notFound, raiseUnlessDoubted, type Request } from "./protocol.js";
import { currentName, noteCachedImport, noteNeed } from "./records.js";

const NO_DOUBTS: ReadonlyMap<string, Doubt> = new Map();

/** `_handle_fromlist`: loads the names that are submodules. Gives the doubts about those that were not found. */
export function handleFromlist(
  m: Machine,
  module: Value,
  names: readonly string[],
  site: ImportSite | null,
): ReadonlyMap<string, Doubt> {
  let doubts = NO_DOUBTS;
  if (!is(module, "module") || !module.namespace.entries.has("__path__") || module.kind === "assumed") return doubts;
  for (const name of names) {
    if (name === "*") continue;
    const found = probeModuleAttribute(m, module, name);
    if (!(found instanceof Absent || found instanceof Maybe || isSubmodule(found, module, name))) continue;
    const requested = `${currentName(module)}.${name}`;
    const loadSubmodule = (): void => {
      const request = { site, requested };
      const result = loadUnlessDisowned(m, request);
      if (!(result instanceof Miss)) return;
      if (peek(m.sysModules.entries.get(requested)) === null) throw notFound(m, result.lookup, request);
      if (result.doubt !== null) doubts = new Map(doubts).set(name, result.doubt);
    };
    if (found instanceof Absent) loadSubmodule();
    else if (found instanceof Maybe && hasSubmodule(m, module, name)) perhaps(m, loadSubmodule);
    else if (isSubmodule(found, module, name)) noteCachedImport(m, requested, site, false);
  }
  return doubts;
}

/** A ModuleNotFoundError that names the submodule is passed over, even where its own code raised it. */
function loadUnlessDisowned(m: Machine, request: Request): Value | Miss {
  try {
    return findAndLoad(m, request.requested, request);
  } catch (thrown) {
    const raised = asRaised(thrown);
    if (!raised.isA("ModuleNotFoundError") || raised.moduleName !== request.requested) throw thrown;
    return UNKNOWN;
  }
}

/** As `handleFromlist`, for an object that a package has put in its place: what it lacks or fetches lazily, Python loads. */
export function loadForStandIn(
  m: Machine,
  packageName: string,
  standIn: Value,
  names: readonly string[],
  site: ImportSite,
): Map<string, Value> {
  const original = m.packages.get(packageName);
  const submodules = new Map<string, Value>();
  for (const name of names) {
    if (original === undefined || !hasSubmodule(m, original, name)) continue;
    const [requested, own] = [`${packageName}.${name}`, fieldOf(original, name) ?? fieldOf(standIn, name)];
    const isClassMember = is(standIn, "instance") && findMember(standIn.type, name) !== undefined;
    if (!isClassMember && (own === undefined || is(own, "module")))
      submodules.set(name, importModule(m, requested, { site, requested }));
  }
  return submodules;
}

export function hasSubmodule(m: Machine, module: ModuleValue, name: string): boolean {
  return m.finder.findSpec(name, searchPathOf(m, module)?.folders ?? []) !== null;
}

/** The IMPORT_FROM instruction. */
export function importFrom(m: Machine, module: Value, name: string, site: ImportSite, doubt: Doubt | null): Value {
  const found = is(module, "module") ? probeModuleAttribute(m, module, name) : findAttribute(m, module, name);
  if (m.survey !== null && is(module, "module") && !isSubmodule(found, module, name)) noteNeed(m, module, name);
  if (found instanceof Maybe) return perhapsMissing(m, found.value);
  if (!(found instanceof Absent)) return found;
  if (!is(module, "module")) return perhapsMissing(m, UNKNOWN);
  // A submodule that is still loading is not yet bound on its package.
  const submodule = m.isPython2 ? undefined : peek(m.sysModules.entries.get(`${currentName(module)}.${name}`));
  if (submodule !== undefined) return submodule;
  if (m.isSpeculating) return perhapsMissing(m, UNKNOWN);
  // What a module without source is asked for, it most likely has.
  if (mayBeThereUnseen(m, module, name)) return module.parsed === null ? UNKNOWN : perhapsMissing(m, UNKNOWN);
  return raiseUnlessDoubted(m, cannotImport(m, module, name, site), doubt);
}

function perhapsMissing(m: Machine, value: Value): Value {
  if (m.activity.guards.length > 0) m.postpone(internalException(m, "ImportError"));
  return value;
}
