/** `raise`, `assert` and `sys.exit`: exceptions that the program makes itself. */
import type { Expression, Raise, Span } from "../../syntax/ast.js";
import type { Machine } from "../machine.js";
import { toText } from "../models/formatting.js";
import { failureAt, internalException, Raised, type Standing } from "../raised.js";
import type { Failure } from "../run.js";
import { type Instance, is, peek, positional, SOMETHING, type Value } from "../values/values.js";
import { call } from "./calls.js";
import { evaluate, evaluateTest } from "./expressions.js";

/** Stands for a message that the program computes from what we do not know. */
export const UNKNOWN_TEXT = "…";
const caught = new WeakMap<Instance, Raised>();

/** The value for `except … as name`; raising it again keeps its traceback and its cause. */
export function rememberCaught(raised: Raised): Value {
  if (raised.value.tag === "instance") caught.set(raised.value, raised);
  return raised.value;
}

export function executeRaise(m: Machine, node: Raise): Raised {
  if (node.exception === null) return m.handling ?? internalException(m, "RuntimeError");
  let value = evaluate(m, node.exception);
  if (node.cause !== null) evaluate(m, node.cause);
  if (is(value, "class")) value = call(m, value, positional());
  m.frame.at = node;
  return (is(value, "instance") ? caught.get(value) : undefined) ?? raiseValue(m, value);
}

export function executeAssert(m: Machine, node: Span, test: Expression, message: Expression | null): void {
  if (m.launch.env["PYTHONOPTIMIZE"]) return;
  const truth = evaluateTest(m, test);
  if (truth === undefined && m.activity.guards.length > 0) m.postpone(internalException(m, "AssertionError"));
  if (truth !== false) return;
  const args = message === null ? [] : [evaluate(m, message)];
  m.frame.at = node;
  throw raiseBuiltin(m, "AssertionError", args);
}

export function raiseBuiltin(m: Machine, typeName: string, args: readonly Value[]): Raised {
  return raiseValue(m, call(m, m.types.get(typeName), positional(...args)));
}

function raiseValue(m: Machine, value: Value): Raised {
  const exception = is(value, "instance") ? value : SOMETHING;
  const type = exception.tag === "instance" ? exception.type.name : "Exception";
  const plain = failureAt(m, type, toText(m, exception) ?? UNKNOWN_TEXT, { kind: "raised" }, m.here());
  const failure: Failure = {
    ...plain,
    context: m.handling?.standing === "import" ? m.handling.failure : m.frame.reactingTo,
  };
  return new Raised(exception, failure, standingOf(m, new Raised(exception, failure, "other")));
}

function standingOf(m: Machine, raised: Raised): Standing {
  const { value, failure } = raised;
  if (value.tag === "unknown") return "other";
  if (raised.isA("SystemExit")) {
    const args = peek(value.fields.entries.get("args"));
    const code = is(args, "list") ? (args.items[0] ?? null) : SOMETHING;
    if (code === null || code === 0 || code === false || is(code, "unknown")) return "exit";
    return failure.context === null ? "other" : "import";
  }
  // A test module that skips itself has not failed.
  if (value.type.mro.some(({ name }) => name === "SkipTest" || name === "Skipped")) return "exit";
  const isRaisedByModuleBody = m.frame.kind !== "function" && m.handling?.standing !== "internal";
  return raised.isA("ImportError") || failure.context !== null || isRaisedByModuleBody ? "import" : "other";
}
