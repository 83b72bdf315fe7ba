/** What the import protocol asks when sys.modules holds the work of earlier launches. */
import { absoluteEntry } from "../imports/search-path.js";
import type { Machine } from "../machine.js";
import { addToSysPath, isOnSysPath } from "../start/sys-path.js";
import type { ModuleValue } from "../values/module.js";
import { is, type Slot } from "../values/values.js";
import { evict } from "./eviction.js";

export class Sharing {
  /** The modules that the running launch has loaded, or has found to be the ones that it would load. */
  private current = new Set<ModuleValue>();

  constructor(private readonly m: Machine) {}

  beginLaunch(): void {
    this.current = new Set();
  }

  /** Whether this launch would get the same module. If not, it is evicted. `file` is given where a tool names one. */
  isCurrent(name: string, slot: Slot, file?: string): boolean {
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

  /** Does again what the module's body did to sys.path. */
  reuse({ pathEdits }: ModuleValue): void {
    const { m } = this;
    for (const written of pathEdits) {
      for (const importer of m.loading) importer.pathEdits.add(written);
      if (!isOnSysPath(m, absoluteEntry(m, written))) addToSysPath(m, written, "front", { kind: "code", site: null });
    }
  }
}
