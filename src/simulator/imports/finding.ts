/** `_find_spec`: asking each entry of sys.meta_path in turn. */
import type { ModuleSpec } from "../../finders/spec.js";
import type { Machine } from "../machine.js";
import { fieldOf } from "../models/model.js";
import type { Doubt } from "../run.js";
import { type Instance, is, type List, UNKNOWN, type Value } from "../values/values.js";
import { askFinder, finderForEntry, hookDoubt, isOwnHook } from "./hooks.js";
import type { SearchPath } from "./search-path.js";
import { plainSpecOf } from "./specs.js";

export type Answer =
  | {
      readonly kind: "found";
      readonly spec: ModuleSpec;
      readonly spelling: string | null;
      /** Set where a hook answered. */
      readonly object?: Instance;
      /** Set where another file may answer first. */
      readonly doubt?: Doubt | null;
    }
  /** A hook answered, with a loader of its own. */
  | { readonly kind: "custom"; readonly object: Instance }
  | { readonly kind: "missing"; readonly doubt: Doubt | null };

const MISSING: Answer = { kind: "missing", doubt: null };
const STANDARD_FINDERS = ["BuiltinImporter", "FrozenImporter", "PathFinder"];

export function findSpec(m: Machine, name: string, path: SearchPath): Answer {
  const metaPath = importStateList(m, "meta_path");
  const listed = metaPath?.items ?? [UNKNOWN];
  const standard = m.isPython2 || metaPath === undefined ? STANDARD_FINDERS.map((type) => m.types.get(type)) : [];
  let doubt: Doubt | null = null;
  for (const finder of [...listed, ...standard]) {
    const answer = isOwnHook(finder)
      ? fromHook(m, askFinder(m, finder, name, name.includes(".") ? path.value : null), metaPath, finder)
      : askStandardFinder(m, finder, name, path);
    if (answer.kind !== "missing") return answer;
    doubt ??= answer.doubt;
  }
  return { kind: "missing", doubt };
}

function importStateList(m: Machine, name: string): List | undefined {
  const list = fieldOf(m.sys, name);
  return is(list, "list") ? list : undefined;
}

function fromHook(m: Machine, result: Value, list: List | undefined, hook: Value): Answer {
  if (result === null) return MISSING;
  if (!is(result, "instance")) return { kind: "missing", doubt: hookDoubt(m, list, hook) };
  const plain = plainSpecOf(m, result);
  return plain === undefined
    ? { kind: "custom", object: result }
    : { kind: "found", spec: plain.spec, spelling: plain.spelling, object: result };
}

function askStandardFinder(m: Machine, finder: Value, name: string, path: SearchPath): Answer {
  if (finder === m.types.get("PathFinder")) return findOnPath(m, name, path);
  if (finder === m.types.get("BuiltinImporter")) {
    if (!m.interpreter.builtinModules.has(name)) return MISSING;
    return {
      kind: "found",
      spec: { name, kind: "builtin", file: null, searchPath: null, entry: null },
      spelling: null,
    };
  }
  const frozen = m.interpreter.frozenModules.get(name);
  if (frozen === undefined) return MISSING;
  const { file, isPackage } = frozen;
  const searchPath = isPackage ? [file ?? []].flat().map((init) => m.paths.dirname(init)) : null;
  return { kind: "found", spec: { name, kind: "frozen", file, searchPath, entry: null }, spelling: file };
}

/** `PathFinder.find_spec`. */
export function findOnPath(m: Machine, name: string, path: SearchPath): Answer {
  const spec = m.finder.findSpec(name, path.folders);
  if (spec === null || spec.file === null || spec.entry === null) return askPathHooks(m, name, path, spec);
  checkFolderIsSearched(m, path.written[path.folders.indexOf(spec.entry)] ?? spec.entry);
  return { kind: "found", spec, spelling: path.spell(m, spec.entry, spec.file), doubt: rivalDoubt(m, spec, path) };
}

/** Which folders already have their finder, and so still work, is not followed. */
function checkFolderIsSearched(m: Machine, entry: string): void {
  const [hooks, cache] = [importStateList(m, "path_hooks"), fieldOf(m.sys, "path_importer_cache")];
  const lacksHook =
    hooks !== undefined && !hooks.items.some((hook) => isOwnHook(hook) || hook === m.types.get("FileFinder"));
  const isBlocked = is(cache, "table") && cache.entries.get(entry) === null;
  if (m.isPython2 || !(lacksHook || isBlocked)) return;
  const what = `a change to sys.${lacksHook ? "path_hooks" : "path_importer_cache"} that may hide a folder`;
  m.cutShort ??= { kind: "import-hook", what, site: m.here() };
}

function rivalDoubt(m: Machine, { name, entry }: ModuleSpec, path: SearchPath): Doubt | null {
  if (path.folders.indexOf(entry as string) >= path.knownCount) return path.doubt;
  if (path.isExact) return null;
  const others = path.folders.filter((folder) => folder !== entry);
  if (!m.finder.findSpec(name, others)?.file) return null;
  return { kind: "path-entry", what: "the order of the search path, which is decided at run time", site: null };
}

/** The program's path hooks get the entries that are no folder, such as the placeholder of an editable install. */
function askPathHooks(m: Machine, name: string, path: SearchPath, namespace: ModuleSpec | null): Answer {
  const list = importStateList(m, "path_hooks");
  const hooks = list?.items.filter(isOwnHook) ?? [];
  // One that stands before the standard hooks takes the folders too.
  let doubt = hooks[0] !== undefined && list?.items.at(-1) !== hooks.at(-1) ? hookDoubt(m, list, hooks[0]) : path.doubt;
  const portions = [...(namespace?.searchPath ?? [])];
  for (const [index, folder] of hooks.length === 0 ? [] : path.folders.entries()) {
    if (m.world.fs.list(folder) !== undefined || m.world.ownerOf(folder) === "stdlib") continue;
    const finder = finderForEntry(m, hooks, path.written[index] as string);
    const answer = finder === null ? MISSING : fromHook(m, askFinder(m, finder, name), list, finder);
    if (answer.kind === "missing") doubt ??= answer.doubt;
    else if (answer.kind === "found" && answer.spec.kind === "namespace")
      portions.push(...(answer.spec.searchPath ?? []));
    else return answer;
  }
  if (portions.length === 0) return { kind: "missing", doubt };
  const spec: ModuleSpec = {
    name,
    kind: "namespace",
    file: null,
    searchPath: portions,
    entry: namespace?.entry ?? null,
  };
  return { kind: "found", spec, spelling: null, doubt };
}
