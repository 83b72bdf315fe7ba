/** From a call's arguments to a function's locals. */
import type { Call, Parameter } from "../../syntax/ast.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import {
  type Arguments,
  type FunctionValue,
  inexactList,
  is,
  Maybe,
  NO_KEYWORDS,
  peek,
  Table,
  tupleOf,
  UNKNOWN,
  type Value,
} from "../values/values.js";
import { escape } from "./escape.js";
import { evaluate } from "./expressions.js";
import { membersOf } from "./items.js";

export function evaluateArguments(m: Machine, node: Call): Arguments {
  const values: Value[] = [];
  let isPartial = false;
  for (const argument of node.args) {
    if (argument.kind !== "Starred") {
      const value = evaluate(m, argument);
      if (isPartial) escape(m, value);
      else values.push(value);
      continue;
    }
    const { items, isExact } = membersOf(m, evaluate(m, argument.value));
    isPartial ||= !isExact || items.length >= LIMITS.loopRounds;
    if (isPartial) for (const item of items.slice()) escape(m, item);
    else values.push(...items);
  }
  if (node.keywords.length === 0) return { positional: values, keywords: NO_KEYWORDS, isPartial };
  const keywords = new Map<string, Value>();
  for (const { name, value } of node.keywords) {
    if (name !== null) keywords.set(name, evaluate(m, value));
    else if (!spreadKeywords(m, evaluate(m, value), keywords)) isPartial = true;
  }
  return { positional: values, keywords, isPartial };
}

/** `**value`. Gives whether all of it is known. */
function spreadKeywords(m: Machine, value: Value, keywords: Map<string, Value>): boolean {
  if (!is(value, "table") || value.isStale) {
    escape(m, value);
    return false;
  }
  let isWhole = !value.isOpen;
  for (const [key, slot] of value.entries) {
    if (slot instanceof Maybe) {
      escape(m, slot.value);
      isWhole = false;
    } else keywords.set(key, peek(slot) as Value);
  }
  return isWhole;
}

export function withReceiver(receiver: Value, { positional, keywords, isPartial }: Arguments): Arguments {
  return { positional: [receiver, ...positional], keywords, isPartial };
}

/** Null where the arguments do not fit, which more likely shows a decorator that we misread than a TypeError. */
export function bindArguments(fn: FunctionValue, { positional, keywords, isPartial }: Arguments): Table | null {
  const locals = new Table();
  const spareKeywords = keywords.size === 0 ? null : new Map(keywords);
  let used = 0;
  let rest: Table | null = null;
  const { parameters } = fn.node;
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index] as Parameter;
    let value: Value | undefined;
    if (parameter.role === "kwargs") value = rest = new Table();
    else if (parameter.role === "args") {
      const spare = positional.slice(used);
      used = positional.length;
      value = isPartial ? inexactList("tuple", [...spare, UNKNOWN]) : tupleOf(spare);
    } else if (parameter.role === "positional" && used < positional.length) value = positional[used++];
    else value = takeKeyword(spareKeywords, parameter);
    if (value === undefined) value = isPartial ? UNKNOWN : fn.defaults?.[index];
    if (value === undefined) return null;
    locals.entries.set(parameter.name, value);
  }
  if (used < positional.length || (rest === null && spareKeywords?.size)) return null;
  if (spareKeywords !== null) for (const [name, value] of spareKeywords) rest?.entries.set(name, value);
  if (rest !== null) rest.isOpen = isPartial;
  return locals;
}

function takeKeyword(keywords: Map<string, Value> | null, { name }: Parameter): Value | undefined {
  const value = keywords?.get(name);
  keywords?.delete(name);
  return value;
}
