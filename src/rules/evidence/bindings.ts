/** Where a file's text binds a name, whether or not that code runs. */
import { topName } from "../../finders/dotted-names.js";
import type { Alias, Import, ImportFrom, ParsedModule, Span, Statement } from "../../syntax/ast.js";
import { declaredNames } from "../../syntax/bindings.js";

export interface Binding {
  readonly statement: Statement;
  readonly effect: "binds" | "deletes" | "annotates";
  /** The compound statements around it, outermost first. */
  readonly within: readonly Statement[];
  /** Whether it touches the module's namespace, and not a function's or a class's. */
  readonly isGlobal: boolean;
}

export function bindingsOf(parsed: ParsedModule, name: string): Binding[] {
  const found: Binding[] = [];
  const word = Buffer.from(name).toString("latin1");
  const visit = (body: readonly Statement[], within: readonly Statement[]): void => {
    for (const statement of body) {
      const effect = effectOn(statement, name);
      if (effect) found.push({ statement, effect, within, isGlobal: isGlobalScope(parsed, within, name) });
      const mayMention = statement.kind !== "FunctionDef" || rawText(parsed, statement.body).includes(word);
      if (mayMention) visit(nestedStatements(statement), [...within, statement]);
    }
  };
  visit(parsed.body, []);
  return found;
}

export function globalBindingsOf(parsed: ParsedModule, name: string): Binding[] {
  return bindingsOf(parsed, name).filter(({ effect, isGlobal }) => effect === "binds" && isGlobal);
}

export function isImport(statement: Statement): statement is Import | ImportFrom {
  return statement.kind === "Import" || statement.kind === "ImportFrom";
}

/** The statements outside functions and classes, in order. */
export function moduleStatements(body: readonly Statement[]): Statement[] {
  return body.flatMap((statement) => [
    statement,
    ...(opensScope(statement) ? [] : moduleStatements(nestedStatements(statement))),
  ]);
}

/** Whether the module may have names that its text does not spell out. */
export function hasHiddenNames(parsed: ParsedModule): boolean {
  return moduleStatements(parsed.body).some(
    (statement) => effectOn(statement, "*") ?? effectOn(statement, "__getattr__"),
  );
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.start < outer.end;
}

/** The innermost `if` around a binding whose test matches, and whose own body holds the binding. */
export function guardOf(parsed: ParsedModule, { statement, within }: Binding, test: RegExp): Statement | undefined {
  return within.findLast(
    (outer) =>
      outer.kind === "If" &&
      test.test(rawText(parsed, outer.test)) &&
      outer.body.some((inner) => contains(inner, statement)),
  );
}

export const MAIN_GUARD = /__name__\s*==\s*["']__main__["']|["']__main__["']\s*==\s*__name__/;
export const TYPING_GUARD = /^[\w.]*TYPE_CHECKING$/;

export function opensScope(
  statement: Statement,
): statement is Extract<Statement, { kind: "FunctionDef" | "ClassDef" }> {
  return statement.kind === "FunctionDef" || statement.kind === "ClassDef";
}

function isGlobalScope(parsed: ParsedModule, within: readonly Statement[], name: string): boolean {
  const scope = within.findLast(opensScope);
  if (!scope) return true;
  const declares = (statement: Statement): boolean => statement.kind === "Global" && statement.names.includes(name);
  return parsed.globalNames.has(name) && moduleStatements(nestedStatements(scope)).some(declares);
}

function rawText({ source }: ParsedModule, { start, end }: Span): string {
  return source.raw.slice(start, end);
}

function nestedStatements(statement: Statement): readonly Statement[] {
  switch (statement.kind) {
    case "FunctionDef":
      return statement.body.statements();
    case "ClassDef":
    case "With":
      return statement.body;
    case "If":
    case "For":
    case "While":
      return [...statement.body, ...statement.orelse];
    case "Try":
      return [
        statement.body,
        ...statement.handlers.map(({ body }) => body),
        statement.orelse,
        statement.finalbody,
      ].flat();
    case "Match":
      return statement.cases.flatMap(({ body }) => body);
    default:
      return [];
  }
}

function effectOn(statement: Statement, name: string): Binding["effect"] | undefined {
  if (!touchedNames(statement).includes(name)) return undefined;
  if (statement.kind === "Delete") return "deletes";
  return statement.kind === "AnnAssign" && !statement.value ? "annotates" : "binds";
}

/** `+=` needs the name to be bound already, and a handler's name is gone once the handler ends. */
function touchedNames(statement: Statement): readonly string[] {
  return statement.kind === "AugAssign" || statement.kind === "Try" ? [] : declaredNames(statement);
}

/** The name that an alias binds. */
export function boundName({ name, asname }: Alias): string {
  return asname ?? topName(name);
}
