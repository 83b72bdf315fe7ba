import { is, isOpaque, type ObjectValue, type Table, type Value } from "./values.js";

const NOT_A_STRING = "\0";
const identities = new WeakMap<ObjectValue, number>();
let lastIdentity = 0;

/** A text that is equal for equal dict keys and set members; undefined where equality can't be known. */
export function keyOf(value: Value): string | undefined {
  if (typeof value === "string") return value;
  if (value === null) return `${NOT_A_STRING}None`;
  if (typeof value !== "object") return `${NOT_A_STRING}${Number(value)}`;
  if (isOpaque(value) || value.tag === "bound" || value.tag === "table") return undefined;
  if (value.tag === "path") return `${NOT_A_STRING}path:${value.text}`;
  if (value.tag === "list") {
    if (!value.isExact || value.shape !== "tuple" || value.items.some((item) => is(item, "list"))) return undefined;
    const parts = value.items.map(keyOf);
    return parts.includes(undefined) ? undefined : `${NOT_A_STRING}${JSON.stringify(parts)}`;
  }
  if (is(value, "instance") && hasOwnEquality(value.type.mro, value.type.hasUnknownBase)) return undefined;
  if (!identities.has(value)) identities.set(value, ++lastIdentity);
  return `${NOT_A_STRING}#${identities.get(value)}`;
}

function hasOwnEquality(mro: readonly { members: Table; isOpen: boolean }[], hasUnknownBase: boolean): boolean {
  return hasUnknownBase || mro.some((type) => type.isOpen || type.members.entries.has("__eq__"));
}

export function keyValue(table: Table, key: string): Value {
  return table.otherKeys?.has(key) ? (table.otherKeys.get(key) as Value) : key;
}

export function rememberKey(table: Table, key: string, value: Value): void {
  if (typeof value !== "string") (table.otherKeys ??= new Map()).set(key, value);
}
