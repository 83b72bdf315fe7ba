/** `getattr` and `setattr` for everything but modules, which imports/module-attributes.ts covers. */
import { findModuleAttribute } from "../imports/module-attributes.js";
import type { Machine } from "../machine.js";
import { builtinAttribute } from "../models/builtin-attributes.js";
import type { Raised } from "../raised.js";
import {
  Bound,
  type ClassValue,
  type FunctionValue,
  type Instance,
  is,
  Maybe,
  peek,
  positional,
  type Slot,
  STDLIB_RESULT,
  type Super,
  Table,
  tupleOf,
  UNKNOWN,
  type Value,
} from "../values/values.js";
import { call } from "./calls.js";
import { escape, noteUnfollowed } from "./escape.js";
import { catching } from "./handlers.js";
import { bindGlobal } from "./names.js";

/** An attribute that is certainly not there. `raised` is the AttributeError of a `__getattr__`. */
export class Absent {
  readonly tag = "absent";
  constructor(readonly raised: Raised | null) {}
}

export type Found = Value | Maybe | Absent;

export const ABSENT = new Absent(null);
export const UNSURE = new Maybe(UNKNOWN);
const UNSURE_IN_STDLIB = new Maybe(STDLIB_RESULT);

export function findAttribute(m: Machine, owner: Value, name: string): Found {
  if (typeof owner !== "object" || owner === null) return builtinAttribute(m, owner, name);
  switch (owner.tag) {
    case "module":
      return findModuleAttribute(m, owner, name);
    case "unknown":
      return owner.isFromStdlib ? UNSURE_IN_STDLIB : UNSURE;
    case "instance":
      return instanceAttribute(m, owner, name);
    case "class":
      return classAttribute(m, owner, name);
    case "function":
      return functionAttribute(owner, name);
    case "super":
      return superAttribute(m, owner, name);
    default:
      return builtinAttribute(m, owner, name);
  }
}

/** The attribute's value where there may be one. */
export function attributeValue(m: Machine, owner: Value, name: string): Value | undefined {
  const found = findAttribute(m, owner, name);
  if (found instanceof Absent) return undefined;
  return found instanceof Maybe ? found.value : found;
}

/** Looks through the MRO, from after `skipThrough` if that is given. */
export function findMember(type: ClassValue, name: string, skipThrough?: ClassValue): Value | undefined {
  const first = skipThrough === undefined ? 0 : type.mro.indexOf(skipThrough) + 1;
  let mayBeHidden = false;
  for (let index = first; index < type.mro.length; index++) {
    const { members, isOpen, module, metaclass } = type.mro[index] as ClassValue;
    const value = peek(members.entries.get(name));
    if (value !== undefined)
      return ((members.isStale || mayBeHidden) && isData(value)) || (mayBeHidden && is(value, "instance"))
        ? UNKNOWN
        : value;
    // A metaclass may give each class its own in place of the inherited one.
    mayBeHidden ||= metaclass !== null;
    // A built-in base that we do not describe may define it, and hide those behind.
    if (isOpen && module === null) return undefined;
  }
  return undefined;
}

function isData(value: Value): boolean {
  return (
    typeof value !== "object" || value === null || value.tag === "list" || value.tag === "table" || value.tag === "path"
  );
}

export function isOpenClass(type: ClassValue): boolean {
  return type.hasUnknownBase || type.mro.some(({ isOpen }) => isOpen);
}

function instanceAttribute(m: Machine, self: Instance, name: string): Found {
  const { type, fields } = self;
  if (name === "__dict__") return fields;
  const member = findMember(type, name);
  if (is(member, "descriptor") && member.flavour === "property") return call(m, member.target, positional(self));
  const field = fields.entries.get(name);
  if (field !== undefined) return settleField(fields, field);
  if (name === "__class__") return type;
  if (member !== undefined) return fields.isStale && isData(member) ? UNKNOWN : bindMember(m, member, self, type);
  const fallback = findMember(type, "__getattr__");
  if (fallback !== undefined && !fields.isStale) return callGetattr(m, fallback, [self, name]);
  const isModule = type.mro.includes(m.types.get("module"));
  const isInherited = name.startsWith("__") && !(isModule && MODULE_DUNDERS.has(name));
  const hasBuiltinBase = !isModule && type.mro.some((base) => base.module === null && base.name !== "object");
  if (
    fields.isOpen ||
    isInherited ||
    hasBuiltinBase ||
    isOpenClass(type) ||
    type.mro.some((base) => base.members.isOpen)
  ) {
    return UNSURE;
  }
  return ABSENT;
}

const MODULE_DUNDERS = new Set(["__path__", "__all__", "__file__", "__version__"]);

function settleField(fields: Table, slot: Slot): Found {
  const value = peek(slot) as Value;
  if (fields.isStale && (isData(value) || is(value, "instance"))) return slot instanceof Maybe ? UNSURE : UNKNOWN;
  return slot instanceof Maybe ? slot : value;
}

/** Runs a `__getattr__`, turning its AttributeError into an answer. */
export function callGetattr(m: Machine, hook: Value, args: Value[]): Found {
  const { value, raised, mayHaveRaised } = catching(m, "AttributeError", () => {
    m.activity.importance++;
    try {
      return call(m, hook, positional(...args));
    } finally {
      m.activity.importance--;
    }
  });
  if (raised !== null) return new Absent(raised);
  return mayHaveRaised || is(value, "unknown") ? new Maybe(value) : value;
}

function bindMember(m: Machine, member: Value, self: Instance | null, type: ClassValue): Value {
  if (typeof member !== "object" || member === null) return member;
  switch (member.tag) {
    case "function":
    case "native":
    case "wrapped":
      return self === null ? member : new Bound(member, [self]);
    case "descriptor":
      if (member.flavour === "property") return self === null ? member : call(m, member.target, positional(self));
      return member.flavour === "static" ? member.target : new Bound(member.target, [type]);
    case "instance": {
      const get = findMember(member.type, "__get__");
      if (get !== undefined) return call(m, get, positional(member, self, type));
      return member.type.hasUnknownBase ? UNKNOWN : member;
    }
    case "unknown":
      // It may be a method, through which the instance reaches code that we cannot see.
      escape(m, self);
      return member;
    default:
      return member;
  }
}

function classAttribute(m: Machine, type: ClassValue, name: string): Found {
  if (name === "__name__") return peek(type.members.entries.get(name)) ?? type.name;
  if (name === "__dict__") return type.members;
  if (name === "__mro__" && !type.hasUnknownBase) return tupleOf(type.mro);
  const member = findMember(type, name);
  if (member !== undefined) return bindMember(m, member, null, type);
  const { metaclass } = type;
  const method = is(metaclass, "class") ? findMember(metaclass, name) : undefined;
  if (is(method, "function")) return new Bound(method, [type]);
  const isClosed = metaclass === null && type.module !== null && !isOpenClass(type) && !name.startsWith("__");
  return isClosed &&
    type.mro.every(
      (base) => !base.members.isOpen && !base.members.isStale && (base.module !== null || base.name === "object"),
    )
    ? ABSENT
    : UNSURE;
}

function superAttribute(m: Machine, { after, self }: Super, name: string): Found {
  const type = self.tag === "class" ? self : self.type;
  const member = type.mro.includes(after) ? findMember(type, name, after) : undefined;
  if (member !== undefined) return bindMember(m, member, self.tag === "instance" ? self : null, type);
  escape(m, self);
  return UNSURE;
}

function functionAttribute(fn: FunctionValue, name: string): Found {
  const own = peek(fn.attributes?.entries.get(name));
  if (own !== undefined && !(fn.hasEscaped && !name.startsWith("__"))) return own;
  if (name === "__name__") return fn.name;
  if (name === "__globals__") return fn.definedIn.globals;
  if (name === "__module__") return peek(fn.definedIn.globals.entries.get("__name__")) ?? UNKNOWN;
  return UNSURE;
}

/** Undefined deletes it. */
export function setAttribute(m: Machine, owner: Value, name: string, value: Value | undefined): void {
  if (is(owner, "module")) {
    // A module of another class answers for its attributes by rules of its own.
    if (name === "__class__") owner.namespace.isOpen = true;
    else bindGlobal(m, owner, name, value);
  } else if (is(owner, "instance")) setField(m, owner, name, value);
  else if (is(owner, "class") && owner.module !== null) m.heap.set(owner.members, name, value);
  else if (is(owner, "function")) m.heap.set((owner.attributes ??= new Table()), name, value);
  else escape(m, value);
}

function setField(m: Machine, self: Instance, name: string, value: Value | undefined): void {
  const member = findMember(self.type, name);
  const override = findMember(self.type, "__setattr__");
  const isManaged =
    is(member, "descriptor") || (is(member, "instance") && findMember(member.type, "__set__") !== undefined);
  if (is(override, "function")) noteUnfollowed(m, override);
  if (isManaged || is(override, "function") || name === "__dict__" || name === "__class__") {
    escape(m, self);
    escape(m, value);
  }
  if (self.fields.isStale) escape(m, value);
  m.heap.set(self.fields, name, value);
}

/** An attribute whose name we do not know was set. */
export function setUnknownAttribute(m: Machine, owner: Value, value: Value): void {
  escape(m, value);
  if (is(owner, "module")) owner.namespace.isOpen = true;
  else if (is(owner, "class")) owner.members.isOpen = owner.members.isStale = owner.module !== null;
  else escape(m, owner);
}
