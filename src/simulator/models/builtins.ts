/** The `builtins` module. */
import { setAttribute } from "../evaluate/attributes.js";
import { escape } from "../evaluate/escape.js";
import { raiseIfCaught } from "../evaluate/handlers.js";
import { membersOf } from "../evaluate/items.js";
import { fromTruth, truthOf } from "../evaluate/operators.js";
import { createModule } from "../imports/modules.js";
import type { Machine } from "../machine.js";
import type { ModuleValue } from "../values/module.js";
import { Descriptor, Instance, is, type Model, SOMETHING, tupleOf, UNKNOWN } from "../values/values.js";
import { createDict, dictFromKeys } from "./dicts.js";
import { EXEC_FUNCTIONS } from "./exec.js";
import { openFile } from "./files.js";
import { toRepr, toText } from "./formatting.js";
import { dunderImport, reload } from "./importlib.js";
import { createList, createSet, createTuple, ITERATION_FUNCTIONS } from "./iteration.js";
import { doNothing, type ModuleModel, type TypeModel } from "./model.js";
import { createSuper, createType, REFLECTION_FUNCTIONS } from "./reflection.js";
import { exit } from "./sys.js";

function describing(flavour: Descriptor["flavour"]): Model {
  return (m, [target, ...others], keywords) => {
    for (const other of others) escape(m, other);
    return target === undefined || keywords.size > 0 ? undefined : new Descriptor(flavour, target);
  };
}

const createInt: Model = (m, [value = 0, base]) => {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  if (typeof value === "string" && base === undefined) {
    if (/^\s*[-+]?\d{1,15}\s*$/.test(value)) return Number(value);
    if (/^$|[a-z.]/i.test(value)) return raiseIfCaught(m, "ValueError");
  }
  m.mayRaise("stdlib");
  return SOMETHING;
};

const initException: Model = (m, [self = UNKNOWN, ...args], keywords) => {
  setAttribute(m, self, "args", tupleOf(args));
  for (const [name, value] of keywords) setAttribute(m, self, name, value);
  return null;
};

export function builtinTypeModels(): Readonly<Record<string, TypeModel>> {
  return {
    object: { call: (m) => new Instance(m.types.get("object")), methods: { __init__: doNothing } },
    type: { call: createType },
    super: { call: createSuper },
    str: { call: (m, [value = "", encoding]) => (encoding === undefined ? toText(m, value) : undefined) ?? SOMETHING },
    int: { call: createInt },
    bool: { call: (_, [value = false]) => fromTruth(truthOf(value)) },
    list: { call: createList },
    tuple: { call: createTuple },
    set: { call: createSet },
    frozenset: { call: createSet },
    dict: { call: createDict, staticMethods: { fromkeys: dictFromKeys } },
    staticmethod: { call: describing("static") },
    classmethod: { call: describing("class") },
    property: { call: describing("property") },
    BaseException: { methods: { __init__: initException, with_traceback: (_, [self]) => self } },
    module: {
      call: (m, [name]) =>
        typeof name === "string" ? createModule(name, "synthetic", m.frame.module.owner) : undefined,
      methods: { __init__: (m, [self = UNKNOWN, name = UNKNOWN]) => (setAttribute(m, self, "__name__", name), null) },
    },
  };
}

const CLASSES =
  "object type super str int bool list tuple set frozenset dict staticmethod classmethod property bytes float complex bytearray";

function bindClasses(m: Machine, { namespace }: ModuleValue): void {
  for (const name of [...CLASSES.split(" "), ...Object.keys(m.interpreter.exceptionAncestors)]) {
    namespace.entries.set(name, m.types.get(name));
  }
  namespace.entries.set("__debug__", !m.launch.env["PYTHONOPTIMIZE"]);
}

export function builtinsModel(): ModuleModel {
  return {
    setUp: bindClasses,
    functions: {
      ...ITERATION_FUNCTIONS,
      ...REFLECTION_FUNCTIONS,
      ...EXEC_FUNCTIONS,
      __import__: dunderImport,
      reload,
      open: openFile,
      exit,
      quit: exit,
      print: doNothing,
      repr: (m, [value]) => toRepr(m, value) ?? SOMETHING,
      id: () => SOMETHING,
      len: (m, [value]) => {
        if (typeof value !== "string" && !is(value, "list") && !is(value, "table")) return undefined;
        const { items, isExact } = membersOf(m, value);
        return isExact ? items.length : SOMETHING;
      },
    },
  };
}
