/** The built-in functions that walk an iterable. */
import { explore, exploreValues, NORMAL, skip } from "../evaluate/branches.js";
import { call } from "../evaluate/calls.js";
import { escape } from "../evaluate/escape.js";
import { raiseIfCaught } from "../evaluate/handlers.js";
import { drive, listFrom, type Members, membersOf } from "../evaluate/items.js";
import { forEachMember } from "../evaluate/loops.js";
import { fromTruth, setOf, type Truth, truthOf } from "../evaluate/operators.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import {
  inexactList,
  is,
  listOf,
  type Model,
  positional,
  SOMETHING,
  Suspended,
  tupleOf,
  UNKNOWN,
  type Value,
} from "../values/values.js";
import { sortMembers } from "./lists.js";
import { argument, type Models } from "./model.js";

const EMPTY: Members = { items: [], isExact: true };

function collecting(make: (members: Members, keywords: ReadonlyMap<string, Value>) => Value): Model {
  return (m, [source], keywords) => make(source === undefined ? EMPTY : membersOf(m, source), keywords);
}

/** Visits the items in turn, without running more of a generator than Python would. */
function scan(m: Machine, source: Value, visit: (item: Value, isCertain: boolean) => boolean): void {
  if (is(source, "suspended") && source.flavour === "generator") return drive(m, source, visit);
  const { items, isExact } = membersOf(m, source);
  items.every((item) => visit(item, isExact));
}

function quantifier(decisive: boolean): Model {
  return (m, [source = UNKNOWN]) => {
    let result: Truth = !decisive;
    scan(m, source, (item, isCertain) => {
      const truth = truthOf(item);
      if (truth !== !decisive) result = truth === decisive && isCertain ? decisive : undefined;
      return result !== decisive;
    });
    return fromTruth(result);
  };
}

const next: Model = (m, [source = UNKNOWN, fallback]) => {
  if (!is(source, "suspended")) return undefined;
  const options: (() => Value)[] = [];
  let isFound = false;
  scan(m, source, (item, isCertain) => {
    options.push(() => item);
    isFound = isCertain;
    return !isCertain;
  });
  if (!isFound) options.push(() => (fallback === undefined ? raiseIfCaught(m, "StopIteration") : fallback));
  return options.length === 1 ? options[0]?.() : exploreValues(m, options);
};

/** An iterator that gives each item of `source` to `step`. */
function lazily(
  m: Machine,
  source: Value,
  captured: Value[],
  step: (item: Value, emit: (value: Value) => void) => void,
): Value {
  const run = (emit: (value: Value) => void): Value => {
    forEachMember(m, membersOf(m, source), (item) => step(item, emit));
    return null;
  };
  const iterator = new Suspended("generator", run, [source, ...captured]);
  return m.isPython2 ? listFrom("list", membersOf(m, iterator)) : iterator;
}

const range: Model = (_, args) => {
  const [start, stop, step = 1] = args.length === 1 ? [0, ...args] : args;
  if (typeof start !== "number" || typeof stop !== "number" || typeof step !== "number")
    return inexactList("list", [SOMETHING]);
  const length = Math.max(0, Math.ceil((stop - start) / step));
  // Long ranges are arithmetic, which no import depends on.
  if (!(length <= LIMITS.rangeLength)) return inexactList("list", [SOMETHING]);
  return listOf(Array.from({ length }, (_, index) => start + index * step));
};

export function chain(m: Machine, sources: Members): Value {
  const all = sources.items.map((source) => membersOf(m, source));
  if (all.reduce((sum, { items }) => sum + items.length, 0) > LIMITS.valueSize) return SOMETHING;
  return listFrom("list", {
    items: all.flatMap(({ items }) => items),
    isExact: sources.isExact && all.every(({ isExact }) => isExact),
  });
}

export const createSet = collecting(({ items, isExact }) => setOf(items, isExact));
export const createList = collecting((members) => listFrom("list", members));
export const createTuple = collecting((members) => listFrom("tuple", members));

export const ITERATION_FUNCTIONS: Models = {
  any: quantifier(true),
  all: quantifier(false),
  next,
  range,
  xrange: range,
  sorted: collecting((members, keywords) => listFrom("list", sortMembers(members, keywords))),
  reversed: collecting(({ items, isExact }) => listFrom("list", { items: items.toReversed(), isExact })),
  iter: (m, [source = UNKNOWN, sentinel]) => {
    if (is(source, "suspended")) return source;
    return sentinel === undefined && !m.isPython2 ? lazily(m, source, [], (item, emit) => emit(item)) : undefined;
  },
  enumerate: (m, args, keywords) => {
    const start = argument(args, keywords, 1, "start") ?? 0;
    const { items, isExact } = membersOf(m, args[0] ?? UNKNOWN);
    const count = (index: number): Value => (isExact && typeof start === "number" ? start + index : SOMETHING);
    return listFrom("list", { items: items.map((item, index) => tupleOf([count(index), item])), isExact });
  },
  zip: (m, args) => {
    const all = args.map((source) => membersOf(m, source));
    if (all.length === 0 || !all.every(({ isExact }) => isExact)) {
      for (const { items } of all) for (const item of items) escape(m, item);
      return SOMETHING;
    }
    const length = Math.min(...all.map(({ items }) => items.length));
    return listOf(Array.from({ length }, (_, index) => tupleOf(all.map(({ items }) => items[index] as Value))));
  },
  map: (m, [fn = UNKNOWN, source = UNKNOWN, ...more]) =>
    more.length > 0 ? undefined : lazily(m, source, [fn], (item, emit) => emit(call(m, fn, positional(item)))),
  filter: (m, [fn = UNKNOWN, source = UNKNOWN]) =>
    lazily(m, source, [fn], (item, emit) => {
      const truth = truthOf(fn === null ? item : call(m, fn, positional(item)));
      if (truth === undefined) explore(m, [() => (emit(item), NORMAL), skip]);
      else if (truth) emit(item);
    }),
};
