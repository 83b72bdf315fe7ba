import type { ModuleSpec } from "../../finders/spec.js";
import type { World } from "../../simulator/world.js";

/** Where a dotted name leads from these folders, unless code on the way changes that. */
export function locateModule({ finder }: World, name: string, searchPath: readonly string[]): ModuleSpec | null {
  const [top = "", ...below] = name.split(".");
  return below.reduce(
    (parent, part) => parent && finder.findSpec(`${parent.name}.${part}`, parent.searchPath ?? []),
    finder.findSpec(top, searchPath),
  );
}
