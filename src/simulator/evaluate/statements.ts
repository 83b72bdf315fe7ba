import type { If, Match, MatchCase, Statement } from "../../syntax/ast.js";
import { executeImport, executeImportFrom } from "../imports/statements.js";
import type { Machine } from "../machine.js";
import { UNKNOWN, type Value } from "../values/values.js";
import { assign, augment } from "./assignment.js";
import { BREAK, CONTINUE, explore, join, NORMAL, RETURN, skip, testPerhaps, type Flow } from "./branches.js";
import { defineClass, defineFunction, evaluatesAnnotations } from "./definitions.js";
import { escape } from "./escape.js";
import { evaluate, evaluateTest } from "./expressions.js";
import { executeTry } from "./handlers.js";
import { executeFor, executeWhile } from "./loops.js";
import { bindName } from "./names.js";
import { equals, type Truth } from "./operators.js";
import { executeAssert, executeRaise } from "./raising.js";
import { executeWith } from "./with.js";

/** Each early exit that may happen nests the rest of its block one level deeper. */
const MOST_NESTED_EXITS = 40;

export function executeBlock(m: Machine, statements: readonly Statement[], from: number = 0): Flow {
  let exits = 0;
  for (let index = from; index < statements.length; index++) {
    const flow = execute(m, statements[index] as Statement);
    if (flow === NORMAL) continue;
    if ((flow & NORMAL) === 0 || index === statements.length - 1) return flow | exits;
    if (m.uncertainty - m.activity.baseUncertainty < MOST_NESTED_EXITS) {
      return exploreRest(m, statements, index + 1, flow);
    }
    exits |= flow & ~NORMAL;
  }
  return NORMAL | exits;
}

/** After a statement that only some paths get past. */
function exploreRest(m: Machine, statements: readonly Statement[], from: number, flow: Flow): Flow {
  return explore(m, [() => executeBlock(m, statements, from), () => flow & ~NORMAL]);
}

function execute(m: Machine, node: Statement): Flow {
  const { frame } = m;
  m.steps++;
  frame.at = node;
  switch (node.kind) {
    case "Expr":
      if (node.value.kind !== "Str") evaluate(m, node.value);
      break;
    case "Assign": {
      const value = evaluate(m, node.value);
      for (const target of node.targets) assign(m, target, value);
      break;
    }
    case "AugAssign":
      augment(m, node.target, node.op, node.value);
      break;
    case "AnnAssign":
      if (node.value !== null) assign(m, node.target, evaluate(m, node.value));
      if (frame.kind !== "function" && evaluatesAnnotations(m)) evaluate(m, node.annotation);
      break;
    case "FunctionDef":
      defineFunction(m, node);
      break;
    case "ClassDef":
      defineClass(m, node);
      break;
    case "Import":
      executeImport(m, node);
      break;
    case "ImportFrom":
      executeImportFrom(m, node);
      break;
    case "If":
      return executeIf(m, node);
    case "For":
      return executeFor(m, node);
    case "While":
      return executeWhile(m, node);
    case "Try":
      return executeTry(m, node);
    case "With":
      return executeWith(m, node);
    case "Match":
      return executeMatch(m, node, evaluate(m, node.subject));
    case "Return":
      return giveResult(m, node.value === null ? null : evaluate(m, node.value));
    case "Raise":
      throw executeRaise(m, node);
    case "Assert":
      executeAssert(m, node, node.test, node.message);
      break;
    case "Delete":
      for (const target of node.targets) assign(m, target, undefined);
      break;
    case "Global":
      for (const name of node.names) (frame.declaredGlobal ??= new Set()).add(name);
      break;
    case "Nonlocal":
      for (const name of node.names) (frame.declaredNonlocal ??= new Set()).add(name);
      break;
    case "TypeAlias":
      bindName(m, node.name, UNKNOWN);
      break;
    case "Break":
      return BREAK;
    case "Continue":
      return CONTINUE;
    case "Print":
      for (const value of node.values) evaluate(m, value);
      break;
    case "Exec":
      for (const value of node.values) escape(m, evaluate(m, value));
      frame.locals.isOpen = true;
      break;
    case "Unreadable":
      frame.locals.isOpen = true;
      break;
    case "Pass":
  }
  return NORMAL;
}

export function giveResult(m: Machine, value: Value): Flow {
  const { frame } = m;
  frame.result = frame.result === undefined ? value : join(m, frame.result, value);
  return RETURN;
}

function executeIf(m: Machine, first: If): Flow {
  if (m.frame.kind === "module") m.frame.reactingTo = null;
  // An `elif` chain is walked in a loop, since generated code has very long ones.
  for (let node = first; ;) {
    const truth = evaluateTest(m, node.test);
    if (truth === undefined) return exploreArms(m, node);
    const elif = truth ? undefined : elifOf(node);
    if (elif === undefined) return executeBlock(m, truth ? node.body : node.orelse);
    node = elif;
  }
}

function elifOf({ orelse }: If): If | undefined {
  return orelse.length === 1 && orelse[0]?.kind === "If" ? orelse[0] : undefined;
}

/** The test of `first` is undecided. */
function exploreArms(m: Machine, first: If): Flow {
  const blocks = [first.body];
  let last = first.orelse;
  for (let node = elifOf(first); node !== undefined; node = elifOf(node)) {
    const { test, body, orelse } = node;
    const truth = testPerhaps(m, () => evaluateTest(m, test));
    last = truth ? body : orelse;
    if (truth) break;
    if (truth === undefined) blocks.push(body);
  }
  return explore(
    m,
    [...blocks, last].map((block) => () => executeBlock(m, block)),
  );
}

function executeMatch(m: Machine, node: Match, subject: Value): Flow {
  const arms: (() => Flow)[] = [];
  for (const option of node.cases) {
    const isReachedForSure = arms.length === 0;
    const truth = isReachedForSure ? matches(m, option, subject) : testPerhaps(m, () => matches(m, option, subject));
    if (truth === true && isReachedForSure) return executeBlock(m, option.body);
    if (truth !== false) arms.push(() => executeBlock(m, option.body));
    if (truth === true) return explore(m, arms);
  }
  return arms.length === 0 ? NORMAL : explore(m, [...arms, skip]);
}

function matches(m: Machine, option: MatchCase, subject: Value): Truth {
  const results = option.matchesAll
    ? [true]
    : (option.alternatives?.map((node) => equals(subject, evaluate(m, node))) ?? [undefined]);
  if (results.every((result) => result === false)) return false;
  if (!option.matchesAll && option.captures.length > 0) escape(m, subject);
  for (const name of option.captures) bindName(m, name, option.matchesAll ? subject : UNKNOWN);
  const { guard } = option;
  const isMatch = results.includes(true);
  if (guard === null) return isMatch || undefined;
  if (isMatch) return evaluateTest(m, guard);
  return testPerhaps(m, () => evaluateTest(m, guard)) === false ? false : undefined;
}
