/** The modules inside a package, and what importing the package does for each. */
import { isIdentifier } from "../../finders/dotted-names.js";
import type { ModuleSpec } from "../../finders/spec.js";
import type { ImportInspection } from "../../simulator/inspection.js";
import type { World } from "../../simulator/world.js";
import { byName } from "../model.js";
import { type Cause, causeOf } from "./causes.js";

export interface Submodule {
  /** In full. */
  readonly name: string;
  /** `lazy`: its package's `__getattr__` imports it on first use. */
  readonly state: "loaded" | "lazy" | "not-loaded";
  /** Set where it is loaded. */
  readonly cause: Cause | null;
  /** Its real name, where code has put another module into sys.modules under this one. */
  readonly aliasOf: string | null;
  readonly isCertain: boolean;
  /** Whether the attribute of its name in the package is something else, such as a function. */
  readonly isHidden: boolean;
  /** Neither private, nor a test, nor something to run. */
  readonly isPublic: boolean;
}

const NOT_PUBLIC = /(^|\.)(_[^.]*|tests?|test_\w*|conftest|setup)(\.|$)/;

/** At every depth, by name. They include what the module puts into sys.modules by hand, as `os` does `os.path`. */
export function submodulesOf(world: World, name: string, inspection: ImportInspection): Submodule[] {
  const { modules } = inspection.run;
  const registered = [...modules.keys()].filter((key) => key.startsWith(`${name}.`));
  const onDisk = namesUnder(world, inspection, name, modules.get(name)?.searchPath ?? [], new Set());
  return [...new Set([...onDisk, ...registered])]
    .map((full): Submodule => {
      const below = full.slice(name.length + 1);
      const record = modules.get(full);
      const attribute = inspection.attribute(below);
      return {
        name: full,
        state: record ? "loaded" : attribute === "lazy" ? "lazy" : "not-loaded",
        cause: record ? causeOf(record) : null,
        aliasOf: record && record.kind !== "synthetic" && record.name !== full ? record.name : null,
        isCertain: record?.isCertain ?? true,
        isHidden: attribute === "other",
        isPublic: !NOT_PUBLIC.test(below),
      };
    })
    .sort(byName);
}

/** A folder without `__init__.py` counts only if there are modules in it. `seen` stops a loop of links. */
function namesUnder(
  world: World,
  inspection: ImportInspection,
  name: string,
  folders: readonly string[],
  seen: Set<string>,
): string[] {
  const { finder, fs } = world;
  const fresh = folders.filter((folder) => seen.size < seen.add(fs.realPath(folder)).size);
  const specs = finder.listModules(fresh).flatMap((child): ModuleSpec | [] =>
    // Django's migrations start with a digit, and are imported all the same.
    isIdentifier(`_${child}`) ? (finder.findSpec(`${name}.${child}`, fresh) ?? []) : [],
  );
  return specs.flatMap((spec) => {
    const searchPath = inspection.run.modules.get(spec.name)?.searchPath ?? spec.searchPath ?? [];
    const inner = namesUnder(world, inspection, spec.name, searchPath, seen);
    return spec.kind === "namespace" && inner.length === 0 ? [] : [spec.name, ...inner];
  });
}
