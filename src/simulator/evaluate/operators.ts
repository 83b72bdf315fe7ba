/** Truth, comparison and arithmetic. Undefined means that it can't be known. */
import type { BinaryOperator, CompareOperator } from "../../syntax/ast.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { formatWithPercent } from "../models/formatting.js";
import { joinPath } from "../models/pathlib.js";
import { keyOf } from "../values/keys.js";
import { is, isOpaque, isPrimitive, List, Maybe, SOMETHING, type Table, type Value } from "../values/values.js";
import { findMember, isOpenClass } from "./attributes.js";
import { escape } from "./escape.js";
import { noteFatal, raiseIfCaught } from "./handlers.js";

export type Truth = boolean | undefined;

export function truthOf(value: Value): Truth {
  if (typeof value !== "object" || value === null) return Boolean(value);
  switch (value.tag) {
    case "unknown":
      return undefined;
    case "list":
      return value.isExact ? value.items.length > 0 : undefined;
    case "table":
      return tableTruth(value);
    case "instance": {
      const { type } = value;
      const decidesItself = ["__bool__", "__len__", "__nonzero__"].some((name) => findMember(type, name) !== undefined);
      // The built-in classes whose instances we make, such as a module spec, are no containers.
      return decidesItself || (type.module !== null && isOpenClass(type)) ? undefined : true;
    }
    default:
      return true;
  }
}

function tableTruth(table: Table): Truth {
  if (table.isStale) return undefined;
  for (const slot of table.entries.values()) if (!(slot instanceof Maybe)) return true;
  return table.isOpen || table.entries.size > 0 ? undefined : false;
}

export function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

/** A bool that we may not know. */
export function fromTruth(truth: Truth): Value {
  return truth ?? SOMETHING;
}

export function compare(m: Machine, op: CompareOperator, left: Value, right: Value): Truth {
  switch (op) {
    case "==":
      return equals(left, right);
    case "!=":
      return not(equals(left, right));
    case "is":
      return isSame(left, right);
    case "is not":
      return not(isSame(left, right));
    case "in":
      return contains(m, right, left);
    case "not in":
      return not(contains(m, right, left));
    default: {
      const order = orderOf(left, right);
      if (order === undefined) return undefined;
      return { "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0 }[op];
    }
  }
}

function isSame(left: Value, right: Value): Truth {
  if (isOpaque(left) || isOpaque(right)) {
    const [vague, other] = isOpaque(left) ? [left, right] : [right, left];
    return other === null && !(is(vague, "unknown") && vague.mayBeNone) ? false : undefined;
  }
  if (left === right) return true;
  // A list that stands for either of two, and a method, are made anew by us.
  const isRemade = (value: Value): boolean =>
    (is(value, "list") && !value.isExact) || is(value, "bound") || is(value, "native");
  return isRemade(left) && isRemade(right) ? undefined : false;
}

/** `allowance` is how many items may be compared, at any depth. */
export function equals(left: Value, right: Value, allowance: number = LIMITS.valueSize): Truth {
  if (isOpaque(left) || isOpaque(right)) return undefined;
  if (left === right) return true;
  if (is(left, "list") && is(right, "list")) return listsEqual(left, right, allowance);
  const first = keyOf(left);
  const second = keyOf(right);
  if (first !== undefined && second !== undefined) return first === second;
  const isContainer = (value: Value): boolean => is(value, "list") || is(value, "table");
  return (isContainer(left) && isPrimitive(right)) || (isContainer(right) && isPrimitive(left)) ? false : undefined;
}

function listsEqual(left: List, right: List, allowance: number): Truth {
  if (left.shape !== right.shape) return false;
  if (!left.isExact || !right.isExact || left.shape === "set") return undefined;
  if (left.items.length !== right.items.length) return false;
  const share = allowance / Math.max(left.items.length, 2);
  if (share < 1) return undefined;
  const results = left.items.map((item, index) => equals(item, right.items[index] as Value, share));
  if (results.includes(false)) return false;
  return results.includes(undefined) ? undefined : true;
}

/** Negative, zero or positive, as for sorting. */
export function orderOf(left: Value, right: Value): number | undefined {
  if (typeof left === "string" && typeof right === "string") return left < right ? -1 : Number(left > right);
  if (isNumeric(left) && isNumeric(right)) return Number(left) - Number(right);
  if (is(left, "path") && is(right, "path")) return orderOf(left.text, right.text);
  if (!is(left, "list") || !is(right, "list") || !left.isExact || !right.isExact || left.shape === "set")
    return undefined;
  for (let index = 0; index < Math.min(left.items.length, right.items.length); index++) {
    const [a, b] = [left.items[index] as Value, right.items[index] as Value];
    const order = is(a, "list") ? undefined : orderOf(a, b);
    if (order !== 0) return order;
  }
  return left.items.length - right.items.length;
}

function isNumeric(value: Value): value is number | boolean {
  return typeof value === "number" || typeof value === "boolean";
}

export function contains(m: Machine, container: Value, item: Value): Truth {
  if (typeof container === "string") return typeof item === "string" ? container.includes(item) : undefined;
  if (is(container, "table")) return hasKey(m, container, item);
  if (!is(container, "list")) return undefined;
  let truth: Truth = false;
  for (const member of container.items) {
    const isEqual = typeof member === "string" && typeof item === "string" ? member === item : equals(member, item);
    if (isEqual === true) return container.isExact ? true : undefined;
    if (isEqual === undefined) truth = undefined;
  }
  return truth;
}

export function hasKey(m: Machine, table: Table, item: Value): Truth {
  const key = keyOf(item);
  if (key === undefined || table.isStale) return undefined;
  const slot = table.entries.get(key);
  if (slot === undefined)
    return table.isOpen || (table === m.sysModules && m.mayBeImported.has(key)) ? undefined : false;
  return slot instanceof Maybe || (table === m.sysModules && is(slot, "module") && !slot.isCertain) ? undefined : true;
}

export function binary(m: Machine, op: BinaryOperator, left: Value, right: Value): Value {
  const result = knownBinary(m, op, left, right);
  if (result !== undefined) return result;
  if (right === 0 && typeof left === "number" && ["/", "//", "%"].includes(op)) {
    raiseIfCaught(m, "ZeroDivisionError");
    noteFatal(m, "ZeroDivisionError");
  }
  m.mayRaise("anybody");
  if (is(left, "instance")) escape(m, left);
  if (is(right, "instance")) escape(m, right);
  return SOMETHING;
}

function knownBinary(m: Machine, op: BinaryOperator, left: Value, right: Value): Value | undefined {
  if (isNumeric(left) && isNumeric(right)) return arithmetic(op, left, right);
  if (op === "/" && (is(left, "path") || is(right, "path"))) return joinPath(m, [left, right]);
  if (typeof left === "string") {
    if (op === "%") return formatWithPercent(m, left, right);
    if (op === "+" && typeof right === "string") return boundedText(left.length + right.length, () => left + right);
    if (op === "*" && typeof right === "number")
      return boundedText(left.length * right, () => left.repeat(Math.max(right, 0)));
    return undefined;
  }
  if (op === "*" && isNumeric(left) && !isNumeric(right)) return knownBinary(m, op, right, left);
  if (op === "*" && is(left, "list") && left.isExact && left.shape !== "set" && isNumeric(right))
    return repeat(left, Number(right));
  if (op === "+" && (is(left, "list") || is(right, "list"))) return concatenate(left, right);
  return is(left, "list") && is(right, "list") && left.shape === "set" ? combineSets(m, op, left, right) : undefined;
}

function repeat({ shape, items }: List, times: number): Value | undefined {
  if (Math.max(items.length, 1) * times > LIMITS.rangeLength) return undefined;
  return new List(shape, Array.from({ length: times }, () => items).flat());
}

function boundedText(length: number, make: () => string): Value {
  return length > LIMITS.valueSize ? SOMETHING : make();
}

function arithmetic(op: BinaryOperator, left: number | boolean, right: number | boolean): Value | undefined {
  const result = ARITHMETIC[op]?.(Number(left), Number(right));
  if (result === undefined || !Number.isSafeInteger(result)) return undefined;
  const staysBoolean = typeof left === "boolean" && typeof right === "boolean" && "|&^".includes(op);
  return staysBoolean ? result === 1 : result;
}

const ARITHMETIC: Partial<Record<BinaryOperator, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "//": (a, b) => Math.floor(a / b),
  "%": (a, b) => ((a % b) + b) % b,
  "**": (a, b) => (b < 0 ? NaN : a ** b),
  "<<": (a, b) => a * 2 ** b,
  ">>": (a, b) => Math.floor(a / 2 ** b),
  "|": (a, b) => Number(BigInt(a) | BigInt(b)),
  "&": (a, b) => Number(BigInt(a) & BigInt(b)),
  "^": (a, b) => Number(BigInt(a) ^ BigInt(b)),
};

/** Keeps what is known of either side, since that may be most of an `__all__` or of sys.path. */
function concatenate(left: Value, right: Value): Value | undefined {
  if (![left, right].every((side) => is(side, "list") || is(side, "unknown"))) return undefined;
  const items = (is(left, "list") ? left.items : [left]).concat(is(right, "list") ? right.items : [right]);
  if (items.length > LIMITS.valueSize) return undefined;
  const sum = new List(is(left, "list") ? left.shape : (right as List).shape, items);
  sum.isExact = [left, right].every((side) => is(side, "list") && side.isExact);
  // Repeats say nothing in such a list, and in a loop they would double at each round.
  if (!sum.isExact) sum.items = [...new Set(items)];
  return sum;
}

export function combineSets(m: Machine, op: BinaryOperator, left: List, right: List): Value | undefined {
  if (op === "|") return setOf([...left.items, ...right.items], left.isExact && right.isExact);
  if (op !== "-" && op !== "&") return undefined;
  const memberships = left.items.map((item) => contains(m, right, item));
  const kept = left.items.filter((_, index) => memberships[index] !== (op === "-"));
  return setOf(kept, left.isExact && !memberships.includes(undefined));
}

export function setOf(items: readonly Value[], isExact: boolean): List {
  const members = new Map<string | Value, Value>();
  const set = new List("set", []);
  set.isExact = isExact;
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) set.isExact = false;
    members.set(key ?? item, item);
  }
  set.items = [...members.values()];
  return set;
}
