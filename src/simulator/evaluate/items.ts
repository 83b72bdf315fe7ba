/** Subscripts, and the members of anything that can be iterated. */
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { noteListEdit, noteUnknownModuleEntry } from "../models/import-state.js";
import { keyOf, keyValue, rememberKey } from "../values/keys.js";
import {
  is,
  List,
  Maybe,
  peek,
  positional,
  SOMETHING,
  STDLIB_RESULT,
  type Suspended,
  type Table,
  UNKNOWN,
  type Value,
} from "../values/values.js";
import { findMember } from "./attributes.js";
import { call } from "./calls.js";
import { escape } from "./escape.js";
import { noteFatal, raiseIfCaught } from "./handlers.js";
import { hasKey } from "./operators.js";

/** When not exact, any item may be absent, and an unknown item stands for any number of them. */
export interface Members {
  readonly items: readonly Value[];
  readonly isExact: boolean;
}

export interface SliceBounds {
  readonly lower: Value;
  readonly upper: Value;
  readonly step: Value;
}

const ANY_MEMBERS: Members = { items: [UNKNOWN], isExact: false };

export function membersOf(m: Machine, value: Value): Members {
  if (typeof value === "string") return { items: [...value], isExact: true };
  if (is(value, "list")) return value;
  if (is(value, "table")) return entriesOf(m, value, (key) => key);
  if (is(value, "suspended") && value.flavour === "generator") return drain(m, value);
  m.mayRaise("anybody");
  escape(m, value);
  return ANY_MEMBERS;
}

export function entriesOf(m: Machine, table: Table, pick: (key: Value, value: Value) => Value): Members {
  const items: Value[] = [];
  let isExact = !table.isStale && !table.isOpen;
  for (const [key, slot] of table.entries) {
    if (slot instanceof Maybe) isExact = false;
    items.push(pick(keyValue(table, key), table.isStale ? UNKNOWN : (peek(slot) as Value)));
  }
  m.steps += items.length >> 4;
  if (table.isOpen) items.push(pick(UNKNOWN, UNKNOWN));
  return { items, isExact };
}

/** Runs a generator until `visit` returns false. `visit` is told whether the item is certain to come. */
export function drive(m: Machine, generator: Suspended, visit: (item: Value, isCertain: boolean) => boolean): void {
  if (generator.isSpent) {
    visit(UNKNOWN, false);
    return;
  }
  generator.isSpent = true;
  const { uncertainty } = m;
  let wantsMore = true;
  generator.run((item) => (wantsMore &&= visit(item, m.uncertainty === uncertainty)));
}

function drain(m: Machine, generator: Suspended): Members {
  const items: Value[] = [];
  let isExact = true;
  drive(m, generator, (item, isCertain) => {
    const isFull = items.length >= LIMITS.valueSize;
    items.push(isFull ? UNKNOWN : item);
    isExact &&= isCertain && !isFull;
    return !isFull;
  });
  return { items, isExact };
}

export function listFrom(shape: "list" | "tuple", { items, isExact }: Members): List {
  const list = new List(shape, items.slice());
  list.isExact = isExact;
  return list;
}

export function getItem(m: Machine, container: Value, index: Value): Value {
  if (is(container, "table")) return getEntry(m, container, index);
  const sequence =
    typeof container === "string"
      ? [...container]
      : is(container, "list") && container.isExact
        ? container.items
        : null;
  if (sequence !== null && typeof index === "number") {
    const item = sequence.at(index);
    if (item !== undefined) return item;
    raiseIfCaught(m, "IndexError");
    if (container === m.sys.namespace.entries.get("argv")) noteFatal(m, "IndexError");
    return UNKNOWN;
  }
  // `Generic[T]` and `list[int]` serve as the class itself.
  if (is(container, "class") && container.metaclass === null) return container;
  const method = is(container, "instance") ? findMember(container.type, "__getitem__") : undefined;
  if (is(method, "function") && method.definedIn.module.owner !== "stdlib")
    return call(m, method, positional(container, index));
  if (is(container, "list")) for (const item of container.items) escape(m, item);
  const isFromStdlib = is(container, "unknown") && container.isFromStdlib;
  m.mayRaise(isFromStdlib || is(container, "list") ? "stdlib" : "anybody");
  return isFromStdlib ? STDLIB_RESULT : UNKNOWN;
}

function getEntry(m: Machine, table: Table, index: Value): Value {
  const isThere = hasKey(m, table, index);
  if (isThere === false) {
    raiseIfCaught(m, "KeyError");
    if (table === m.environ) noteFatal(m, "KeyError");
    return UNKNOWN;
  }
  if (isThere === undefined) m.mayRaise("stdlib");
  return readEntry(m, table, index);
}

/** The value under a key that may be there. */
export function readEntry(m: Machine, table: Table, index: Value): Value {
  const key = keyOf(index);
  if (key === undefined && table.role === "data") for (const slot of table.entries.values()) escape(m, peek(slot));
  const slot = key === undefined || table.isStale ? undefined : table.entries.get(key);
  return slot === undefined ? UNKNOWN : (peek(slot) as Value);
}

/** Undefined deletes the item. */
export function setItem(m: Machine, container: Value, index: Value, value: Value | undefined): void {
  if (is(container, "table")) return setEntry(m, container, index, value);
  if (!is(container, "list")) {
    escape(m, container);
    escape(m, value);
  } else if (container.isExact && typeof index === "number" && container.items.at(index) !== undefined) {
    spliceList(m, container, index < 0 ? index + container.items.length : index, 1, value === undefined ? [] : [value]);
  } else {
    addToList(m, container, container.items.length, { items: value === undefined ? [] : [value], isExact: false });
  }
}

export function setEntry(m: Machine, table: Table, index: Value, value: Value | undefined): void {
  const key = keyOf(index);
  if (key !== undefined) {
    rememberKey(table, key, index);
    if (table.isStale) escape(m, value);
    if (table.role !== "data" && (value === undefined || !table.entries.has(key))) m.effects++;
    if (table === m.sysModules && value !== undefined && m.frame.module.owner === "project")
      m.survey?.register(key, value);
    m.heap.set(table, key, value);
    return;
  }
  escape(m, index);
  escape(m, value);
  if (table === m.sysModules) {
    if (value !== undefined) noteUnknownModuleEntry(m);
  } else if (table.role === "process") table.isOpen = true;
  else if (value !== undefined || table.role === "data") escape(m, table);
}

export function spliceList(m: Machine, list: List, start: number, count: number, added: readonly Value[]): void {
  if (list.items.length + added.length > LIMITS.valueSize) {
    m.heap.replace(list, { items: [UNKNOWN], isExact: false });
    return;
  }
  const items = m.heap.edit(list);
  const tail = items.splice(start).slice(count);
  for (const item of added) items.push(item);
  for (const item of tail) items.push(item);
  if (list.hasEscaped) for (const item of added) escape(m, item);
  if (list.isImportState || list.home?.name === "__all__") m.effects++;
  if (list.isImportState) noteListEdit(m, list, added);
}

export function addToList(m: Machine, list: List, at: number, { items, isExact }: Members): void {
  spliceList(m, list, at, 0, items.slice());
  if (!isExact) m.heap.replace(list, { items: list.items.slice(), isExact: false });
}

export function getSlice(m: Machine, container: Value, bounds: SliceBounds): Value {
  const items = typeof container === "string" ? [...container] : is(container, "list") ? container.items : null;
  if (items === null) {
    m.mayRaise("anybody");
    return UNKNOWN;
  }
  const isExact = !is(container, "list") || container.isExact;
  const indices = isExact ? sliceIndices(items.length, bounds) : undefined;
  const picked = indices?.map((index) => items[index] as Value);
  if (!is(container, "list")) return picked?.join("") ?? SOMETHING;
  return listFrom(container.shape === "tuple" ? "tuple" : "list", {
    items: picked ?? items,
    isExact: picked !== undefined,
  });
}

/** Undefined deletes the slice. */
export function setSlice(m: Machine, container: Value, bounds: SliceBounds, value: Value | undefined): void {
  if (!is(container, "list")) return setItem(m, container, UNKNOWN, value);
  const added = value === undefined ? { items: [], isExact: true } : membersOf(m, value);
  const { length } = container.items;
  const isWhole = bounds.lower === null && bounds.upper === null;
  const indices =
    bounds.step === null && (container.isExact || isWhole || bounds.upper === 0)
      ? sliceIndices(length, bounds)
      : undefined;
  if (indices === undefined) return addToList(m, container, 0, { items: added.items, isExact: false });
  const items = added.items.slice();
  const start = typeof bounds.lower === "number" ? clamp(bounds.lower, length, 0, length) : 0;
  spliceList(m, container, start, indices.length, items);
  m.heap.replace(container, {
    items: container.items.slice(),
    isExact: added.isExact && (isWhole || container.isExact),
  });
}

function sliceIndices(length: number, { lower, upper, step }: SliceBounds): number[] | undefined {
  if (![lower, upper, step].every((bound) => bound === null || typeof bound === "number") || step === 0)
    return undefined;
  const stride = (step as number | null) ?? 1;
  const [least, most] = stride > 0 ? [0, length] : [-1, length - 1];
  const from = typeof lower === "number" ? clamp(lower, length, least, most) : stride > 0 ? least : most;
  const to = typeof upper === "number" ? clamp(upper, length, least, most) : stride > 0 ? most : least;
  const indices: number[] = [];
  for (let index = from; stride > 0 ? index < to : index > to; index += stride) indices.push(index);
  return indices;
}

export function clamp(index: number, length: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, index < 0 ? index + length : index));
}
