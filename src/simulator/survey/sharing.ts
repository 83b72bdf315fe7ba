/** What the import protocol asks when sys.modules holds the work of earlier launches. */
import { absoluteEntry, SearchPath } from "../imports/search-path.js";
import type { Machine } from "../machine.js";
import { Raised } from "../raised.js";
import { addToSysPath, isOnSysPath } from "../start/sys-path.js";
import type { ModuleValue } from "../values/module.js";
import { is, type Slot } from "../values/values.js";
import { evict } from "./eviction.js";

interface KnownFailure {
  readonly raised: Raised;
  /** How many of its frames lie outside the module. */
  readonly outerFrames: number;
  readonly sysPath: string;
}

export class Sharing {
  /** The modules that the running launch has loaded, or has found to be the ones that it would load. */
  private current = new Set<ModuleValue>();
  private readonly failures = new Map<string, KnownFailure>();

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

  /** Without this, a package that fails on its last line would be loaded again for each of its modules. */
  knownFailure(module: ModuleValue): Raised | undefined {
    const known = this.failures.get(keyOf(module));
    if (known === undefined || known.sysPath !== this.sysPath()) return undefined;
    const { value, failure, standing } = known.raised;
    const inner = failure.frames.slice(known.outerFrames);
    if (inner.some(({ file }) => this.m.loading.some((loading) => loading.file === file))) return undefined;
    return new Raised(value, { ...failure, frames: [...this.m.traceback(), ...inner] }, standing);
  }

  noteFailure(module: ModuleValue, raised: Raised): void {
    const { m } = this;
    if (raised.standing !== "import" || raised.doubt !== null || module.parsed === null || module.pathEdits.size > 0)
      return;
    // It may have failed only because an importer was half loaded.
    if (raised.failure.cause.kind !== "module-not-found" && this.metLoadingModule(module)) return;
    this.failures.set(keyOf(module), { raised, outerFrames: m.traceback().length, sysPath: this.sysPath() });
  }

  private metLoadingModule(failed: ModuleValue): boolean {
    const inside = this.m.loaded.slice(this.m.loaded.lastIndexOf(failed));
    return inside.some(({ timeline }) => timeline.some(({ target }) => target.state === "loading"));
  }

  private sysPath(): string {
    return SearchPath.ofSys(this.m).folders.join("\0");
  }
}

function keyOf({ name, file }: ModuleValue): string {
  return `${name}\0${file}`;
}
