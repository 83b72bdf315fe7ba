/** Taking modules out of a shared sys.modules when the next launch would not have got the same ones. */
import { lastName, parentName } from "../../finders/dotted-names.js";
import { absoluteEntry } from "../imports/search-path.js";
import type { Machine } from "../machine.js";
import type { ModuleValue } from "../values/module.js";
import { is } from "../values/values.js";

function cachedModules(m: Machine): ModuleValue[] {
  return [...m.sysModules.entries.values()].filter((slot) => is(slot, "module"));
}

/** With their submodules, and all that import them, as far as those are among `candidates`. */
export function evict(
  m: Machine,
  seeds: readonly ModuleValue[],
  candidates: readonly ModuleValue[] = cachedModules(m),
): void {
  if (seeds.length === 0) return;
  const dependents = new Map<string, ModuleValue[]>();
  const depend = (module: ModuleValue, name: string): unknown =>
    dependents.get(name)?.push(module) ?? dependents.set(name, [module]);
  for (const module of candidates) {
    depend(module, parentName(module.name));
    for (const step of module.timeline)
      if (step.kind === "import" && step.target.state !== "failed") depend(module, step.target.name);
  }
  const stale = new Set(seeds);
  for (const module of stale) {
    if (module.loadedAtStartup || module.state === "loading") stale.delete(module);
    else
      for (const dependent of dependents.get(module.name) ?? [])
        if (!dependent.loadedAtStartup && dependent.state !== "loading") stale.add(dependent);
  }
  const { entries } = m.sysModules;
  for (const [name, slot] of entries) {
    if (!is(slot, "module") || !stale.has(slot)) continue;
    entries.delete(name);
    const parent = entries.get(parentName(name));
    if (is(parent, "module") && parent.namespace.entries.get(lastName(name)) === slot)
      parent.namespace.entries.delete(lastName(name));
  }
}

/** CPython keeps what a failed module had loaded by then, but a fresh launch of one of those would fail too. */
export function evictLeftoversOfFailures(m: Machine): void {
  const leftovers = m.loaded.flatMap((failed, index) => {
    if (failed.state !== "failed") return [];
    const relies = ({ name, timeline }: ModuleValue): boolean =>
      name.startsWith(`${failed.name}.`) || timeline.some(({ target }) => target === failed);
    return m.loaded
      .slice(index + 1, failed.loadedUntil)
      .filter((module) => module.state === "loaded" && relies(module));
  });
  evict(m, leftovers, m.loaded);
}

/** The top-level modules that this sys.path would find elsewhere, or not at all. */
export function evictOutOfReach(m: Machine, folders: readonly string[]): void {
  const modules = cachedModules(m);
  // Those that code has put within reach are checked when they are asked for.
  const added = new Set(modules.flatMap(({ pathEdits }) => [...pathEdits].map((written) => absoluteEntry(m, written))));
  const isStale = ({ name, spec, kind, owner }: ModuleValue): boolean => {
    if (name.includes(".") || kind === "builtin" || kind === "frozen") return false;
    const found = m.finder.findSpec(name, folders);
    if (spec === null || spec.entry === null)
      return kind === "assumed" ? found !== null : owner === "project" && spec !== null;
    if (found === null) return owner === "project" && !added.has(spec.entry);
    return found.file !== spec.file || (found.file === null && found.searchPath?.join() !== spec.searchPath?.join());
  };
  evict(m, modules.filter(isStale), modules);
}
