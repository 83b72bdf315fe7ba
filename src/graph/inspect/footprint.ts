/** What an import loads, in modules and bytes. */
import { parentName, topName } from "../../finders/dotted-names.js";
import type { FileSystem } from "../../host/file-system.js";
import { remember } from "../../host/remember.js";
import type { ModuleRecord, Run } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import { type Cause, causeOf } from "./causes.js";

export interface LoadedModule {
  /** Its key in sys.modules. */
  readonly name: string;
  readonly record: ModuleRecord;
  /** The size of its file; 0 for a second name of the same module. */
  readonly bytes: number;
  /** The distribution that it comes with, or the like. */
  readonly supplier: string;
  readonly cause: Cause;
}

/** The modules that one supplier adds to what Python starts with. */
export interface Share {
  readonly supplier: string;
  readonly version: string | undefined;
  readonly modules: number;
  readonly bytes: number;
  /** What loads the first of them. */
  readonly cause: Cause;
}

export interface Footprint {
  /** sys.modules after the import. */
  readonly modules: readonly LoadedModule[];
  /** Heaviest first. */
  readonly shares: readonly Share[];
}

export interface DiskUse {
  readonly files: number;
  readonly bytes: number;
}

type Supplier = Pick<Share, "supplier" | "version">;

export function footprintOf(world: World, run: Run): Footprint {
  const supplierOf = suppliersIn(world, run);
  const counted = new Set<ModuleRecord>();
  const modules = [...run.modules].map(([name, record]): LoadedModule => {
    const bytes = record.file === null || counted.has(record) ? 0 : (world.fs.size(record.file) ?? 0);
    counted.add(record);
    return { name, record, bytes, supplier: supplierOf(name, record).supplier, cause: causeOf(record) };
  });
  const order = new Map(run.loaded.map((record, index) => [record, index]));
  const added = modules.filter(({ cause }) => cause.kind !== "startup");
  added.sort((a, b) => (order.get(a.record) ?? order.size) - (order.get(b.record) ?? order.size));
  const groups = new Map<string, LoadedModule[]>();
  for (const module of added) remember(groups, module.supplier, () => []).push(module);
  const shares = [...groups.values()].map((group): Share => {
    const { name, record, cause } = group[0] as LoadedModule;
    return { ...supplierOf(name, record), modules: group.length, bytes: bytesOf(group), cause };
  });
  return { modules, shares: shares.sort((a, b) => b.bytes - a.bytes) };
}

export function bytesOf(items: readonly { readonly bytes: number }[]): number {
  return items.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** All the files of a module or package, less `__pycache__`. Undefined for what has none. */
export function diskUseOf(fs: FileSystem, { file, searchPath }: ModuleRecord): DiskUse | undefined {
  if (searchPath === null) return file === null ? undefined : { files: 1, bytes: fs.size(file) ?? 0 };
  const use = { files: 0, bytes: 0 };
  const folders = new Set(searchPath.map((folder) => fs.realPath(folder)));
  for (const folder of folders) {
    for (const [name, kind] of fs.list(folder) ?? []) {
      const path = fs.paths.join(folder, name);
      // A linked folder may lead anywhere.
      if (kind === "folder" && name !== "__pycache__" && fs.realPath(path) === path) folders.add(path);
      if (kind === "file") [use.files, use.bytes] = [use.files + 1, use.bytes + (fs.size(path) ?? 0)];
    }
  }
  return use;
}

function suppliersIn(world: World, { modules }: Run): (key: string, record: ModuleRecord) => Supplier {
  const siteFolders = world.interpreter.siteFolders.map(({ path }) => path);
  const distributions = world.distributions();
  const byFolder = new Map<string, Supplier>();
  const supplierOf = (key: string, record: ModuleRecord): Supplier => {
    const { name, file, owner, searchPath, importedAt } = record;
    // What code has made belongs with its package, or else with the code.
    const above = parentName(key);
    const maker = record.kind === "synthetic" ? (modules.get(above) ?? importedAt?.module) : undefined;
    if (maker) return supplierOf(above, maker);
    if (record.kind === "synthetic") return { supplier: "made at run time", version: undefined };
    if (owner !== "library")
      return { supplier: owner === "stdlib" ? "standard library" : "this project", version: undefined };
    const place = file ?? searchPath?.[0] ?? name;
    const folder = world.fs.paths.dirname(place);
    return remember(byFolder, file === null || siteFolders.includes(folder) ? place : folder, () => {
      const distribution = distributions.ownerOf(place);
      return { supplier: distribution?.name ?? topName(name), version: distribution?.version };
    });
  };
  return supplierOf;
}
