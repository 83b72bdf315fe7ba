/** Loops are unrolled over what is known, and otherwise run on unknown values until they have nothing more to show. */
import type { Comprehension, For, Loop, While } from "../../syntax/ast.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { is, Suspended, Table, UNKNOWN, type Value } from "../values/values.js";
import { assign } from "./assignment.js";
import { BREAK, CONTINUE, explore, NORMAL, perhaps, RETURN, skip, type Flow } from "./branches.js";
import { escape } from "./escape.js";
import { evaluate, evaluateTest } from "./expressions.js";
import { getItem, listFrom, type Members, membersOf, setEntry } from "./items.js";
import { setOf } from "./operators.js";
import { executeBlock } from "./statements.js";
import { tupleOf } from "../values/values.js";

const GOES_ON = NORMAL | CONTINUE;

export function executeFor(m: Machine, node: For): Flow {
  const round = (item: Value): Flow => {
    assign(m, node.target, item);
    return executeBlock(m, node.body);
  };
  return finish(m, node, iterate(m, membersOf(m, evaluate(m, node.iter)), round));
}

export function executeWhile(m: Machine, node: While): Flow {
  const limit = m.steps + roundsAllowed(m);
  let flow = 0;
  let truth = evaluateTest(m, node.test);
  while (truth === true && m.steps++ < limit) {
    flow = executeBlock(m, node.body);
    if ((flow & GOES_ON) === 0) return finish(m, node, flow);
    if ((flow & ~GOES_ON) !== 0) break;
    truth = evaluateTest(m, node.test);
  }
  if (truth === false) return finish(m, node, NORMAL);
  const exits = flow | repeatOnUnknowns(m, () => (evaluateTest(m, node.test), executeBlock(m, node.body)));
  const isEndless = node.test.kind === "Constant" && (exits & ~GOES_ON) !== 0;
  return finish(m, node, isEndless ? exits & ~GOES_ON : exits | NORMAL);
}

/** `flow` has NORMAL where the loop may run out, and BREAK where it may be left. */
function finish(m: Machine, { orelse }: For | While, flow: Flow): Flow {
  const otherwise = (flow & RETURN) | (flow & BREAK ? NORMAL : 0);
  if ((flow & GOES_ON) === 0) return otherwise;
  if (otherwise === 0) return executeBlock(m, orelse);
  return orelse.length === 0 ? otherwise | NORMAL : explore(m, [() => executeBlock(m, orelse), () => otherwise]);
}

function roundsAllowed(m: Machine): number {
  if (m.steps > m.stepLimit) return 0;
  const { callDepth, deadline } = m.activity;
  return callDepth === 0 ? LIMITS.importantCallSteps : Math.max(deadline - m.steps, 0) + 50;
}

function iterate(m: Machine, members: Members, round: (item: Value) => Flow): Flow {
  const items = members.items.slice();
  const limit = m.steps + roundsAllowed(m);
  let isCertain = members.isExact;
  let exits = 0;
  for (let index = 0; index < items.length; index++) {
    const item = items[index] as Value;
    if (index >= LIMITS.loopRounds || m.steps++ >= limit) {
      for (const skipped of items.slice(index)) escape(m, skipped);
      return NORMAL | exits | repeatOnUnknowns(m, () => round(UNKNOWN));
    }
    let flow: Flow;
    if (isCertain) flow = round(item);
    else if (!members.isExact && standsForMany(item)) flow = NORMAL | repeatOnUnknowns(m, () => round(item));
    else flow = explore(m, [() => round(item), skip]);
    exits |= flow & ~GOES_ON;
    if ((flow & GOES_ON) === 0) return exits;
    isCertain &&= exits === 0;
  }
  return NORMAL | exits;
}

function standsForMany(item: Value): boolean {
  return is(item, "unknown") || (is(item, "list") && is(item.items[0], "unknown"));
}

/** The first pass makes unknown whatever the body changes; the second sees what later rounds would. */
function repeatOnUnknowns(m: Machine, round: () => Flow): Flow {
  const before = m.steps;
  const flow = explore(m, [round, skip]);
  const isCheap = m.steps - before < LIMITS.libraryCallSteps && m.steps < m.stepLimit;
  return isCheap ? flow | explore(m, [round, skip]) : flow;
}

export function forEachMember(m: Machine, members: Members, visit: (item: Value) => void): void {
  iterate(m, members, (item) => (visit(item), NORMAL));
}

export function evaluateComprehension(m: Machine, node: Comprehension): Value {
  const source = evaluate(m, (node.loops[0] as Loop).iter);
  const frame = m.frame.nested("inline", new Table());
  const generator = new Suspended(
    "generator",
    (emit) => {
      frame.at = node;
      const produce = (): boolean => {
        const element = evaluate(m, node.element);
        return emit(node.value === null ? element : tupleOf([element, evaluate(m, node.value)]));
      };
      m.within(frame, () => runLoops(m, node.loops, source, produce));
      return null;
    },
    [source],
  );
  if (node.shape === "generator") return generator;
  const members = membersOf(m, generator);
  if (node.shape === "dict") return tableFromPairs(m, members);
  return node.shape === "set" ? setOf(members.items, members.isExact) : listFrom("list", members);
}

function runLoops(m: Machine, [loop, ...inner]: readonly Loop[], source: Value, produce: () => boolean): Flow {
  const { target, conditions } = loop as Loop;
  const proceed = (from: number): Flow => {
    for (let index = from; index < conditions.length; index++) {
      const truth = evaluateTest(m, conditions[index] as Loop["iter"]);
      if (truth === false) return NORMAL;
      if (truth === undefined) return explore(m, [() => proceed(index + 1), skip]);
    }
    if (inner[0] !== undefined) return runLoops(m, inner, evaluate(m, inner[0].iter), produce);
    return produce() ? NORMAL : BREAK;
  };
  return iterate(m, membersOf(m, source), (item) => (assign(m, target, item), proceed(0)));
}

export function tableFromPairs(m: Machine, pairs: Members, table: Table = new Table()): Table {
  for (const pair of pairs.items) {
    const add = (): void => setEntry(m, table, getItem(m, pair, 0), getItem(m, pair, 1));
    if (pairs.isExact) add();
    else perhaps(m, add);
  }
  return table;
}
