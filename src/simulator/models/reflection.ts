/** The built-in functions that look at objects and scopes. */
import {
  Absent,
  findAttribute,
  findMember,
  isOpenClass,
  setAttribute,
  setUnknownAttribute,
} from "../evaluate/attributes.js";
import { join } from "../evaluate/branches.js";
import { createClass } from "../evaluate/definitions.js";
import { escape } from "../evaluate/escape.js";
import { raiseIfCaught } from "../evaluate/handlers.js";
import { listFrom, membersOf } from "../evaluate/items.js";
import { fromTruth, type Truth } from "../evaluate/operators.js";
import type { Frame } from "../frame.js";
import { missingModuleAttribute } from "../imports/module-attributes.js";
import type { Machine } from "../machine.js";
import { internalException } from "../raised.js";
import {
  type ClassValue,
  is,
  isOpaque,
  Maybe,
  type Model,
  NO_KEYWORDS,
  peek,
  SOMETHING,
  Super,
  Table,
  UNKNOWN,
  type Value,
} from "../values/values.js";
import { updateTable } from "./dicts.js";
import { sortMembers } from "./lists.js";
import type { Models } from "./model.js";

export function typeOf(m: Machine, value: Value): ClassValue | undefined {
  if (value === null) return m.types.get("NoneType");
  if (typeof value !== "object")
    return m.types.get(typeof value === "string" ? "str" : typeof value === "number" ? "int" : "bool");
  switch (value.tag) {
    case "instance":
      return value.type;
    case "module":
    case "function":
      return m.types.get(value.tag);
    case "descriptor":
      return m.types.get(value.flavour === "property" ? "property" : `${value.flavour}method`);
    case "table":
      return value === m.environ ? undefined : m.types.get("dict");
    case "list":
      // A set may be a frozenset or a dict's keys.
      return value.shape === "set" ? undefined : m.types.get(value.shape);
    case "class":
      return value.metaclass === null ? m.types.get("type") : undefined;
    default:
      return undefined;
  }
}

function derivesFrom(type: ClassValue | undefined, bases: Value): Truth {
  if (is(bases, "list")) {
    const truths = bases.items.map((base) => derivesFrom(type, base));
    return bases.isExact && truths.includes(true) ? true : truths.every((truth) => truth === false) ? false : undefined;
  }
  if (type === undefined || !is(bases, "class")) return undefined;
  if (type.mro.includes(bases)) return true;
  // An abstract base class answers for classes that do not derive from it.
  const mayBeAbstract =
    bases.metaclass !== null || isOpenClass(bases) || bases.mro.some((base) => base.module?.owner === "stdlib");
  return type.hasUnknownBase || (bases.module !== null && mayBeAbstract) ? undefined : false;
}

const getattr: Model = (m, [owner = UNKNOWN, name, fallback]) => {
  if (typeof name !== "string") {
    m.mayRaise("anybody");
    if (is(owner, "instance")) escape(m, owner);
    escape(m, fallback);
    return UNKNOWN;
  }
  const found = findAttribute(m, owner, name);
  if (found instanceof Maybe) {
    if (fallback !== undefined) return join(m, found.value, fallback);
    if (m.activity.guards.length > 0) m.postpone(internalException(m, "AttributeError"));
    return found.value;
  }
  if (!(found instanceof Absent)) return found;
  if (fallback !== undefined) return fallback;
  if (is(owner, "module")) throw missingModuleAttribute(m, owner, name, found, m.frame.siteOf(m.frame.at));
  return raiseIfCaught(m, "AttributeError");
};

function namespaceOf(m: Machine, owner: Value | undefined): Table | undefined {
  if (owner === undefined) return m.frame.locals;
  if (is(owner, "module")) return owner.namespace;
  if (is(owner, "class")) return owner.module === null ? undefined : owner.members;
  return is(owner, "instance") && owner.type.module !== null ? owner.fields : undefined;
}

/** With no arguments it takes the class and the receiver from the method that calls it. */
export const createSuper: Model = (m, args) => {
  const method = enclosingMethod(m.frame);
  const receiver = method?.function?.node.parameters[0]?.name;
  const [
    after = method?.parent?.createdClass,
    self = receiver === undefined ? undefined : peek(method?.locals.entries.get(receiver)),
  ] = args;
  if (after && is(after, "class") && (is(self, "instance") || is(self, "class"))) return new Super(after, self);
  escape(m, self);
  return SOMETHING;
};

function enclosingMethod(frame: Frame | null): Frame | undefined {
  if (frame === null) return undefined;
  return frame.kind === "function" && frame.parent?.kind === "class" ? frame : enclosingMethod(frame.parent);
}

export const createType: Model = (m, [first = UNKNOWN, bases, members]) => {
  if (bases === undefined) return typeOf(m, first) ?? SOMETHING;
  if (typeof first !== "string" || !is(bases, "list") || !bases.isExact || !is(members, "table")) return undefined;
  const copy = new Table();
  updateTable(m, copy, members);
  return createClass(m, first, bases.items, copy, null);
};

export const REFLECTION_FUNCTIONS: Models = {
  getattr,
  hasattr: (m, [owner = UNKNOWN, name]) => {
    const found = typeof name === "string" ? findAttribute(m, owner, name) : new Maybe(UNKNOWN);
    return found instanceof Maybe ? SOMETHING : !(found instanceof Absent);
  },
  setattr: (m, [owner = UNKNOWN, name, value = UNKNOWN]) => {
    if (typeof name !== "string") setUnknownAttribute(m, owner, value);
    else {
      if (isOpaque(owner) && m.frame.module.owner !== "stdlib") m.unknownStores.add(name);
      setAttribute(m, owner, name, value);
    }
    return null;
  },
  delattr: (m, [owner = UNKNOWN, name]) => {
    if (typeof name === "string") setAttribute(m, owner, name, undefined);
    m.mayRaise("stdlib");
    return null;
  },
  globals: (m) => m.frame.globals,
  locals: (m) => m.frame.locals,
  vars: (m, [owner]) => namespaceOf(m, owner),
  dir: (m, [owner]) => {
    const table = owner === undefined || is(owner, "module") ? namespaceOf(m, owner) : undefined;
    if (table === undefined || table.entries.has("__dir__")) return SOMETHING;
    return listFrom("list", sortMembers(membersOf(m, table), NO_KEYWORDS));
  },
  isinstance: (m, [value = UNKNOWN, types = UNKNOWN]) => {
    if (is(value, "path") && is(types, "class")) return types.module === null ? types.name === "object" : SOMETHING;
    // A proxy answers for what it wraps, through `__class__`.
    const isProxy = is(value, "instance") && findMember(value.type, "__class__") !== undefined;
    const isAmbiguous = isProxy || (m.isPython2 && (typeof value === "string" || is(value, "class")));
    return isAmbiguous ? SOMETHING : fromTruth(derivesFrom(typeOf(m, value), types));
  },
  issubclass: (_, [type, bases = UNKNOWN]) => fromTruth(derivesFrom(is(type, "class") ? type : undefined, bases)),
  callable: (_, [value = UNKNOWN]) => {
    if (typeof value !== "object" || value === null || is(value, "list") || is(value, "table")) return false;
    if (is(value, "instance")) return findMember(value.type, "__call__") === undefined ? SOMETHING : true;
    return is(value, "function") || is(value, "class") || is(value, "native") || SOMETHING;
  },
};
