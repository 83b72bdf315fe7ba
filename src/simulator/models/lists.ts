/** The methods of lists, tuples and sets. */
import { escape } from "../evaluate/escape.js";
import { raiseIfCaught } from "../evaluate/handlers.js";
import { addToList, clamp, listFrom, type Members, membersOf, spliceList } from "../evaluate/items.js";
import { combineSets, contains, equals, fromTruth, orderOf, setOf } from "../evaluate/operators.js";
import type { Machine } from "../machine.js";
import type { BinaryOperator } from "../../syntax/ast.js";
import { is, type List, type Model, SOMETHING, UNKNOWN, type Value } from "../values/values.js";
import type { Models } from "./model.js";

type Method = (
  m: Machine,
  self: List,
  args: readonly Value[],
  keywords: ReadonlyMap<string, Value>,
) => Value | undefined;

function method(body: Method): Model {
  return (m, [self, ...args], keywords) => (is(self, "list") ? body(m, self, args, keywords) : undefined);
}

function blur(m: Machine, list: List): null {
  m.heap.replace(list, { items: list.items.slice(), isExact: false });
  return null;
}

/** Where the first equal item is; -1 if there is none, undefined if that can't be known. */
function indexOf({ items, isExact }: List, wanted: Value): number | undefined {
  const index = items.findIndex((item) => equals(item, wanted) !== false);
  return index < 0 || (isExact && equals(items[index] as Value, wanted)) ? index : undefined;
}

function remove(m: Machine, self: List, item: Value, whenAbsent: () => Value): Value {
  const index = indexOf(self, item);
  if (index === -1) return whenAbsent();
  if (index === undefined) return blur(m, self);
  spliceList(m, self, index, 1, []);
  return null;
}

/** In Python's order; not exact where that order can't be known. */
export function sortMembers({ items, isExact }: Members, keywords: ReadonlyMap<string, Value>): Members {
  const reverse = keywords.get("reverse") ?? false;
  const isOrdered = !keywords.has("key") && items.every((item) => orderOf(item, items[0] as Value) !== undefined);
  if (!isOrdered || typeof reverse !== "boolean") return { items, isExact: isExact && items.length < 2 };
  const sorted = items.toSorted((first, second) => orderOf(first, second) ?? 0);
  return { items: reverse ? sorted.reverse() : sorted, isExact };
}

const clear = method((m, self) => (m.heap.replace(self, { items: [], isExact: !self.hasEscaped }), null));

export const LIST_METHODS: Models = {
  append: method((m, self, args) => (spliceList(m, self, self.items.length, 0, args), null)),
  extend: method((m, self, [more = UNKNOWN]) => (addToList(m, self, self.items.length, membersOf(m, more)), null)),
  insert: method((m, self, [index, item = UNKNOWN]) => {
    const { length } = self.items;
    const isKnown = typeof index === "number";
    addToList(m, self, isKnown ? clamp(index, length, 0, length) : 0, { items: [item], isExact: isKnown });
    return null;
  }),
  remove: method((m, self, [item = UNKNOWN]) => remove(m, self, item, () => raiseIfCaught(m, "ValueError"))),
  pop: method((m, self, [index = -1]) => {
    if (!self.isExact || typeof index !== "number") {
      for (const item of self.items) escape(m, item);
      blur(m, self);
      m.mayRaise("stdlib");
      return UNKNOWN;
    }
    const item = self.items.at(index);
    if (item === undefined) return raiseIfCaught(m, "IndexError");
    spliceList(m, self, index < 0 ? index + self.items.length : index, 1, []);
    return item;
  }),
  index: method((m, self, [item = UNKNOWN, ...range]) => {
    const index = range.length === 0 ? indexOf(self, item) : undefined;
    if (index === undefined) m.mayRaise("stdlib");
    return index === -1 ? raiseIfCaught(m, "ValueError") : (index ?? SOMETHING);
  }),
  count: method((m, self, [item = UNKNOWN]) => (contains(m, self, item) === false ? 0 : SOMETHING)),
  copy: method((_, self) => listFrom("list", self)),
  clear,
  reverse: method((m, self) => (m.heap.edit(self).reverse(), null)),
  sort: method((m, self, _, keywords) => {
    const { items, isExact } = sortMembers(self, keywords);
    m.heap.replace(self, { items: items.slice(), isExact });
    return null;
  }),
};

function combined(m: Machine, op: BinaryOperator, self: List, others: readonly Value[]): List {
  return others.reduce<List>(
    (result, other) => {
      const { items, isExact } = membersOf(m, other);
      return combineSets(m, op, result, setOf(items, isExact)) as List;
    },
    setOf(self.items, self.isExact),
  );
}

const combining = (op: BinaryOperator): Model => method((m, self, others) => combined(m, op, self, others));
const updating = (op: BinaryOperator): Model =>
  method((m, self, others) => (m.heap.replace(self, combined(m, op, self, others)), null));

export const SET_METHODS: Models = {
  add: method((m, self, [item = UNKNOWN]) => {
    const isThere = self.items.includes(item) && self.isExact;
    const isPlain = typeof item === "string" && !self.items.includes(item);
    if (!isThere)
      addToList(m, self, self.items.length, { items: [item], isExact: isPlain || contains(m, self, item) === false });
    return null;
  }),
  discard: method((m, self, [item = UNKNOWN]) => remove(m, self, item, () => null)),
  remove: method((m, self, [item = UNKNOWN]) => remove(m, self, item, () => raiseIfCaught(m, "KeyError"))),
  copy: combining("|"),
  union: combining("|"),
  difference: combining("-"),
  intersection: combining("&"),
  update: updating("|"),
  difference_update: updating("-"),
  intersection_update: updating("&"),
  clear,
  __contains__: method((m, self, [item = UNKNOWN]) => fromTruth(contains(m, self, item))),
};
