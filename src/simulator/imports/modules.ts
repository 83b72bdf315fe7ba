/** Making module objects, before any of their code runs. */
import { parentName } from "../../finders/dotted-names.js";
import type { ModuleSpec } from "../../finders/spec.js";
import type { Machine } from "../machine.js";
import type { ModuleRecord, Owner } from "../run.js";
import { ModuleValue } from "../values/module.js";
import { listOf, STDLIB_OBJECT, UNKNOWN, type Value } from "../values/values.js";
import { specObject } from "./specs.js";

/** As `types.ModuleType(name)`. */
export function createModule(
  name: string,
  kind: ModuleRecord["kind"],
  owner: Owner,
  spec: ModuleSpec | null = null,
): ModuleValue {
  const module = new ModuleValue(name, kind, owner, spec);
  module.namespace.entries
    .set("__name__", name)
    .set("__doc__", UNKNOWN)
    .set("__package__", null)
    .set("__loader__", null)
    .set("__spec__", null);
  return module;
}

/** A module that may hold any name and any submodule. */
export function createOpenModule(name: string, kind: "assumed" | "synthetic"): ModuleValue {
  const module = new ModuleValue(name, kind, "library", null);
  module.namespace.entries.set("__name__", name).set("__path__", UNKNOWN);
  module.namespace.isOpen = true;
  return module;
}

export function ownerOfSpec(m: Machine, { kind, file, searchPath }: ModuleSpec): Owner {
  const place = kind === "builtin" || kind === "frozen" ? undefined : (file ?? searchPath?.[0]);
  return place === undefined ? "stdlib" : m.world.ownerOf(place);
}

/** `spelling` is the file as CPython writes it in `__file__`; `object` is the spec that a hook handed back. */
export function moduleFromSpec(m: Machine, spec: ModuleSpec, spelling: string | null, object?: Value): ModuleValue {
  const module = createModule(spec.name, spec.kind, ownerOfSpec(m, spec), spec);
  const { entries } = module.namespace;
  module.file = spec.file;
  module.searchPath = spec.searchPath;
  if (!m.isPython2) {
    entries.set("__package__", spec.searchPath === null ? parentName(spec.name) : spec.name);
    entries.set("__loader__", STDLIB_OBJECT).set("__spec__", object ?? specObject(m, spec, spelling));
  }
  if (spec.searchPath !== null) {
    const path = listOf(spelling === null ? spec.searchPath : [m.paths.dirname(spelling)]);
    path.isImportState = true;
    entries.set("__path__", path);
  }
  if (spec.kind !== "builtin") entries.set("__file__", spelling);
  if (spec.file !== null && !m.isPython2 && !m.isAtLeast(15)) entries.set("__cached__", UNKNOWN);
  return module;
}
