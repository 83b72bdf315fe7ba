/** What the import protocol asks when sys.modules holds the work of earlier launches. */
import { parentName } from "../../finders/dotted-names.js";
import { searchPathOf } from "../imports/package-path.js";
import { absoluteEntry } from "../imports/search-path.js";
import type { Machine } from "../machine.js";
import { addToSysPath, isOnSysPath } from "../start/sys-path.js";
import type { ModuleValue } from "../values/module.js";
import { is, type Slot } from "../values/values.js";
import { evict } from "./eviction.js";

export class Sharing {
  /** The modules that the running launch has loaded, or has found to be the ones that it would load. */
  private current = new Set<ModuleValue>();
  /** What sys.modules held where the running launch has written to it by hand. */
  private readonly replaced = new Map<string, Slot | undefined>();

  constructor(private readonly m: Machine) {}

  beginLaunch(): void {
    this.current = new Set();
    for (const [name, slot] of this.replaced) this.m.heap.set(this.m.sysModules, name, slot);
    this.replaced.clear();
  }

  /** The project's code is about to set an entry of sys.modules, such as a mock, which only its importers are to see. */
  register(name: string, slot: Slot): void {
    const { loading, sysModules } = this.m;
    if (loading.some((module) => module.name === name)) return;
    if (!this.replaced.has(name)) this.replaced.set(name, sysModules.entries.get(name));
    for (const module of loading) (module.registrations ??= new Map()).set(name, slot);
  }

  /** Whether this launch would get the same module. If not, it is evicted. `file` is given where a tool names one. */
  isCurrent(name: string, slot: Slot, file?: string): boolean {
    return this.isTopCurrent(name, slot, file) && (file !== undefined || this.isPortionCurrent(name, slot));
  }

  /** An earlier launch may have given a namespace package a folder that this one lacks. */
  private isPortionCurrent(name: string, module: Slot): boolean {
    const { m } = this;
    if (!is(module, "module") || module.owner !== "project" || !module.spec?.entry) return true;
    const parent = m.sysModules.entries.get(parentName(name));
    if (!is(parent, "module") || parent.kind !== "namespace" || m.loaded.includes(module)) return true;
    if (searchPathOf(m, parent)?.folders.includes(module.spec.entry) ?? true) return true;
    evict(m, [module]);
    return m.sysModules.entries.has(name);
  }

  private isTopCurrent(name: string, slot: Slot, file?: string): boolean {
    const { m } = this;
    const dot = name.indexOf(".");
    const module = file === undefined && dot > 0 ? m.sysModules.entries.get(name.slice(0, dot)) : slot;
    if (!is(module, "module") || module.owner !== "project" || this.current.has(module) || m.loaded.includes(module))
      return true;
    const entry = module.spec?.entry ?? null;
    if (file === undefined ? entry === null || isOnSysPath(m, entry) : module.file === null || module.file === file) {
      this.current.add(module);
      return true;
    }
    evict(m, [module]);
    return m.sysModules.entries.has(name);
  }

  /** Does again what the module's body did to sys.path and sys.modules. */
  reuse({ pathEdits, registrations }: ModuleValue): void {
    const { m } = this;
    for (const [name, slot] of registrations ?? []) {
      this.register(name, slot);
      if (!m.sysModules.entries.has(name)) m.sysModules.entries.set(name, slot);
    }
    for (const written of pathEdits) {
      for (const importer of m.loading) importer.pathEdits.add(written);
      if (!isOnSysPath(m, absoluteEntry(m, written))) addToSysPath(m, written, "front", { kind: "code", site: null });
    }
  }
}
