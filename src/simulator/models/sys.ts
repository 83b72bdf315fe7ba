import { raiseBuiltin } from "../evaluate/raising.js";
import type { Frame } from "../frame.js";
import type { Machine } from "../machine.js";
import type { ModuleValue } from "../values/module.js";
import { type Model, listOf, STDLIB_OBJECT, Table, tupleOf, UNKNOWN, type Value } from "../values/values.js";
import { builtinInstance, type ModuleModel } from "./model.js";

const FRAMES_DESCRIBED = 3;

export const exit: Model = (m, args) => {
  throw raiseBuiltin(m, "SystemExit", args);
};

/** The frame that Python would see as the caller; undefined where that is one of importlib's or a library's. */
function callerOf(frame: Frame): Frame | undefined {
  const { caller } = frame;
  if (caller === null) return undefined;
  if (frame.kind === "module") return caller.kind === "launcher" && caller.locals.entries.size > 0 ? caller : undefined;
  return caller.kind === "function" || caller.kind === "module" || caller.kind === "class" ? caller : undefined;
}

function describeFrame(m: Machine, frame: Frame | undefined, depth: number): Value {
  if (frame === undefined || frame.kind === "inline" || depth === 0) return STDLIB_OBJECT;
  const code = builtinInstance(m, "code", { co_filename: frame.code.file });
  const back = describeFrame(m, callerOf(frame), depth - 1);
  return builtinInstance(m, "frame", { f_globals: frame.globals, f_locals: frame.locals, f_code: code, f_back: back });
}

export const getFrame: Model = (m, [depth = 0]) => {
  if (typeof depth !== "number") return undefined;
  let frame: Frame | undefined = m.frame;
  for (let level = 0; level < depth && frame !== undefined; level++) frame = callerOf(frame);
  return describeFrame(m, frame, FRAMES_DESCRIBED);
};

function setUp(m: Machine, { namespace: { entries } }: ModuleValue): void {
  const { interpreter, launch } = m;
  const version = tupleOf([...interpreter.version, "final", 0]);
  version.fields = ["major", "minor", "micro", "releaselevel", "serial"];
  const has = (flag: string): number => Number(launch.flags.some((given) => given === flag));
  const flags = { isolated: has("I"), no_site: has("S"), optimize: launch.env["PYTHONOPTIMIZE"] ? UNKNOWN : 0 };
  const cache = new Table();
  cache.isOpen = cache.isStale = true;
  const importState = {
    meta_path: m.isPython2 ? [] : ["BuiltinImporter", "FrozenImporter", "PathFinder"],
    path_hooks: ["zipimporter", "FileFinder"],
  };
  for (const [name, types] of Object.entries(importState)) {
    const list = listOf(types.map((type) => m.types.get(type)));
    list.isImportState = true;
    entries.set(name, list);
  }
  entries
    .set("modules", m.sysModules)
    .set("path_importer_cache", cache)
    .set("version_info", version)
    .set("flags", builtinInstance(m, "flags", flags))
    .set("executable", interpreter.executable)
    .set("prefix", has("S") && !m.isAtLeast(14) ? interpreter.basePrefix : interpreter.prefix)
    .set("builtin_module_names", tupleOf([...interpreter.builtinModules]));
  if (m.isPython2) return;
  const name = interpreter.cacheTag.replace(/-?\d.*/, "");
  entries.set(
    "implementation",
    builtinInstance(m, "SimpleNamespace", { name, version, cache_tag: interpreter.cacheTag }),
  );
}

export const SYS: ModuleModel = {
  setUp,
  functions: {
    exit,
    _getframe: getFrame,
    intern: (_, [text]) => text,
    exc_info: ({ handling }) => {
      const value = handling?.value;
      return value?.tag === "instance" ? tupleOf([value.type, value, STDLIB_OBJECT]) : undefined;
    },
  },
};
