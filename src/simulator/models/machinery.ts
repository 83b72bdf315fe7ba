/** `importlib.machinery`: the specs, finders and loaders that programs and import hooks handle themselves. */
import { setAttribute } from "../evaluate/attributes.js";
import { escape } from "../evaluate/escape.js";
import { truthOf } from "../evaluate/operators.js";
import { findOnPath } from "../imports/finding.js";
import { executeModule, moduleFromSpecObject } from "../imports/loading.js";
import { SearchPath } from "../imports/search-path.js";
import { FILE_LOADERS, fileLoader, newSpecObject, specObject } from "../imports/specs.js";
import type { Machine } from "../machine.js";
import type { ModuleValue } from "../values/module.js";
import { is, listOf, type Model, SOMETHING, UNKNOWN, type Value } from "../values/values.js";
import { requestHere } from "./importlib.js";
import {
  argument,
  builtinInstance,
  doNothing,
  fieldOf,
  isBuiltinInstance,
  type ModuleModel,
  pathText,
  type TypeModel,
} from "./model.js";
import { joinText } from "./os.js";

const createSpec: Model = (m, args, keywords) => {
  const name = argument(args, keywords, 0, "name");
  const isPackage = truthOf(keywords.get("is_package") ?? null);
  if (typeof name !== "string") return undefined;
  const locations = isPackage === undefined ? UNKNOWN : isPackage ? listOf([]) : null;
  return newSpecObject(
    m,
    name,
    argument(args, keywords, 1, "loader") ?? null,
    keywords.get("origin") ?? null,
    locations,
  );
};

const specFromFileLocation: Model = (m, args, keywords) => {
  const name = argument(args, keywords, 0, "name");
  const location = pathText(argument(args, keywords, 1, "location"));
  if (typeof name !== "string" || location === undefined) return undefined;
  const origin = m.isAtLeast(9) ? joinText(m, m.cwd, location) : location;
  const isLoadable = m.finder.moduleNameOf(origin) !== undefined;
  const loader = keywords.get("loader") ?? (isLoadable ? fileLoader(m, name, origin) : null);
  if (loader === null) return null;
  const isInit = m.paths.basename(origin).startsWith("__init__.") && !name.endsWith("__init__");
  const given = keywords.get("submodule_search_locations");
  const isEmpty = is(given, "list") && given.items.length === 0;
  const locations = isEmpty || (given === undefined && isInit) ? listOf([m.paths.dirname(origin)]) : (given ?? null);
  return newSpecObject(m, name, loader, origin, locations);
};

const specFromLoader: Model = (m, args, keywords) => {
  const [name = UNKNOWN, loader = UNKNOWN] = args;
  const file = FILE_LOADERS.some((type) => isBuiltinInstance(m, loader, type)) ? fieldOf(loader, "path") : undefined;
  if (file !== undefined) return specFromFileLocation(m, [name, file], new Map([["loader", loader]]));
  const mayBePackage =
    is(loader, "instance") && loader.type.mro.some(({ members }) => members.entries.has("is_package"));
  return createSpec(
    m,
    args,
    mayBePackage && !keywords.has("is_package") ? new Map([...keywords, ["is_package", SOMETHING]]) : keywords,
  );
};

const findOnPathCall: Model = (m, args, keywords) => {
  const name = argument(args, keywords, 0, "fullname");
  const given = argument(args, keywords, 1, "path") ?? null;
  if (typeof name !== "string") return undefined;
  const answer = findOnPath(m, name, given === null ? SearchPath.ofSys(m) : new SearchPath(m, given));
  if (answer.kind === "missing") return answer.doubt === null ? null : UNKNOWN;
  return answer.kind === "custom" ? answer.object : (answer.object ?? specObject(m, answer.spec, answer.spelling));
};

const execModule: Model = (m, [loader, module]) => {
  const file = pathText(fieldOf(loader, "path"));
  if (!is(module, "module")) return undefined;
  if (file === undefined) module.namespace.isOpen = true;
  else {
    module.importedAt ??= requestHere(m, module.name).site;
    executeModule(m, module, m.paths.resolve(m.cwd, file));
  }
  return null;
};

const loadModule: Model = (m, [loader = UNKNOWN], keywords) => {
  const name = fieldOf(loader, "name");
  const spec = specFromLoader(m, [name ?? UNKNOWN, loader], keywords);
  if (typeof name !== "string" || !is(spec, "instance")) return undefined;
  const module = moduleFromSpecObject(m, spec);
  m.heap.set(m.sysModules, name, module);
  execModule(m, [loader, module], keywords);
  return module;
};

function fileLoaderModel(typeName: string): TypeModel {
  const initialise: Model = (m, [self = UNKNOWN, name = UNKNOWN, path = UNKNOWN]) => {
    setAttribute(m, self, "name", name);
    setAttribute(m, self, "path", path);
    return null;
  };
  return {
    call: (m, [name = UNKNOWN, path = UNKNOWN]) => builtinInstance(m, typeName, { name, path }),
    methods: { __init__: initialise, create_module: doNothing, exec_module: execModule, load_module: loadModule },
  };
}

export function machineryTypeModels(): Readonly<Record<string, TypeModel>> {
  const defer = (m: Machine, [, module]: readonly Value[]): null => {
    if (is(module, "module")) module.namespace.isOpen = true;
    else escape(m, module);
    return null;
  };
  return {
    ...Object.fromEntries(FILE_LOADERS.map((name) => [name, fileLoaderModel(name)])),
    ModuleSpec: { call: createSpec },
    PathFinder: { staticMethods: { find_spec: findOnPathCall } },
    LazyLoader: { methods: { create_module: doNothing, exec_module: defer } },
  };
}

function bindingTypes(...names: string[]): (m: Machine, module: ModuleValue) => void {
  return (m, { namespace }) => names.forEach((name) => namespace.entries.set(name, m.types.get(name)));
}

export const BOOTSTRAP: ModuleModel = {
  setUp: bindingTypes("ModuleSpec", "BuiltinImporter", "FrozenImporter"),
  functions: {
    spec_from_loader: specFromLoader,
    module_from_spec: (m, [spec]) =>
      isBuiltinInstance(m, spec, "ModuleSpec") ? moduleFromSpecObject(m, spec) : undefined,
  },
};

export const BOOTSTRAP_EXTERNAL: ModuleModel = {
  setUp: (m, module) => bindingTypes("PathFinder", ...FILE_LOADERS)(m, module),
  functions: { spec_from_file_location: specFromFileLocation },
};

export const IMPORTLIB_MACHINERY: ModuleModel = { functions: { all_suffixes: (m) => listOf(m.finder.suffixes) } };
