/** Module specs as the program sees them: `ModuleSpec` and loader objects. */
import { parentName } from "../../finders/dotted-names.js";
import { kindOfFile } from "../../finders/path-finder.js";
import type { ModuleSpec } from "../../finders/spec.js";
import type { Machine } from "../machine.js";
import { builtinInstance, fieldOf, pathText } from "../models/model.js";
import { type Instance, is, listOf, STDLIB_OBJECT, type Value } from "../values/values.js";
import { SearchPath } from "./search-path.js";

const LOADER_OF_KIND: Partial<Record<ModuleSpec["kind"], string>> = {
  source: "SourceFileLoader",
  bytecode: "SourcelessFileLoader",
  extension: "ExtensionFileLoader",
};

export const FILE_LOADERS: readonly string[] = ["SourceFileLoader", "SourcelessFileLoader", "ExtensionFileLoader"];

/** A spec that says all there is to say about how to load its module. */
export interface PlainSpec {
  readonly spec: ModuleSpec;
  readonly spelling: string | null;
}

/** The objects that stand for a finder's answer, with the loader that each had then. */
const origins = new WeakMap<Instance, PlainSpec & { readonly loader: Value }>();

export function fileLoader(m: Machine, name: string, path: string): Instance {
  return builtinInstance(m, LOADER_OF_KIND[kindOfFile(path)] as string, { name, path });
}

export function newSpecObject(m: Machine, name: string, loader: Value, origin: Value, locations: Value): Instance {
  const parent = locations === null ? parentName(name) : is(locations, "list") ? name : STDLIB_OBJECT;
  return builtinInstance(m, "ModuleSpec", { name, loader, origin, parent, submodule_search_locations: locations });
}

export function specObject(m: Machine, spec: ModuleSpec, spelling: string | null): Instance {
  const hasFileLoader = spelling !== null && spec.kind in LOADER_OF_KIND;
  const loader = hasFileLoader ? fileLoader(m, spec.name, spelling) : spec.kind === "namespace" ? null : STDLIB_OBJECT;
  const origin = spec.kind === "builtin" ? "built-in" : spec.kind === "frozen" ? "frozen" : spelling;
  const object = newSpecObject(m, spec.name, loader, origin, spec.searchPath && listOf(spec.searchPath));
  origins.set(object, { spec, spelling, loader });
  return object;
}

/** Undefined where the spec has a loader of its own, whose code decides what the module is. */
export function plainSpecOf(m: Machine, object: Instance): PlainSpec | undefined {
  const [name, loader, locations = null] = ["name", "loader", "submodule_search_locations"].map((field) =>
    fieldOf(object, field),
  );
  const known = origins.get(object);
  if (known !== undefined && known.loader === loader && known.spec.name === name) return known;
  const path = locations === null ? null : new SearchPath(m, locations);
  if (typeof name !== "string" || path?.doubt) return undefined;
  const searchPath = path?.folders ?? null;
  if (loader === null && searchPath !== null) {
    return { spec: { name, kind: "namespace", file: null, searchPath, entry: null }, spelling: null };
  }
  const isFileLoader = is(loader, "instance") && loader.type.module === null && FILE_LOADERS.includes(loader.type.name);
  const spelling = isFileLoader ? pathText(fieldOf(loader, "path")) : undefined;
  if (spelling === undefined) return undefined;
  const file = m.paths.resolve(m.cwd, spelling);
  return { spec: { name, kind: kindOfFile(file), file, searchPath, entry: null }, spelling };
}
