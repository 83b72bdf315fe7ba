/** `exec`, `eval` and `compile`: text that is known is replayed like any other code. */
import type { ParsedModule } from "../../syntax/ast.js";
import { parseText } from "../../syntax/index.js";
import { escape } from "../evaluate/escape.js";
import { evaluate } from "../evaluate/expressions.js";
import { executeBlock } from "../evaluate/statements.js";
import { codeOf, Frame } from "../frame.js";
import { addDoubt } from "../imports/doubts.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { is, SOMETHING, Table, UNKNOWN, type Value } from "../values/values.js";
import { readTextFile } from "./files.js";
import { builtinInstance, fieldOf, isBuiltinInstance, type Models, pathText } from "./model.js";

interface Prepared {
  readonly parsed: ParsedModule;
  readonly frame: Frame;
}

function prepare(m: Machine, [code, givenGlobals = null, givenLocals = null]: readonly Value[]): Prepared | undefined {
  const isCompiled = isBuiltinInstance(m, code, "code");
  const text = isCompiled ? fieldOf(code, "source") : code;
  const { frame, activity } = m;
  // In a function, `exec` gets a copy of the locals.
  const ownLocals = frame.kind === "function" ? new Table() : frame.locals;
  const globals = givenGlobals ?? frame.globals;
  const locals = givenLocals ?? givenGlobals ?? ownLocals;
  if (typeof text !== "string" || !is(globals, "table") || !is(locals, "table")) return undefined;
  if (activity.callDepth >= LIMITS.callDepth || m.steps > m.stepLimit || m.isSpeculating) return undefined;
  const parsed = parseText(text, m.interpreter.version);
  m.steps += text.length >> 4;
  if (parsed.problems.length > 0) return undefined;
  const named = isCompiled ? pathText(fieldOf(code, "file")) : undefined;
  const file = named === undefined || named.startsWith("<") ? "<exec>" : m.paths.resolve(m.cwd, named);
  const enclosing = givenGlobals === null && frame.kind === "function" ? frame : null;
  return { parsed, frame: new Frame("module", frame.module, codeOf(file, parsed), globals, locals, enclosing) };
}

function runNested<Result>(m: Machine, frame: Frame, action: () => Result): Result {
  const { activity } = m;
  const { deadline } = activity;
  if (activity.callDepth++ === 0) activity.deadline = m.steps + LIMITS.importantCallSteps;
  try {
    return m.within(frame, action);
  } finally {
    activity.callDepth--;
    activity.deadline = deadline;
  }
}

function exec(m: Machine, args: readonly Value[]): null {
  const prepared = prepare(m, args);
  if (prepared !== undefined) {
    runNested(m, prepared.frame, () => executeBlock(m, prepared.parsed.body));
    return null;
  }
  const scopes = args.length > 1 ? args.slice(1) : [m.frame.locals];
  for (const scope of scopes) escape(m, scope);
  if (m.frame.module.owner === "project" && !m.isSpeculating) addDoubt(m, "exec", "code that `exec` runs");
  m.mayRaise("anybody");
  return null;
}

export const EXEC_FUNCTIONS: Models = {
  exec,
  execfile: (m, [file = UNKNOWN, ...scopes]) =>
    exec(m, [builtinInstance(m, "code", { source: readTextFile(m, file) ?? SOMETHING, file }), ...scopes]),
  compile: (m, [source = UNKNOWN, file = UNKNOWN]) => {
    m.mayRaise("stdlib");
    return builtinInstance(m, "code", { source, file });
  },
  eval: (m, args) => {
    const prepared = prepare(m, args);
    const [statement, more] = prepared?.parsed.body ?? [];
    if (prepared !== undefined && statement?.kind === "Expr" && more === undefined) {
      return runNested(m, prepared.frame, () => evaluate(m, statement.value));
    }
    m.mayRaise("anybody");
    return UNKNOWN;
  },
};
