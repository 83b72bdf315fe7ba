/** Following every arm of a branch that cannot be decided, and merging what they leave behind. */
import type { Machine } from "../machine.js";
import { asRaised, type Raised } from "../raised.js";
import type { Change, ListState } from "../values/heap.js";
import {
  inexactList,
  is,
  type List,
  Maybe,
  peek,
  type Slot,
  SOMETHING,
  STDLIB_RESULT,
  type Table,
  UNKNOWN,
  type Value,
} from "../values/values.js";
import { escape } from "./escape.js";
import type { Truth } from "./operators.js";

/** The ways in which code may end, as bits: several can be set after an undecided branch. Raising is a throw. */
export type Flow = number;
export const NORMAL = 1;
export const RETURN = 2;
export const BREAK = 4;
export const CONTINUE = 8;

interface Arm {
  readonly flow: Flow;
  readonly raised: Raised | null;
  /** What it wrote. Most arms write nothing, and a Map is dear. */
  slots: Map<Table, Map<string, Slot | undefined>> | null;
  lists: Map<List, ListState> | null;
}

/** The arm that does nothing. */
export const skip = (): Flow => NORMAL;
const SKIPPED: Arm = { flow: NORMAL, raised: null, slots: null, lists: null };

/** Runs each arm from the same state. Throws only if all of them raise. */
export function explore(m: Machine, actions: readonly (() => Flow)[]): Flow {
  const start = m.heap.log.length;
  const arms: Arm[] = [];
  const raised: Raised[] = [];
  let flow = 0;
  let hasWritten = false;
  for (const action of actions) {
    const arm = action === skip ? SKIPPED : runArm(m, action);
    arms.push(arm);
    if (arm.raised !== null) raised.push(arm.raised);
    flow |= arm.flow;
    hasWritten ||= arm.slots !== null || arm.lists !== null;
  }
  if (m.activity.raisePoint > start) m.activity.raisePoint = start;
  const thrown = raised.length === arms.length ? representative(m, raised) : null;
  for (const exception of raised) if (exception !== thrown) m.postpone(exception);
  if (hasWritten) merge(m, arms);
  if (thrown !== null) throw thrown;
  return flow;
}

/** Runs code that may not run at all. */
export function perhaps(m: Machine, action: () => void): void {
  explore(m, [() => (action(), NORMAL), skip]);
}

/** A test that is reached only if an earlier, undecided one allows it. */
export function testPerhaps(m: Machine, test: () => Truth): Truth {
  let truth: Truth;
  perhaps(m, () => (truth = test()));
  return truth;
}

/** The value of whichever of these expressions is evaluated. */
export function exploreValues(m: Machine, actions: readonly (() => Value)[]): Value {
  const values: Value[] = [];
  explore(
    m,
    actions.map((action) => () => (values.push(action()), NORMAL)),
  );
  return values.reduce((first, second) => join(m, first, second));
}

function runArm(m: Machine, action: () => Flow): Arm {
  const recording = m.heap.record();
  let flow = 0;
  let raised: Raised | null = null;
  m.uncertainty++;
  try {
    flow = action();
  } catch (thrown) {
    raised = asRaised(thrown);
  } finally {
    m.uncertainty--;
  }
  const arm: Arm = { flow, raised, slots: null, lists: null };
  for (let index = recording.start; index < m.heap.log.length; index++) capture(arm, m.heap.log[index] as Change);
  m.heap.undo(recording);
  return arm;
}

function capture(arm: Arm, change: Change): void {
  if (change.table === null) {
    (arm.lists ??= new Map()).set(change.list, { items: change.list.items, isExact: change.list.isExact });
    return;
  }
  const slots = (arm.slots ??= new Map<Table, Map<string, Slot | undefined>>());
  let written = slots.get(change.table);
  if (written === undefined) slots.set(change.table, (written = new Map()));
  written.set(change.key, change.table.entries.get(change.key));
}

/**
 * Every arm raises. An arm that only guards, by raising or exiting with an error, takes nothing from the certainty of
 * an import failure in another: the program fails either way.
 */
function representative(m: Machine, raised: readonly Raised[]): Raised {
  const failures = raised.filter(({ standing }) => standing === "import");
  const [first = raised.find(({ standing }) => standing === "exit") ?? (raised[0] as Raised)] = failures;
  const differs = ({ failure }: Raised): boolean =>
    failure.type !== first.failure.type || failure.message !== first.failure.message;
  if (failures.some(differs)) {
    first.doubt ??= { kind: "condition", what: "a condition that only running can decide", site: m.here() };
  }
  return first;
}

/** What several arms wrote is merged when the first of them comes up. */
function merge(m: Machine, arms: readonly Arm[]): void {
  for (let index = 0; index < arms.length; index++) {
    const { slots, lists } = arms[index] as Arm;
    slots?.forEach((written, table) => {
      for (const key of written.keys()) {
        if (index === 0 || firstWriter(arms, table, key) === index) mergeSlot(m, arms, table, key);
      }
    });
    lists?.forEach((_, list) => {
      if (arms.findIndex((arm) => arm.lists?.has(list)) < index) return;
      const states = arms.flatMap((arm) => arm.lists?.get(list) ?? (arm.raised === null ? list : []));
      m.heap.replace(list, states.reduce(joinListStates));
    });
  }
}

function firstWriter(arms: readonly Arm[], table: Table, key: string): number {
  return arms.findIndex(({ slots }) => slots?.get(table)?.has(key));
}

/** An arm that raises counts only for what it wrote, and one that returns has no more use for the locals. */
function mergeSlot(m: Machine, arms: readonly Arm[], table: Table, key: string): void {
  const isLocal = table === m.frame.locals && m.frame.kind === "function";
  const slots: (Slot | undefined)[] = [];
  for (const arm of arms) {
    const written = arm.slots?.get(table);
    if (isLocal && arm.flow === RETURN) continue;
    if (written?.has(key)) slots.push(written.get(key));
    else if (arm.raised === null) slots.push(table.entries.get(key));
  }
  // A closure that an arm returned still needs its variables.
  if (slots.length === 0)
    slots.push(...arms.flatMap((arm) => (arm.slots?.get(table)?.has(key) ? [arm.slots.get(table)?.get(key)] : [])));
  const merged = slots.reduce((first, second) => joinSlots(m, first, second));
  m.heap.set(table, key, merged);
}

/** From here on, the writes logged since `start` may or may not have happened. */
export function weaken(m: Machine, changes: readonly Change[]): void {
  for (const change of changes) {
    if (change.table === null) m.heap.replace(change.list, joinListStates(change.list, change.before));
    else m.heap.set(change.table, change.key, joinSlots(m, change.table.entries.get(change.key), change.before));
  }
}

function joinSlots(m: Machine, first: Slot | undefined, second: Slot | undefined): Slot | undefined {
  if (first === second) return first;
  const a = peek(first);
  const b = peek(second);
  if (a === undefined || b === undefined) return new Maybe((a === undefined ? b : a) as Value);
  const value = join(m, a, b);
  return first instanceof Maybe || second instanceof Maybe ? new Maybe(value) : value;
}

export function join(m: Machine, first: Value, second: Value): Value {
  if (first === second) return first;
  if (is(first, "list") && is(second, "list") && first.shape === second.shape) {
    const union = inexactList(first.shape, joinListStates(first, second).items.slice());
    escape(m, first);
    escape(m, second);
    return union;
  }
  if (is(first, "path") && is(second, "path") && first.text === second.text) return first;
  escape(m, first);
  escape(m, second);
  if (is(first, "unknown") && is(second, "unknown") && first.isFromStdlib && second.isFromStdlib) return STDLIB_RESULT;
  return mayBeNone(first) || mayBeNone(second) ? UNKNOWN : SOMETHING;
}

function mayBeNone(value: Value): boolean {
  return value === null || (is(value, "unknown") && value.mayBeNone);
}

function joinListStates(first: ListState, second: ListState): ListState {
  const [longer, shorter] = first.items.length >= second.items.length ? [first, second] : [second, first];
  const isSame =
    longer.items.length === shorter.items.length && longer.items.every((item, at) => item === shorter.items[at]);
  if (isSame) return { items: longer.items.slice(), isExact: first.isExact && second.isExact };
  return { items: [...new Set([...longer.items, ...shorter.items])], isExact: false };
}
