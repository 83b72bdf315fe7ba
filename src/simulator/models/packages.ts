/** `pkgutil`, `runpy` and their kin: calls that find, extend or run packages. */
import { attributeValue, setAttribute } from "../evaluate/attributes.js";
import { catching } from "../evaluate/handlers.js";
import { raiseBuiltin } from "../evaluate/raising.js";
import { runModuleFile } from "../imports/module-body.js";
import { createModule } from "../imports/modules.js";
import { searchPathOf } from "../imports/package-path.js";
import { importModule } from "../imports/protocol.js";
import { SearchPath } from "../imports/search-path.js";
import type { Machine } from "../machine.js";
import { findRunnable, prepareToRun } from "../start/runpy.js";
import { is, listOf, type Model, peek, Suspended, tupleOf, UNKNOWN, type Value } from "../values/values.js";
import { updateTable } from "./dicts.js";
import { findLoader, requestHere } from "./importlib.js";
import { argument, builtinInstance, fieldOf, type ModuleModel, pathText } from "./model.js";

const extendPath: Model = (m, [path, name]) => {
  if (!is(path, "list") || typeof name !== "string") return undefined;
  const dot = name.lastIndexOf(".");
  const parent = dot < 0 ? undefined : peek(m.sysModules.entries.get(name.slice(0, dot)));
  const searched = parent === undefined ? SearchPath.ofSys(m) : searchPathOf(m, parent);
  if (!searched) return undefined;
  const portions = searched.folders.flatMap((folder) => m.finder.findSpec(name, [folder])?.searchPath ?? []);
  const extended = listOf([...new Set([...path.items, ...portions, ...(searched.doubt === null ? [] : [UNKNOWN])])]);
  extended.isExact = path.isExact && searched.doubt === null;
  return extended;
};

/** What `iter_modules` gives: each name, and whether it is a package. It passes over namespace packages. */
function listModules(m: Machine, path: SearchPath): [name: string, isPackage: boolean][] {
  const { finder } = m.world;
  return finder.listModules(path.folders).flatMap((name) => {
    const spec = finder.findSpec(name, path.folders);
    return spec === null || spec.kind === "namespace" ? [] : [[name, spec.searchPath !== null]];
  });
}

function moduleLister(depth: "flat" | "deep"): Model {
  return (m, args, keywords) => {
    const given = argument(args, keywords, 0, "path");
    const start = argument(args, keywords, 1, "prefix") ?? "";
    const top = is(given, "list") ? new SearchPath(m, given) : undefined;
    if (top === undefined || top.doubt !== null || typeof start !== "string") return undefined;
    const seen = new Set<string>();
    const walk = (path: SearchPath, prefix: string, emit: (value: Value) => boolean): void => {
      for (const [tail, isPackage] of listModules(m, path)) {
        const name = prefix + tail;
        const info = tupleOf([builtinInstance(m, "FileFinder", {}), name, isPackage]);
        info.fields = ["module_finder", "name", "ispkg"];
        if (!emit(info) || depth === "flat" || !isPackage) continue;
        const { value } = catching(m, "ImportError", () => importModule(m, name, requestHere(m, name)));
        const inner = searchPathOf(m, value);
        const key = inner?.folders.map((folder) => m.world.fs.realPath(folder)).join();
        if (inner && key !== undefined && !seen.has(key) && seen.add(key)) walk(inner, `${name}.`, emit);
      }
    };
    return new Suspended("generator", (emit) => (walk(top, start, emit), null), []);
  };
}

export const PKGUTIL: ModuleModel = {
  functions: {
    extend_path: extendPath,
    iter_modules: moduleLister("flat"),
    walk_packages: moduleLister("deep"),
    find_loader: (m, args, keywords) => findLoader(m, args, keywords),
  },
};

export const PKG_RESOURCES: ModuleModel = {
  functions: {
    declare_namespace: (m, [name = UNKNOWN], keywords) => {
      const module = typeof name === "string" ? peek(m.sysModules.entries.get(name)) : undefined;
      if (module === undefined) return undefined;
      const path = extendPath(m, [attributeValue(m, module, "__path__") ?? UNKNOWN, name], keywords);
      setAttribute(m, module, "__path__", path ?? UNKNOWN);
      return null;
    },
  },
};

const runModule: Model = (m, args, keywords) => {
  const name = argument(args, keywords, 0, "mod_name");
  const runName = argument(args, keywords, 2, "run_name") ?? name;
  if (typeof name !== "string" || typeof runName !== "string") return undefined;
  const runnable = findRunnable(m, name, requestHere(m, name).site);
  if (runnable === undefined) return UNKNOWN;
  if ("problem" in runnable) throw raiseBuiltin(m, "ImportError", [runnable.message]);
  const module = prepareToRun(m, runName, runnable);
  return runTemporarily(m, module, runnable.file, argument(args, keywords, 1, "init_globals"));
};

const runPath: Model = (m, args, keywords) => {
  const written = pathText(argument(args, keywords, 0, "path_name"));
  const runName = argument(args, keywords, 2, "run_name") ?? "<run_path>";
  const file = written && m.paths.resolve(m.cwd, written);
  if (!file?.endsWith(".py") || m.world.fs.kind(file) !== "file" || typeof runName !== "string") return undefined;
  const module = createModule(runName, "source", m.world.ownerOf(file));
  module.file = file;
  module.namespace.entries.set("__file__", written ?? file).set("__package__", "");
  return runTemporarily(m, module, file, argument(args, keywords, 1, "init_globals"));
};

function runTemporarily(
  m: Machine,
  module: ReturnType<typeof createModule>,
  file: string,
  globals: Value = null,
): Value {
  const name = fieldOf(module, "__name__");
  if (globals !== null) updateTable(m, module.namespace, globals);
  module.namespace.entries.set("__name__", name ?? UNKNOWN);
  module.importedAt = requestHere(m, module.name).site;
  m.loaded.push(module);
  runModuleFile(m, module, file);
  return module.namespace;
}

export const RUNPY: ModuleModel = { functions: { run_module: runModule, run_path: runPath } };
