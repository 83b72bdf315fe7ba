/** Finds modules as one launch would, without running any. */
import type { ModuleSpec } from "../finders/spec.js";
import type { ModuleRecord } from "../simulator/run.js";
import type { World } from "../simulator/world.js";
import type { Origin } from "./model.js";

export interface Found {
  readonly name: string;
  readonly origin: Origin;
  readonly file: string | null;
  readonly searchPath: readonly string[] | null;
  readonly parent: Found | null;
}

const ORIGINS = { project: "project", library: "third-party", stdlib: "stdlib" } as const;

export class Resolver {
  private readonly known = new Map<string, Found>();

  constructor(
    private readonly world: World,
    private readonly sysPath: readonly string[],
    private readonly sysModules: ReadonlyMap<string, ModuleRecord>,
  ) {}

  /**
   * The module of that name; or else the last package on the way to it that exists, or that is the first outside the
   * project. Where not even the first part exists, that part as `missing`.
   */
  resolve(name: string): Found {
    let found = this.known.get(name);
    if (found === undefined) this.known.set(name, (found = this.search(name)));
    return found;
  }

  private search(name: string): Found {
    const dot = name.lastIndexOf(".");
    if (dot < 0)
      return this.find(name, null) ?? { name, origin: "missing", file: null, searchPath: null, parent: null };
    const parent = this.resolve(name.slice(0, dot));
    // The project and its libraries may share a namespace package.
    const mayHoldOurs = parent.origin === "project" || (parent.file === null && parent.searchPath !== null);
    return (mayHoldOurs && parent.name.length === dot && this.find(name, parent)) || parent;
  }

  private find(name: string, parent: Found | null): Found | null {
    const { interpreter, finder } = this.world;
    const loaded = this.sysModules.get(name);
    if (loaded && loaded.kind !== "assumed" && loaded.kind !== "synthetic") {
      return { name, origin: ORIGINS[loaded.owner], file: loaded.file, searchPath: loaded.searchPath, parent };
    }
    if (name === "__main__" || interpreter.builtinModules.has(name) || interpreter.frozenModules.has(name)) {
      return { name, origin: "stdlib", file: null, searchPath: null, parent };
    }
    const folders = parent ? parent.searchPath : this.sysPath;
    const spec = folders && finder.findSpec(name, folders);
    return spec && { name, origin: this.originOf(spec), file: spec.file, searchPath: spec.searchPath, parent };
  }

  private originOf({ file, searchPath }: ModuleSpec): Origin {
    const { world } = this;
    return ORIGINS[world.ownerOf(file === null ? (searchPath?.[0] ?? "") : world.fs.paths.dirname(file))];
  }
}
