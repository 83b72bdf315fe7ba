/** Small models of other library calls on which imports depend. */
import { awaitValue } from "../evaluate/calls.js";
import { escape } from "../evaluate/escape.js";
import { catching } from "../evaluate/handlers.js";
import { bindGlobal } from "../evaluate/names.js";
import { importModule } from "../imports/protocol.js";
import type { Machine } from "../machine.js";
import type { ModuleValue } from "../values/module.js";
import {
  Descriptor,
  is,
  isOpaque,
  listOf,
  type Model,
  Native,
  SOMETHING,
  STDLIB_OBJECT,
  tupleOf,
  UNKNOWN,
} from "../values/values.js";
import { createDict, updateTable } from "./dicts.js";
import { glob, runCommand, writeAnything } from "./files.js";
import { requestHere, skipTest } from "./importlib.js";
import { chain } from "./iteration.js";
import { builtinInstance, doNothing, fieldOf, firstArgument, isBuiltinInstance, type ModuleModel } from "./model.js";
import { getFrame } from "./sys.js";

/** Models a method of each of these classes that has it. */
function modelMethod(module: ModuleValue, classNames: readonly string[], name: string, model: Model): void {
  for (const type of classNames.map((className) => fieldOf(module, className))) {
    if (is(type, "class") && type.members.entries.has(name))
      type.members.entries.set(name, new Descriptor("static", new Native(name, model)));
  }
}

/** `enum.global_enum` writes the members into the caller's globals. */
const exportMembers: Model = (m, [type]) => {
  if (!is(type, "class")) m.frame.globals.isOpen = true;
  else
    for (const name of type.members.entries.keys())
      if (!name.startsWith("_")) bindGlobal(m, m.frame.module, name, STDLIB_OBJECT);
  return type;
};

/** `Enum._convert_` adds a class to the caller's globals, and some of the constants of `source`. */
const convertConstants: Model = (m, [, name], keywords) => {
  const source = keywords.get("source");
  if (typeof name !== "string" || (source !== undefined && !is(source, "module"))) m.frame.globals.isOpen = true;
  else
    for (const key of [name, ...(source?.names() ?? []).filter((key) => /^[A-Z]/.test(key))])
      bindGlobal(m, m.frame.module, key, STDLIB_OBJECT);
  return STDLIB_OBJECT;
};

const installGettext: Model = (m) => (bindGlobal(m, m.builtins, "_", STDLIB_OBJECT), null);

const loadEnvironment: Model = (m) => ((m.environ.isOpen = true), UNKNOWN);

const globPattern: Model = (m, [pattern], keywords) => {
  const paths = typeof pattern === "string" && !keywords.has("root_dir") ? glob(m, "", pattern, "skipped") : undefined;
  return paths && listOf(paths);
};

/** `mock.patch.dict`. The entries stay afterwards, which can hide a failure but never invent one. */
const patchDict: Model = (m, [target, values]) => {
  const table = target === "sys.modules" ? m.sysModules : target;
  if (table !== m.sysModules || values === undefined) return undefined;
  const blocksImports = is(values, "table") && [...values.entries.values()].includes(null);
  if (blocksImports) return undefined;
  updateTable(m, m.sysModules, values);
  return STDLIB_OBJECT;
};

const importOrSkip: Model = (m, [name], keywords) => {
  if (typeof name !== "string") return undefined;
  const { value, raised } = catching(m, "ImportError", () => importModule(m, name, requestHere(m, name)));
  // What is only assumed to be installed is in fact absent.
  return raised !== null || (is(value, "module") && value.kind === "assumed") ? skipTest(m, [], keywords) : value;
};

const PYTEST: ModuleModel = {
  functions: { importorskip: importOrSkip, skip: (m, args, keywords) => skipTest(m, args, keywords) },
};

/** `sysconfig` reads its variables from a module that is named after the platform. */
const loadConfigVariables: Model = (m) => {
  const name = m.finder
    .listModules(m.interpreter.stdlibPath)
    .find((candidate) => candidate.startsWith("_sysconfigdata"));
  if (name !== undefined && !m.sysModules.entries.has(name)) importModule(m, name, requestHere(m, name));
  return undefined;
};

/** `inspect.isclass` and its like. An instance may be a proxy for anything. */
function isOfKind(tag: "class" | "function" | "module"): Model {
  return (_, [value = UNKNOWN]) =>
    isOpaque(value) || is(value, "instance") || is(value, "native") ? SOMETHING : is(value, tag);
}

function platformModel(): ModuleModel {
  const versionParts = (m: Machine): string[] => m.interpreter.version.map(String);
  return {
    functions: {
      system: (m) => m.interpreter.system,
      machine: (m) => m.interpreter.machine,
      python_version: (m) => versionParts(m).join("."),
      python_version_tuple: (m) => tupleOf(versionParts(m)),
      python_implementation: (m) => (m.interpreter.cacheTag.startsWith("pypy") ? "PyPy" : "CPython"),
    },
  };
}

export function smallStdlibModels(): Readonly<Record<string, ModuleModel>> {
  const commands = Object.fromEntries(
    ["run", "call", "check_call", "check_output", "Popen"].map((name) => [name, runCommand]),
  );
  const copies = Object.fromEntries(
    ["copy", "copy2", "copyfile", "copytree", "move", "unpack_archive"].map((name) => [name, writeAnything]),
  );
  return {
    platform: platformModel(),
    sysconfig: { functions: { get_config_var: loadConfigVariables, get_config_vars: loadConfigVariables } },
    subprocess: { functions: commands },
    shutil: { functions: copies },
    "urllib.request": { functions: { urlretrieve: writeAnything } },
    glob: { functions: { glob: globPattern, iglob: globPattern } },
    warnings: { functions: { warn: doNothing, filterwarnings: doNothing, simplefilter: doNothing } },
    collections: { functions: { OrderedDict: createDict } },
    itertools: { functions: { chain: (m, sources) => chain(m, { items: sources, isExact: true }) } },
    "asyncio.runners": { functions: { run: (m, [coroutine = UNKNOWN]) => awaitValue(m, coroutine) } },
    types: { setUp: (m, { namespace }) => namespace.entries.set("ModuleType", m.types.get("module")) },
    enum: {
      functions: {
        global_enum: exportMembers,
        _simple_enum: () => new Native("decorator", firstArgument),
        unique: firstArgument,
      },
      setUp: (_, module) => {
        const type = fieldOf(module, "EnumMeta");
        const convert = is(type, "class") ? type.members.entries.get("_convert_") : undefined;
        if (is(convert, "function")) convert.model = convertConstants;
      },
    },
    gettext: {
      functions: {
        install: installGettext,
        translation: (m) => builtinInstance(m, "NullTranslations", { install: new Native("install", installGettext) }),
      },
    },
    inspect: {
      functions: {
        currentframe: getFrame,
        isclass: isOfKind("class"),
        isfunction: isOfKind("function"),
        ismodule: isOfKind("module"),
        getfile: (m, [value]) =>
          isBuiltinInstance(m, value, "frame")
            ? fieldOf(fieldOf(value, "f_code"), "co_filename")
            : fieldOf(value, "__file__"),
        getsourcefile: (_, [value]) => (is(value, "function") ? value.definedIn.code.file : undefined),
      },
    },
    "unittest.mock": {
      functions: Object.fromEntries(["Mock", "MagicMock"].map((name) => [name, createMock])),
      setUp: (_, module) => {
        const patchOfDict = fieldOf(module, "_patch_dict");
        if (is(patchOfDict, "class")) patchOfDict.model = patchDict;
      },
    },
  };
}

/** A mock has every attribute but the dunders, so it is no package. */
const createMock: Model = (m, args, keywords) => {
  for (const value of [...args, ...keywords.values()]) escape(m, value);
  return keywords.has("__path__") ? SOMETHING : builtinInstance(m, "Mock", {});
};

export function installedLibraryModels(): Readonly<Record<string, ModuleModel>> {
  return {
    pytest: PYTEST,
    "dotenv.main": { functions: { load_dotenv: loadEnvironment } },
    "environ.environ": { setUp: (_, module) => modelMethod(module, ["Env"], "read_env", loadEnvironment) },
  };
}
