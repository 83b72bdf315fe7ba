/** `try` statements, and asking whether an exception would be caught. */
import type { Expression, Handler, Statement, Try } from "../../syntax/ast.js";
import { boundNames } from "../../syntax/bindings.js";
import type { Activity, Guard } from "../activity.js";
import type { Frame } from "../frame.js";
import type { Machine } from "../machine.js";
import { asRaised, internalException, Raised } from "../raised.js";
import type { Site } from "../run.js";
import type { Change } from "../values/heap.js";
import { is, SOMETHING, UNKNOWN, type Value } from "../values/values.js";
import { explore, type Flow, NORMAL, weaken } from "./branches.js";
import { evaluate } from "./expressions.js";
import { bindName } from "./names.js";
import type { Truth } from "./operators.js";
import { rememberCaught } from "./raising.js";
import { executeBlock } from "./statements.js";

/** How a guarded piece of code ended. */
export interface Ending {
  readonly flow: Flow;
  readonly raised: Raised | null;
  /** What it raised on some paths only. */
  readonly pending: readonly Raised[];
  readonly mayHaveRaised: Activity["mayHaveRaised"];
  /** The writes that an exception we cannot see may have prevented. */
  readonly lateChanges: readonly Change[];
}

export function runGuarded(m: Machine, guard: Guard, action: () => Flow): Ending {
  const { activity, heap } = m;
  const outer = { raisePoint: activity.raisePoint, mayHaveRaised: activity.mayHaveRaised, pending: m.pending.length };
  activity.raisePoint = -1;
  activity.mayHaveRaised = "nobody";
  activity.guards.push(guard);
  const recording = heap.record();
  let flow = 0;
  let raised: Raised | null = null;
  try {
    flow = action();
  } catch (thrown) {
    raised = asRaised(thrown);
  }
  activity.guards.pop();
  const { raisePoint, mayHaveRaised } = activity as Activity;
  const lateChanges = raisePoint < 0 ? [] : heap.log.slice(raisePoint);
  heap.keep(recording);
  activity.raisePoint = outer.raisePoint < 0 && raisePoint >= 0 ? recording.start : outer.raisePoint;
  if (outer.mayHaveRaised === "anybody" || mayHaveRaised === "nobody") activity.mayHaveRaised = outer.mayHaveRaised;
  return { flow, raised, pending: m.pending.splice(outer.pending), mayHaveRaised, lateChanges };
}

/** Runs `action` as the body of a `try` that catches one built-in exception. */
export function catching(
  m: Machine,
  typeName: string,
  action: () => Value,
): { value: Value; raised: Raised | null; mayHaveRaised: boolean } {
  let value: Value = UNKNOWN;
  const { raised, pending } = runGuarded(
    m,
    () => [m.types.get(typeName)],
    () => ((value = action()), NORMAL),
  );
  for (const other of pending) if (!other.isA(typeName)) m.postpone(other);
  if (raised !== null && !raised.isA(typeName)) throw raised;
  return { value, raised, mayHaveRaised: pending.some((other) => other.isA(typeName)) };
}

export function executeTry(m: Machine, node: Try): Flow {
  if (node.finalbody.length === 0) return executeGuarded(m, node);
  let flow: Flow;
  try {
    flow = node.handlers.length === 0 ? executeBlock(m, node.body) : executeGuarded(m, node);
  } catch (thrown) {
    const raised = asRaised(thrown);
    const final = executeBlock(m, node.finalbody);
    if (final & NORMAL) throw raised;
    return final;
  }
  const final = executeBlock(m, node.finalbody);
  return (final & NORMAL ? flow : 0) | (final & ~NORMAL);
}

function executeGuarded(m: Machine, node: Try): Flow {
  const { frame } = m;
  const typesOf = (handler: Handler): readonly Value[] => caughtTypes(m, frame, handler.type);
  const ending = runGuarded(
    m,
    () => node.handlers.flatMap(typesOf),
    () => executeBlock(m, node.body),
  );
  const { raised, flow } = ending;

  /** The handlers that may run although the body, as we followed it, does not lead to them. */
  const detours = new Map<Handler, Raised | null>();
  for (const possible of ending.pending) {
    const { certain, perhaps } = route(node.handlers, possible, typesOf);
    for (const handler of certain === null ? perhaps : [...perhaps, certain])
      if (!detours.has(handler)) detours.set(handler, possible);
    if (certain === null && perhaps.length === 0) m.postpone(possible);
  }
  if (ending.mayHaveRaised !== "nobody") {
    for (const handler of node.handlers) {
      if (!detours.has(handler) && typesOf(handler).some((type) => mayComeUnseen(type, ending, node.body)))
        detours.set(handler, null);
    }
  }

  let main = (): Flow => (flow === NORMAL ? executeBlock(m, node.orelse) : continueAfter(m, flow, node.orelse));
  if (raised !== null) {
    const { certain, perhaps } = route(node.handlers, raised, typesOf);
    for (const handler of perhaps) detours.set(handler, raised);
    if (certain !== null && detours.delete(certain)) weaken(m, ending.lateChanges);
    main = (): Flow => {
      if (certain === null) throw raised;
      noteSwallowed(m, raised, frame.siteOf(certain), [...node.body, ...certain.body, ...node.orelse]);
      return runHandler(m, certain, raised);
    };
  }
  if (detours.size === 0) return main();
  const others = [...detours].map(
    ([handler, cause]) =>
      () => (weaken(m, ending.lateChanges), runHandler(m, handler, cause)),
  );
  return explore(m, [main, ...others]);
}

function continueAfter(m: Machine, flow: Flow, orelse: readonly Statement[]): Flow {
  if ((flow & NORMAL) === 0 || orelse.length === 0) return flow;
  return explore(m, [() => executeBlock(m, orelse), () => flow & ~NORMAL]);
}

function route(
  handlers: readonly Handler[],
  raised: Raised,
  typesOf: (handler: Handler) => readonly Value[],
): { certain: Handler | null; perhaps: Handler[] } {
  const perhaps: Handler[] = [];
  for (const handler of handlers) {
    const truth = catches(typesOf(handler), raised);
    if (truth === true) return { certain: handler, perhaps };
    if (truth === undefined) perhaps.push(handler);
  }
  return { certain: null, perhaps };
}

/** Whether code that we did not follow may plausibly raise this. */
export function mayComeUnseen(type: Value, { mayHaveRaised }: Ending, body: readonly Statement[]): boolean {
  if (mayHaveRaised === "nobody") return false;
  if (!is(type, "class")) return true;
  if (type.module !== null) return mayHaveRaised === "anybody" || type.module.owner === "stdlib";
  if (type.name === "KeyboardInterrupt" || type.name === "NameError") return false;
  if (type.name !== "ImportError" && type.name !== "ModuleNotFoundError") return true;
  // Such a handler is there for the import statement beside the call, if there is one.
  return mayHaveRaised === "anybody" && !body.some(({ kind }) => kind === "Import" || kind === "ImportFrom");
}

/** Python evaluates these only once something is raised, so a name that is missing here is no failure yet. */
function caughtTypes(m: Machine, frame: Frame, node: Expression | null): readonly Value[] {
  if (node === null) return [m.types.get("BaseException")];
  const [running, at, pending] = [m.frame, frame.at, m.pending.length];
  const { guards } = m.activity;
  m.frame = frame;
  m.activity.guards = [];
  try {
    const value = evaluate(m, node);
    return is(value, "list") ? value.items.flatMap((item) => (is(item, "list") ? item.items : item)) : [value];
  } catch (thrown) {
    asRaised(thrown);
    return [];
  } finally {
    [m.frame, frame.at, m.pending.length, m.activity.guards] = [running, at, pending, guards];
  }
}

export function catches(types: readonly Value[], raised: Raised): Truth {
  const { value } = raised;
  let truth: Truth = false;
  for (const type of types) {
    if (!is(type, "class")) {
      // A class from one of the stdlib's native modules is no ancestor of a class whose ancestors we know.
      const isRuledOut =
        is(type, "unknown") && type.isFromStdlib && value.tag === "instance" && !value.type.hasUnknownBase;
      if (!isRuledOut) truth = undefined;
    } else if (value.tag === "instance" && value.type.mro.includes(type)) return true;
    else if (value.tag === "unknown" || value.type.hasUnknownBase) {
      if (type.module === null && (type.name === "Exception" || type.name === "BaseException")) return true;
      truth = undefined;
    }
  }
  return truth;
}

function runHandler(m: Machine, handler: Handler, raised: Raised | null): Flow {
  const outer = m.handling;
  m.handling = raised ?? unseenException(m);
  if (handler.name !== null) bindName(m, handler.name, rememberCaught(m.handling));
  try {
    return executeBlock(m, handler.body);
  } finally {
    m.handling = outer;
    if (handler.name !== null && !m.isPython2) bindName(m, handler.name, undefined);
  }
}

function unseenException(m: Machine): Raised {
  return new Raised(SOMETHING, internalException(m, "Exception").failure, "internal");
}

/** `statements` bind the names that now stand in for what could not be imported. */
export function noteSwallowed(m: Machine, raised: Raised, handler: Site, statements: readonly Statement[]): void {
  const { module } = m.frame;
  if (raised.standing !== "import" || module.owner === "stdlib") return;
  m.events.push({ kind: "swallowed", failure: raised.failure, handler });
  m.frame.reactingTo = raised.failure;
  module.placeholders ??= new Map();
  for (const name of boundNames(statements).locals) module.placeholders.set(name, raised.failure);
}

export function wouldCatch(m: Machine, raised: Raised): boolean {
  return m.activity.guards.some((guard) => catches(guard(), raised) !== false);
}

/**
 * For a KeyError and the like. Uncaught it would be no import failure, and more likely a gap in what we know than a
 * fault of the program, so then the value is simply unknown.
 */
export function raiseIfCaught(m: Machine, typeName: string): Value {
  if (m.activity.guards.length === 0) return UNKNOWN;
  const raised = internalException(m, typeName);
  if (wouldCatch(m, raised)) throw raised;
  return UNKNOWN;
}

/** The project's code raises here for reasons of its own, so a later import failure may never be reached. */
export function noteFatal(m: Machine, typeName: string): void {
  if (m.frame.module.owner !== "project" || m.uncertainty > 0) return;
  m.derailment ??= {
    kind: "earlier-stop",
    what: `an earlier ${typeName}`,
    site: m.here(),
  };
}
