/** Calls: which ones to follow, and following them. */
import type { Call, Expression, Span } from "../../syntax/ast.js";
import { isGenerator } from "../../syntax/bindings.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { asRaised, failureAt, importFailure } from "../raised.js";
import type { ModuleValue } from "../values/module.js";
import {
  type Arguments,
  type ClassValue,
  type FunctionValue,
  Instance,
  is,
  isOpaque,
  type Model,
  NO_KEYWORDS,
  SOMETHING,
  STDLIB_OBJECT,
  STDLIB_RESULT,
  Suspended,
  Table,
  tupleOf,
  type Unknown,
  UNKNOWN,
  type Value,
} from "../values/values.js";
import { bindArguments, evaluateArguments, withReceiver } from "./arguments.js";
import { findMember, isOpenClass } from "./attributes.js";
import { NORMAL, perhaps } from "./branches.js";
import { escape, escapeArguments, notePathEditor, noteUnfollowed, noteUnfollowedClass } from "./escape.js";
import { evaluate, raiseForPlaceholder } from "./expressions.js";
import { stepsToFollow } from "./follow-policy.js";
import { wouldCatch } from "./handlers.js";
import { executeBlock, giveResult } from "./statements.js";

export function evaluateCall(m: Machine, node: Call): Value {
  const callee = evaluate(m, node.func);
  const args = evaluateArguments(m, node);
  const { frame } = m;
  const isMethod = node.func.kind === "Attribute" && m.isAtLeast(10);
  frame.at =
    isMethod && !frame.code.source.isOnOneLine(node.start, node.func.end + 1)
      ? { start: node.func.end - 1, end: node.end }
      : node;
  if (callee === null) raiseForPlaceholder(m, node.func, "TypeError", "'NoneType' object is not callable");
  if (is(callee, "module")) raiseForModuleCall(m, callee, node.func, "'module' object is not callable");
  return call(m, callee, args);
}

/** An open module may have been given a class that makes it callable. */
export function raiseForModuleCall(m: Machine, module: ModuleValue, place: Span, message: string): void {
  if (module.namespace.isOpen || module.doubt !== null) return;
  throw importFailure(m, failureAt(m, "TypeError", message, { kind: "module-called", module }, m.frame.siteOf(place)));
}

export function call(m: Machine, callee: Value, args: Arguments): Value {
  m.steps++;
  if (typeof callee !== "object" || callee === null) return callUnknown(m, args, UNKNOWN);
  switch (callee.tag) {
    case "function":
      return callee.model === null ? callFunction(m, callee, args) : callModel(m, callee.model, args);
    case "native":
      return callModel(m, callee.model, args);
    case "bound": {
      const keywords = callee.keywords === null ? args.keywords : new Map([...callee.keywords, ...args.keywords]);
      return call(m, callee.target, {
        positional: [...callee.leading, ...args.positional],
        keywords,
        isPartial: args.isPartial,
      });
    }
    case "class":
      return callee.model === null ? instantiate(m, callee, args) : callModel(m, callee.model, args);
    case "wrapped":
      return callWrapped(m, callee.inner, args);
    case "instance": {
      const method = findMember(callee.type, "__call__");
      if (is(method, "function")) return callFunction(m, method, withReceiver(callee, args));
      return callUnknown(m, withReceiver(callee, args), UNKNOWN);
    }
    default:
      return callUnknown(m, args, callee.tag === "unknown" && callee.isFromStdlib ? STDLIB_RESULT : UNKNOWN);
  }
}

/** The decorator may change the arguments, or never call the function. */
function callWrapped(m: Machine, inner: FunctionValue, args: Arguments): Value {
  perhaps(m, () => escape(m, callFunction(m, inner, { positional: [], keywords: NO_KEYWORDS, isPartial: true })));
  return callUnknown(m, args, UNKNOWN);
}

function callModel(m: Machine, model: Model, args: Arguments): Value {
  const result = args.isPartial ? undefined : model(m, args.positional, args.keywords);
  if (typeof result === "string" && result.length > LIMITS.valueSize) return SOMETHING;
  return result === undefined ? callUnknown(m, args, STDLIB_RESULT) : result;
}

function callUnknown(m: Machine, args: Arguments, result: Unknown): Value {
  escapeArguments(m, args);
  m.mayRaise(result.isFromStdlib ? "stdlib" : "anybody");
  let namesException = false;
  for (const value of args.keywords.size === 0 ? args.positional : [...args.positional, ...args.keywords.values()]) {
    // A decorator has only been handed the function; whoever gets it as a plain argument is likely to call it.
    if (is(value, "function") && !isDecorating(m, value)) notePathEditor(m, value);
    namesException ||= is(value, "class") && value.mro.includes(m.types.get("BaseException"));
  }
  // `assertRaises(ImportError)` and its like do swallow exceptions.
  return namesException ? UNKNOWN : result;
}

function isDecorating(m: Machine, { node }: FunctionValue): boolean {
  return node.kind === "FunctionDef" && node.decorators.includes(m.frame.at as Expression);
}

function callFunction(m: Machine, fn: FunctionValue, args: Arguments): Value {
  const steps = stepsToFollow(m, fn);
  const locals = steps === null ? null : bindArguments(fn, args);
  if (steps === null || locals === null) {
    fn.wasSkipped = true;
    noteUnfollowed(m, fn);
    notePathEditor(m, fn);
    return callUnknown(m, args, fn.definedIn.module.owner === "stdlib" ? STDLIB_RESULT : UNKNOWN);
  }
  const { node } = fn;
  if (node.kind === "Lambda") return runFunction(m, fn, locals, steps, null);
  const flavour = isGenerator(node.body) ? "generator" : node.isAsync ? "coroutine" : null;
  return flavour === null ? runFunction(m, fn, locals, steps, null) : suspend(m, flavour, fn, args, locals, steps);
}

function suspend(
  m: Machine,
  flavour: Suspended["flavour"],
  fn: FunctionValue,
  args: Arguments,
  locals: Table,
  steps: number,
): Value {
  return new Suspended(flavour, (emit) => runFunction(m, fn, locals, steps, emit), [
    fn,
    ...args.positional,
    ...args.keywords.values(),
  ]);
}

export function awaitValue(m: Machine, value: Value): Value {
  if (!is(value, "suspended") || value.flavour !== "coroutine")
    return is(value, "instance") || is(value, "suspended") ? (escape(m, value), value) : value;
  if (value.isSpent) return UNKNOWN;
  value.isSpent = true;
  return value.run(() => true);
}

function runFunction(
  m: Machine,
  fn: FunctionValue,
  locals: Table,
  steps: number,
  onYield: ((value: Value) => unknown) | null,
): Value {
  const { activity } = m;
  const { deadline } = activity;
  const { steps: startedAt, effects } = m;
  const frame = fn.definedIn.nested("function", locals);
  frame.function = fn;
  frame.onYield = onYield;
  frame.at = fn.node;
  activity.deadline = m.steps + steps;
  activity.callDepth++;
  fn.activeCalls++;
  try {
    m.within(frame, () => {
      const { node } = fn;
      if (node.kind === "Lambda") giveResult(m, evaluate(m, node.body));
      else if (executeBlock(m, node.body.statements()) & NORMAL) giveResult(m, null);
    });
  } catch (thrown) {
    if (!absorbs(m, thrown, activity.callDepth === 1)) throw thrown;
  } finally {
    fn.activeCalls--;
    activity.callDepth--;
    activity.deadline = deadline;
  }
  const result = frame.result === undefined ? UNKNOWN : frame.result;
  if (m.effects === effects) fn.wastedSteps += (m.steps - startedAt) * shareWasted(result);
  return result;
}

/** Even a call that gave a value, or filled in an object, is not worth following for ever. */
function shareWasted(result: Value): number {
  return isOpaque(result) ? 1 : typeof result === "string" || is(result, "path") || is(result, "module") ? 0 : 1 / 16;
}

/**
 * An exception that is no import failure, and that leaves the outermost call of an imported module uncaught, may well
 * come from a gap in what we know. The replay goes on, but no longer vouches for a later failure.
 */
function absorbs(m: Machine, thrown: unknown, isOutermost: boolean): boolean {
  const raised = asRaised(thrown);
  if (!isOutermost || raised.standing === "import" || raised.standing === "exit" || wouldCatch(m, raised)) return false;
  if (m.isInBranch) return raised.standing === "internal";
  if (raised.standing === "other" && m.uncertainty === 0) {
    const { type, site } = raised.failure;
    m.derailment ??= { kind: "earlier-stop", what: `an earlier ${type}`, site };
  }
  return true;
}

function instantiate(m: Machine, type: ClassValue, args: Arguments): Value {
  const isException = type.mro.includes(m.types.get("BaseException"));
  const isOwnCode = (member: Value | undefined): boolean =>
    member !== undefined && !(is(member, "function") && member.definedIn.module.owner === "stdlib");
  const isStdlib = type.module === null || (type.module.owner === "stdlib" && !type.module.isMisled);
  const { metaclass } = type;
  const isMadeOtherwise =
    isOwnCode(findMember(type, "__new__")) ||
    (is(metaclass, "class") && findMember(metaclass, "__call__") !== undefined);
  if (!isException && (isStdlib || isMadeOtherwise)) {
    noteUnfollowedClass(m, type);
    return callUnknown(m, args, isStdlib ? STDLIB_OBJECT : SOMETHING);
  }
  const self = new Instance(type);
  if (isException) self.fields.entries.set("args", tupleOf(args.positional));
  const init = findMember(type, "__init__");
  if (init !== undefined) call(m, init, withReceiver(self, args));
  if (init === undefined ? isOpenClass(type) : args.isPartial && !is(init, "function"))
    callUnknown(m, withReceiver(self, args), UNKNOWN);
  return self;
}
