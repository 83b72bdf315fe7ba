import type { ClassDef, Expression, FunctionDef, If, Import, ImportFrom, ParsedModule, Statement } from "./ast.js";
import type { Try, With } from "./ast.js";
import { childBlocks, dottedName } from "./walk.js";

/** An enclosing `if`: the import is in its body when `holds`, and otherwise in its `elif` or `else`. */
export interface Guard {
  readonly test: Expression;
  readonly holds: boolean;
}

/** Lists run from the outermost inward. */
export interface ImportContext {
  /** Inside a function, so it runs only on a call. */
  readonly isDeferred: boolean;
  /** In an arm that only a type checker takes. */
  readonly isTypingOnly: boolean;
  /** A handler or `suppress` around it catches a failed import. */
  readonly isOptional: boolean;
  /**
   * The dotted names that the enclosing handlers and `suppress` calls catch, within the innermost function. A bare
   * `except:` gives `BaseException`.
   */
  readonly caught: readonly string[];
  /** What the handlers that it stands *in* catch: with `ImportError` there, it is a fallback. */
  readonly handling: readonly string[];
  readonly guards: readonly Guard[];
  readonly functions: readonly FunctionDef[];
  readonly classes: readonly ClassDef[];
}

/** Nodes inside a function may be copies of those in `body.statements()`: compare them by `start`. */
export interface ListedImport extends ImportContext {
  readonly statement: Import | ImportFrom;
}

const MODULE_LEVEL: ImportContext = {
  isDeferred: false,
  isTypingOnly: false,
  isOptional: false,
  caught: [],
  handling: [],
  guards: [],
  functions: [],
  classes: [],
};
const CATCHES_FAILED_IMPORT = /(?:^|\.)(?:ImportError|ModuleNotFoundError|Exception|BaseException|StandardError)$/;

const listed = new WeakMap<ParsedModule, readonly ListedImport[]>();

/** Every import statement in the file, in source order. */
export function listImports(parsed: ParsedModule): readonly ListedImport[] {
  const known = listed.get(parsed);
  if (known) return known;
  const found: ListedImport[] = [];
  collect(parsed.body, MODULE_LEVEL, found);
  listed.set(parsed, found);
  return found;
}

function collect(statements: readonly Statement[], context: ImportContext, found: ListedImport[]): void {
  for (const statement of statements) {
    switch (statement.kind) {
      case "Import":
      case "ImportFrom":
        found.push(listing(statement, context));
        break;
      case "FunctionDef":
        if (statement.body.hasImport) collect(statement.body.importOutline(), inFunction(context, statement), found);
        break;
      case "ClassDef":
        collect(statement.body, { ...context, classes: [...context.classes, statement] }, found);
        break;
      case "If":
        collectArm(statement, true, context, found);
        collectArm(statement, false, context, found);
        break;
      case "Try":
        collectTry(statement, context, found);
        break;
      case "With":
        collect(statement.body, catching(context, suppressed(statement)), found);
        break;
      default:
        for (const block of childBlocks(statement)) collect(block, context, found);
    }
  }
}

/** Spelled out, because spreading is several times slower. */
function listing(statement: Import | ImportFrom, context: ImportContext): ListedImport {
  const { isDeferred, isTypingOnly, isOptional, caught, handling, guards, functions, classes } = context;
  return { statement, isDeferred, isTypingOnly, isOptional, caught, handling, guards, functions, classes };
}

function inFunction(context: ImportContext, definition: FunctionDef): ImportContext {
  return { ...context, isDeferred: true, isOptional: false, caught: [], functions: [...context.functions, definition] };
}

function collectArm({ test, body, orelse }: If, holds: boolean, context: ImportContext, found: ListedImport[]): void {
  const arm = holds ? body : orelse;
  if (arm.length === 0) return;
  const isTypingOnly = context.isTypingOnly || needsTypeChecking(test, holds);
  collect(arm, { ...context, isTypingOnly, guards: [...context.guards, { test, holds }] }, found);
}

/** Whether `test` can come out as `outcome` only while `TYPE_CHECKING` is true. */
function needsTypeChecking(test: Expression, outcome: boolean): boolean {
  if (test.kind === "UnaryOp") return test.op === "not" && needsTypeChecking(test.operand, !outcome);
  if (test.kind === "BoolOp") {
    const needs = (value: Expression): boolean => needsTypeChecking(value, outcome);
    return (test.op === "and") === outcome ? test.values.some(needs) : test.values.every(needs);
  }
  return outcome && /(?:^|\.)TYPE_CHECKING$|^MYPY$/.test(dottedName(test) ?? "");
}

function collectTry(statement: Try, context: ImportContext, found: ListedImport[]): void {
  const names = statement.handlers.flatMap((handler) => exceptionNames(handler.type));
  collect(statement.body, catching(context, names), found);
  for (const { type, body } of statement.handlers) {
    collect(body, { ...context, handling: [...context.handling, ...exceptionNames(type)] }, found);
  }
  collect(statement.orelse, context, found);
  collect(statement.finalbody, context, found);
}

function catching(context: ImportContext, names: readonly string[]): ImportContext {
  if (names.length === 0) return context;
  const isOptional = context.isOptional || names.some((name) => CATCHES_FAILED_IMPORT.test(name));
  return { ...context, isOptional, caught: [...context.caught, ...names] };
}

function exceptionNames(type: Expression | null): string[] {
  if (!type) return ["BaseException"];
  if (type.kind === "Tuple") return type.elements.flatMap(exceptionNames);
  const name = dottedName(type);
  return name === null ? [] : [name];
}

function suppressed(statement: With): string[] {
  return statement.items.flatMap(({ context }) =>
    context.kind === "Call" && /(?:^|\.)suppress$/.test(dottedName(context.func) ?? "")
      ? context.args.flatMap(exceptionNames)
      : [],
  );
}
