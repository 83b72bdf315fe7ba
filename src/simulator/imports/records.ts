/** What is remembered of each import: trace events, who imports whom, and in what order. */
import { parentName } from "../../finders/dotted-names.js";
import type { Machine } from "../machine.js";
import { fieldOf } from "../models/model.js";
import type { ImportSite } from "../run.js";
import type { ModuleValue } from "../values/module.js";
import { is, peek } from "../values/values.js";
import { SearchPath } from "./search-path.js";

/** The running code imports `target`, which may be loaded already. */
export function noteImport(m: Machine, target: ModuleValue): void {
  m.frame.module.imports.add(target);
  if (
    target.owner === "project" &&
    m.frame.kind !== "launcher" &&
    m.frame.module.owner === "stdlib" &&
    target.name !== "__main__"
  )
    m.frame.module.isMisled = true;
  const importer = m.activity.module;
  importer?.timeline.push({
    kind: "import",
    target,
    isCertain: !m.isInBranch,
    namesBound: importer.namespace.entries.size,
  });
  if (!target.isCertain && m.uncertainty === 0) makeCertain(target);
}

/** The running code reads a name from a module, which in another order of imports might not be bound yet. */
export function noteNeed(m: Machine, target: ModuleValue, name: string | null): void {
  const reader = m.activity.module;
  if (m.survey === null || reader === null || reader === target || m.isInBranch) return;
  if (target.owner === "project" || name === null)
    reader.timeline.push({ kind: "need", target, name, namesSeen: target.namespace.entries.size });
}

/** The timeline counts names by their place in the namespace, which a `del` shifts. */
export function noteDeletion(module: ModuleValue, name: string): void {
  const place = module.names().indexOf(name);
  for (const step of module.timeline)
    if (step.kind === "import" && place >= 0 && step.namesBound > place) step.namesBound--;
}

function makeCertain(first: ModuleValue): void {
  const waiting = [first];
  for (let module = waiting.pop(); module !== undefined; module = waiting.pop()) {
    if (module.isCertain) continue;
    module.isCertain = true;
    for (const step of module.timeline) if (step.kind === "import" && step.isCertain) waiting.push(step.target);
  }
}

/** sys.modules answered. CPython then never looks at the parents, but in a fresh interpreter it would have. */
export function noteCachedImport(m: Machine, name: string, site: ImportSite | null, withParents: boolean): void {
  const packageName = parentName(name);
  if (packageName !== "" && withParents) noteCachedImport(m, packageName, site, true);
  const module = peek(m.sysModules.entries.get(name));
  if (!is(module, "module")) return;
  noteImport(m, module);
  m.survey?.reuse(module);
  if (site?.module.owner !== "project" && m.frame.kind !== "launcher") return;
  const found = peek(m.sysModules.entries.get(packageName));
  const parent = is(found, "module") ? found : null;
  const searchPath = packageName === "" ? SearchPath.ofSys(m).folders : (parent?.searchPath ?? []);
  m.events.push({ kind: "lookup", lookup: { name, site, parent, searchPath, answer: { by: "sys.modules", module } } });
}

/** Its `__name__` by now, under which CPython looks for its submodules and words its errors. */
export function currentName(module: ModuleValue): string {
  const name = fieldOf(module, "__name__");
  return typeof name === "string" ? name : module.name;
}
