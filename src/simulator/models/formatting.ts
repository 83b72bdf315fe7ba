/** `str`, `repr`, `%` and `str.format`. Undefined means that the text can't be known. */
import { attributeValue, findMember } from "../evaluate/attributes.js";
import { call } from "../evaluate/calls.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { quote } from "../messages.js";
import { type Instance, is, isPrimitive, peek, positional, SOMETHING, type Value } from "../values/values.js";
import { fieldOf, isBuiltinInstance } from "./model.js";

export function toText(m: Machine, value: Value | undefined): string | undefined {
  if (typeof value === "string") return value;
  if (is(value, "path")) return value.text;
  return isBuiltinInstance(m, value, "BaseException") ? exceptionText(m, value) : toRepr(m, value);
}

export function toRepr(m: Machine, value: Value | undefined): string | undefined {
  if (typeof value === "string") return quote(value);
  if (typeof value === "number") return String(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null) return "None";
  if (!is(value, "list") || !value.isExact || value.shape === "set" || value.fields !== null) return undefined;
  if (!value.items.every(isPrimitive) || value.items.length > LIMITS.loopRounds) return undefined;
  const text = joinBounded(
    value.items.map((item) => toRepr(m, item)),
    ", ",
  );
  if (text === undefined) return undefined;
  return value.shape === "list" ? `[${text}]` : `(${text}${value.items.length === 1 ? "," : ""})`;
}

function exceptionText(m: Machine, exception: Instance): string | undefined {
  const own = findMember(exception.type, "__str__");
  if (own !== undefined) {
    const text = call(m, own, positional(exception));
    return typeof text === "string" ? text : undefined;
  }
  const args = fieldOf(exception, "args");
  if (!is(args, "list") || !args.isExact || args.items[0] === "") return undefined;
  const [first] = args.items;
  if (args.items.length !== 1) return args.items.length === 0 ? "" : toRepr(m, args);
  if (first === exception) return undefined;
  return isBuiltinInstance(m, exception, "KeyError") ? toRepr(m, first) : toText(m, first);
}

export function joinBounded(pieces: readonly (string | undefined)[], separator: string): string | undefined {
  let length = 0;
  for (const piece of pieces) length += piece === undefined ? Infinity : piece.length + separator.length;
  return length > LIMITS.valueSize ? undefined : pieces.join(separator);
}

/** Replaces each match of a pattern that has exactly one group. */
function substitute(template: string, pattern: RegExp, fill: (match: string) => string | undefined): Value {
  const pieces = template.split(pattern).map((piece, index) => (index % 2 === 0 ? piece : fill(piece)));
  return joinBounded(pieces, "") ?? SOMETHING;
}

export function formatWithPercent(m: Machine, template: string, operand: Value): Value {
  const isTuple = is(operand, "list") && operand.shape === "tuple";
  if (isTuple && !operand.isExact) return SOMETHING;
  const values = isTuple ? operand.items : [operand];
  let next = 0;
  return substitute(template, /(%(?:\(\w+\))?.?)/, (field) => {
    if (field === "%%") return "%";
    const key = field[1] === "(" ? field.slice(2, -2) : null;
    const named = key !== null && is(operand, "table") && !operand.isStale ? peek(operand.entries.get(key)) : undefined;
    const value = key === null ? values[next++] : named;
    if (field.endsWith("s")) return toText(m, value);
    return field.endsWith("r") || (/[di]$/.test(field) && typeof value === "number") ? toRepr(m, value) : undefined;
  });
}

export function formatWithBraces(
  m: Machine,
  template: string,
  args: readonly Value[],
  keywords: ReadonlyMap<string, Value>,
): Value {
  let next = 0;
  return substitute(template, /(\{\{|\}\}|\{[^{}]*\}?)/, (field) => {
    if (field === "{{" || field === "}}") return field[0];
    const [, key, attribute, conversion] = /^\{(\w*)(?:\.(\w+))?(?:!([rs]))?\}$/.exec(field) ?? [];
    if (key === undefined) return undefined;
    let value = /^\d*$/.test(key) ? args[key === "" ? next++ : Number(key)] : keywords.get(key);
    if (value !== undefined && attribute !== undefined) value = attributeValue(m, value, attribute);
    return conversion === "r" ? toRepr(m, value) : toText(m, value);
  });
}
