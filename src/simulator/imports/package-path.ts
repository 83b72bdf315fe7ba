/** A package's `__path__`, at the moment that it is searched. */
import { parentName } from "../../finders/dotted-names.js";
import { Absent, findAttribute } from "../evaluate/attributes.js";
import type { Machine } from "../machine.js";
import { missingAncestor } from "../messages.js";
import { fieldOf, isBuiltinInstance } from "../models/model.js";
import { failureAt, importFailure } from "../raised.js";
import type { Site } from "../run.js";
import type { ModuleValue } from "../values/module.js";
import { is, isOpaque, listOf, Maybe, peek, type Value } from "../values/values.js";
import { findOnPath } from "./finding.js";
import { probeModuleAttribute } from "./module-attributes.js";
import { absoluteEntry, SearchPath } from "./search-path.js";

/** Null where it has none, undefined where that can't be known. */
export function searchPathOf(m: Machine, owner: Value): SearchPath | null | undefined {
  if (isOpaque(owner)) return undefined;
  if (isBuiltinInstance(m, owner, "Mock")) return null;
  if (is(owner, "module") && owner.kind === "namespace") recalculate(m, owner);
  const found = is(owner, "module") ? probeModuleAttribute(m, owner, "__path__") : findAttribute(m, owner, "__path__");
  if (found instanceof Absent) return is(owner, "module") && mayHaveUnseenSubmodules(owner) ? undefined : null;
  const value = found instanceof Maybe ? found.value : found;
  // Python walks a str as it would a list, and searches each character.
  if (typeof found === "string") return SearchPath.of(m, listOf([...found]));
  if (!is(value, "list")) return is(owner, "module") && owner.spec?.searchPath ? guessedPath(m, owner) : undefined;
  const path = SearchPath.of(m, value);
  if (is(owner, "module")) owner.searchPath = path.folders;
  return path;
}

/** A stand-in for a package, whose own `__path__` we may have lost sight of, is of no use without the package's. */
export function packagePathOf(m: Machine, name: string, value: Value): SearchPath | null | undefined {
  const [path, original] = [searchPathOf(m, value), m.packages.get(name)];
  return path === undefined && original !== undefined ? searchPathOf(m, original) : path;
}

function mayHaveUnseenSubmodules({ doubt, namespace, parsed }: ModuleValue): boolean {
  return doubt !== null || (namespace.isOpen && parsed === null);
}

/** A `__path__` that was computed in a way that we cannot follow most likely still has the package's own folder. */
function guessedPath(m: Machine, module: ModuleValue): SearchPath {
  return SearchPath.partial(m, module.spec?.searchPath ?? []);
}

/** A namespace package reads its parent's `__path__` at each search, and that parent may have failed since. */
export function requireAncestor(m: Machine, { kind, name, spec }: ModuleValue, site: Site | null): void {
  const packageName = parentName(name);
  if (kind !== "namespace" || packageName === "" || !spec?.entry || m.sysModules.entries.has(packageName)) return;
  const { type, message } = missingAncestor(m.interpreter.version, packageName, name);
  throw importFailure(m, failureAt(m, type, message, { kind: "raised" }, site), packageName);
}

/** A namespace package looks for its portions again whenever its parent's search path has changed. */
function recalculate(m: Machine, module: ModuleValue): void {
  const list = fieldOf(module, "__path__");
  const packageName = parentName(module.name);
  const parent = peek(m.sysModules.entries.get(packageName));
  const parentPath = packageName === "" ? SearchPath.ofSys(m) : parent === undefined ? null : searchPathOf(m, parent);
  if (!is(list, "list") || !parentPath || parentPath === module.namespaceParentPath) return;
  const isFirstLook = module.namespaceParentPath === null;
  module.namespaceParentPath = parentPath;
  // Its portions came from a hook, which the parent's search path does not steer.
  if (isFirstLook && module.spec?.entry === null) return;
  const answer = findOnPath(m, module.name, parentPath);
  if (answer.kind !== "found" || answer.spec.kind !== "namespace") return;
  const added = list.items.filter(
    (item) => typeof item !== "string" || !module.searchPath?.includes(absoluteEntry(m, item)),
  );
  const portions = (answer.spec.searchPath ?? []).map((portion) =>
    parentPath.spell(m, m.paths.dirname(portion), portion),
  );
  list.items = [...portions, ...added];
  module.doubt = answer.doubt ?? null;
}
