/** All that the import system of Python 2.7 does differently, and its words. The finders know that it has no namespace packages. */
import { topName } from "../finders/dotted-names.js";
import { Absent, findAttribute } from "./evaluate/attributes.js";
import { missingModuleAttribute } from "./imports/module-attributes.js";
import { searchPathOf } from "./imports/package-path.js";
import { packageOf } from "./imports/resolve-name.js";
import type { Machine } from "./machine.js";
import type { Site } from "./run.js";
import { is, Maybe, peek, UNKNOWN, type Value } from "./values/values.js";

/** A bare name is first looked for beside the importer. Gives `package.` if it is there, and otherwise nothing. */
export function implicitPackage(m: Machine, name: string): string {
  const packageName = m.frame.code.futures.has("absolute_import") ? undefined : packageOf(m.frame.globals);
  const parent = packageName ? peek(m.sysModules.entries.get(packageName)) : undefined;
  if (parent === undefined) return "";
  const sibling = `${packageName}.${topName(name)}`;
  const loaded = peek(m.sysModules.entries.get(sibling));
  const isThere =
    loaded === undefined
      ? m.finder.findSpec(sibling, searchPathOf(m, parent)?.folders ?? []) !== null
      : loaded !== null;
  return isThere ? `${packageName}.` : "";
}

/** `import a.b as c` reads plain attributes, so it fails while `a.b` is still loading. */
export function submoduleByAttribute(m: Machine, parent: Value, name: string, site: Site): Value {
  const found = findAttribute(m, parent, name);
  if (!(found instanceof Absent)) return found instanceof Maybe ? found.value : found;
  if (is(parent, "module")) throw missingModuleAttribute(m, parent, name, found, site);
  return UNKNOWN;
}

export const PYTHON2_WORDING = {
  missingAttribute: (name: string): string => `'module' object has no attribute '${name}'`,
  cannotImportName: (name: string): string => `cannot import name ${name}`,
  undefinedGlobal: (name: string): string => `global name '${name}' is not defined`,
  /** It names what was left of the request, from the part that failed. */
  moduleNotFound: (name: string, requested: string): string =>
    `No module named ${(requested.startsWith(name) ? requested : name).slice(name.lastIndexOf(".") + 1)}`,
  noParentPackage: "Attempted relative import in non-package",
  beyondTopLevel: "Attempted relative import beyond toplevel package",
} as const;
