/** What the evaluator knows about a Python object. A str, int, bool or None is the JavaScript value of that kind. */
import type { FunctionDef, Lambda } from "../../syntax/ast.js";
import type { Frame } from "../frame.js";
import type { Machine } from "../machine.js";
import { now } from "./clock.js";
import type { ModuleValue } from "./module.js";

export type Value = string | number | boolean | null | ObjectValue;

export type ObjectValue =
  | Unknown
  | List
  | Table
  | ModuleValue
  | FunctionValue
  | ClassValue
  | Instance
  | Bound
  | Native
  | PathValue
  | Suspended
  | Wrapped
  | Descriptor
  | Super;

export interface Unknown {
  readonly tag: "unknown";
  readonly mayBeNone: boolean;
  /** The stdlib's objects neither edit what they are handed nor swallow exceptions unasked. */
  readonly isFromStdlib: boolean;
}

export const UNKNOWN: Unknown = { tag: "unknown", mayBeNone: true, isFromStdlib: false };
/** Unknown, but not None. */
export const SOMETHING: Unknown = { tag: "unknown", mayBeNone: false, isFromStdlib: false };
export const STDLIB_RESULT: Unknown = { tag: "unknown", mayBeNone: true, isFromStdlib: true };
export const STDLIB_OBJECT: Unknown = { tag: "unknown", mayBeNone: false, isFromStdlib: true };

/** A name or key that only some paths have bound. */
export class Maybe {
  readonly tag = "maybe";
  constructor(readonly value: Value) {}
}

/** A name bound by `lazy import`, which imports on first use. */
export class LazyImport {
  readonly tag = "lazy";
  constructor(readonly resolve: () => Value) {}
}

export type Slot = Value | Maybe | LazyImport;

/** The global name under which a container was first bound: code that was not followed can reach it by that name. */
export interface Home {
  readonly module: ModuleValue;
  readonly name: string;
}

/** A list, tuple or set. */
export class List {
  readonly tag = "list";
  readonly born = now();
  /** When false, any item may be absent or elsewhere, and an unknown item stands for any number of them. */
  isExact = true;
  hasEscaped = false;
  /** sys.path, sys.meta_path and `__path__`: being shown to unknown code does not make them unknown. */
  isImportState = false;
  home: Home | null = null;
  /** The attribute names of a named tuple such as `sys.version_info`. */
  fields: readonly string[] | null = null;

  constructor(
    readonly shape: "list" | "tuple" | "set",
    public items: Value[],
  ) {}
}

/** A dict, and so also the namespace of a module, class, instance or call. */
export class Table {
  readonly tag = "table";
  readonly born = now();
  otherKeys: Map<string, Value> | null = null;
  /** It may hold keys that we have not seen. */
  isOpen = false;
  /** Unknown code may have changed or removed what we have seen. */
  isStale = false;
  /** `namespace`: a module's globals. `process`: sys.modules and os.environ. Neither goes stale. */
  role: "data" | "namespace" | "process" = "data";
  home: Home | null = null;

  constructor(
    /** A str key stands for itself; `keys.ts` encodes the others. */
    readonly entries: Map<string, Slot> = new Map(),
  ) {}
}

export interface Arguments {
  readonly positional: readonly Value[];
  readonly keywords: ReadonlyMap<string, Value>;
  /** An unknown `*args` or `**kwargs` adds to them. */
  readonly isPartial: boolean;
}

/** Our stand-in for a library call. Undefined declines, which makes it a call to unknown code. */
export type Model = (m: Machine, args: readonly Value[], keywords: ReadonlyMap<string, Value>) => Value | undefined;

export class FunctionValue {
  readonly tag = "function";
  attributes: Table | null = null;
  model: Model | null = null;
  hasEscaped = false;
  /** It was called, and we did not follow. */
  wasSkipped = false;
  /** Steps spent in calls that told us nothing, after which following it is given up. */
  wastedSteps = 0;
  activeCalls = 0;

  constructor(
    readonly node: FunctionDef | Lambda,
    /** The frame that defined it, through which it sees its globals, its closure and its class. */
    readonly definedIn: Frame,
    readonly defaults: readonly (Value | undefined)[] | null,
  ) {}

  get name(): string {
    return this.node.kind === "Lambda" ? "<lambda>" : this.node.name;
  }
}

export class ClassValue {
  readonly tag = "class";
  /** Itself first; ends before the first base that is unknown. */
  mro: ClassValue[] = [this];
  /** It may have attributes, and its instances behaviour, that we cannot see. */
  isOpen = false;
  hasUnknownBase = false;
  metaclass: ClassValue | Unknown | null = null;
  /** What calling exactly this class does. */
  model: Model | null = null;
  hasEscaped = false;

  constructor(
    readonly name: string,
    /** Null for a built-in class. */
    readonly module: ModuleValue | null,
    readonly members: Table,
  ) {}
}

export class Instance {
  readonly tag = "instance";
  readonly fields = new Table();
  constructor(readonly type: ClassValue) {}
}

/** A method, or a `functools.partial`. */
export class Bound {
  readonly tag = "bound";
  constructor(
    readonly target: Value,
    readonly leading: readonly Value[],
    readonly keywords: ReadonlyMap<string, Value> | null = null,
  ) {}
}

export class Native {
  readonly tag = "native";
  constructor(
    readonly name: string,
    readonly model: Model,
  ) {}
}

/** A `pathlib.Path`. */
export class PathValue {
  readonly tag = "path";
  constructor(readonly text: string) {}
}

/** A generator or coroutine: code that runs only when something drives it. `emit` returns false to stop it. */
export class Suspended {
  readonly tag = "suspended";
  isSpent = false;
  constructor(
    readonly flavour: "generator" | "coroutine" | "context",
    readonly run: (emit: (value: Value) => boolean) => Value,
    /** What becomes reachable if unknown code is the one to drive it. */
    readonly captured: readonly Value[],
  ) {}
}

/** What an unknown decorator returned: calling it may call `inner`. */
export class Wrapped {
  readonly tag = "wrapped";
  constructor(readonly inner: FunctionValue) {}
}

export class Descriptor {
  readonly tag = "descriptor";
  constructor(
    readonly flavour: "static" | "class" | "property",
    readonly target: Value,
  ) {}
}

export class Super {
  readonly tag = "super";
  constructor(
    readonly after: ClassValue,
    readonly self: Instance | ClassValue,
  ) {}
}

export function is<Tag extends ObjectValue["tag"]>(
  value: Slot | undefined,
  tag: Tag,
): value is Extract<ObjectValue, { tag: Tag }> {
  return typeof value === "object" && value !== null && value.tag === tag;
}

/** Whether nothing useful is known about it. */
export function isOpaque(value: Value | undefined): value is Unknown | Wrapped {
  return is(value, "unknown") || is(value, "wrapped");
}

export function isPrimitive(value: Slot | undefined): value is string | number | boolean | null {
  return value === null || (typeof value !== "object" && value !== undefined);
}

export const NO_KEYWORDS: ReadonlyMap<string, Value> = new Map();

export function positional(...values: Value[]): Arguments {
  return { positional: values, keywords: NO_KEYWORDS, isPartial: false };
}

export function listOf(items: readonly Value[]): List {
  return new List("list", [...items]);
}

export function tupleOf(items: readonly Value[]): List {
  return new List("tuple", [...items]);
}

export function inexactList(shape: List["shape"], items: Value[]): List {
  const list = new List(shape, items);
  list.isExact = false;
  return list;
}

/** The value in a slot, whether or not it is certain to be there, and without running a lazy import. */
export function peek(slot: Slot | undefined): Value | undefined {
  if (typeof slot !== "object" || slot === null) return slot;
  if (slot.tag === "maybe") return slot.value;
  return slot.tag === "lazy" ? SOMETHING : slot;
}

/** The items of a list that is known to hold these strings and nothing else. */
export function exactStrings(value: Value | undefined): string[] | undefined {
  if (!is(value, "list") || !value.isExact) return undefined;
  return value.items.every((item) => typeof item === "string") ? (value.items as string[]) : undefined;
}
