import { exploreValues, perhaps } from "../evaluate/branches.js";
import { escape } from "../evaluate/escape.js";
import { raiseIfCaught } from "../evaluate/handlers.js";
import { entriesOf, getItem, listFrom, membersOf, readEntry, setEntry } from "../evaluate/items.js";
import { tableFromPairs } from "../evaluate/loops.js";
import { fromTruth, hasKey, setOf } from "../evaluate/operators.js";
import type { Machine } from "../machine.js";
import { keyValue } from "../values/keys.js";
import { is, Maybe, type Model, peek, Table, tupleOf, UNKNOWN, type Value } from "../values/values.js";
import type { Models } from "./model.js";

type Method = (
  m: Machine,
  self: Table,
  args: readonly Value[],
  keywords: ReadonlyMap<string, Value>,
) => Value | undefined;

function method(body: Method): Model {
  return (m, [self, ...args], keywords) => (is(self, "table") ? body(m, self, args, keywords) : undefined);
}

/** `dict.update`. */
export function updateTable(m: Machine, table: Table, source: Value): void {
  if (!is(source, "table")) {
    tableFromPairs(m, membersOf(m, source), table);
    return;
  }
  for (const [key, slot] of [...source.entries]) {
    const copy = (): void => setEntry(m, table, keyValue(source, key), source.isStale ? UNKNOWN : peek(slot));
    if (slot instanceof Maybe) perhaps(m, copy);
    else copy();
  }
  m.steps += source.entries.size >> 4;
  if (!source.isOpen) return;
  // What we have seen of the source is more likely its value than something that we have not.
  if (table.role === "data" && !source.isStale) table.isOpen = true;
  else setEntry(m, table, UNKNOWN, UNKNOWN);
}

function update(m: Machine, self: Table, [source]: readonly Value[], keywords: ReadonlyMap<string, Value>): Table {
  if (source !== undefined) updateTable(m, self, source);
  for (const [key, value] of keywords) setEntry(m, self, key, value);
  return self;
}

/** `present` where the key is there, `absent` where it is not, and both where that can't be known. */
function byPresence(m: Machine, self: Table, key: Value, present: () => Value, absent: () => Value): Value {
  const isThere = hasKey(m, self, key);
  if (isThere === undefined) return exploreValues(m, [present, absent]);
  return isThere ? present() : absent();
}

export const createDict: Model = (m, args, keywords) => update(m, new Table(), args, keywords);

export const dictFromKeys: Model = (m, [keys = UNKNOWN, value = null]) => {
  const { items, isExact } = membersOf(m, keys);
  return tableFromPairs(m, { items: items.map((key) => tupleOf([key, value])), isExact });
};

const contains = method((m, self, [key = UNKNOWN]) => fromTruth(hasKey(m, self, key)));

export const DICT_METHODS: Models = {
  get: method((m, self, [key = UNKNOWN, given], keywords) => {
    const fallback = given ?? keywords.get("default") ?? null;
    return byPresence(
      m,
      self,
      key,
      () => readEntry(m, self, key),
      () => fallback,
    );
  }),
  setdefault: method((m, self, [key = UNKNOWN, value = null]) =>
    byPresence(
      m,
      self,
      key,
      () => readEntry(m, self, key),
      () => (setEntry(m, self, key, value), value),
    ),
  ),
  pop: method((m, self, [key = UNKNOWN, fallback]) => {
    const take = (): Value => {
      const value = readEntry(m, self, key);
      setEntry(m, self, key, undefined);
      return value;
    };
    return byPresence(m, self, key, take, () => (fallback === undefined ? raiseIfCaught(m, "KeyError") : fallback));
  }),
  update: method((m, self, args, keywords) => (update(m, self, args, keywords), null)),
  copy: method((m, self) => update(m, new Table(), [self], new Map())),
  clear: method((m, self) => {
    if (self.role !== "data") escape(m, self);
    else for (const key of [...self.entries.keys()]) m.heap.set(self, key, undefined);
    return null;
  }),
  keys: method((m, self) => {
    const { items, isExact } = membersOf(m, self);
    return setOf(items, isExact);
  }),
  values: method((m, self) =>
    listFrom(
      "list",
      entriesOf(m, self, (_, value) => value),
    ),
  ),
  items: method((m, self) =>
    listFrom(
      "list",
      entriesOf(m, self, (key, value) => tupleOf([key, value])),
    ),
  ),
  has_key: contains,
  __contains__: contains,
  __getitem__: method((m, self, [key = UNKNOWN]) => getItem(m, self, key)),
  __setitem__: method((m, self, [key = UNKNOWN, value = UNKNOWN]) => (setEntry(m, self, key, value), null)),
};
