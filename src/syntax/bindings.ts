import type { Expression, FunctionBody, Statement } from "./ast.js";
import { childExpressions, ownExpressions, targetNames, walkScope } from "./walk.js";

export interface BoundNames {
  /** Bound or deleted in the block, and not declared `global` or `nonlocal` there. */
  readonly locals: ReadonlySet<string>;
  readonly globals: ReadonlySet<string>;
  readonly nonlocals: ReadonlySet<string>;
  /** Whether a star import or an unreadable statement may bind more. */
  readonly isOpen: boolean;
}

const known = new WeakMap<readonly Statement[], BoundNames>();

/** The names that a block binds in its own scope. A function's parameters are not among them. */
export function boundNames(statements: readonly Statement[]): BoundNames {
  let names = known.get(statements);
  if (names === undefined) known.set(statements, (names = findBoundNames(statements)));
  return names;
}

function findBoundNames(statements: readonly Statement[]): BoundNames {
  const locals = new Set<string>();
  const globals = new Set<string>();
  const nonlocals = new Set<string>();
  let isOpen = false;
  walkScope(statements, (statement) => {
    if (statement.kind === "Global") for (const name of statement.names) globals.add(name);
    else if (statement.kind === "Nonlocal") for (const name of statement.names) nonlocals.add(name);
    else if (statement.kind === "Unreadable") isOpen = true;
    else for (const name of namesBoundBy(statement)) locals.add(name);
  });
  if (locals.delete("*")) isOpen = true;
  for (const name of [...globals, ...nonlocals]) locals.delete(name);
  return { locals, globals, nonlocals, isOpen };
}

/** What the statement itself binds or deletes, without the blocks inside it. A star import gives `*`. */
export function namesBoundBy(statement: Statement): string[] {
  const names = declaredNames(statement);
  walkOwnScope(statement, (expression) => {
    if (expression.kind === "NamedExpr") names.push(expression.target.id);
  });
  return names;
}

/** As `namesBoundBy`, less what `:=` binds. */
export function declaredNames(statement: Statement): string[] {
  switch (statement.kind) {
    case "Import":
    case "ImportFrom":
      return statement.names.map(({ name, asname }) => asname ?? (name.split(".", 1)[0] as string));
    case "FunctionDef":
    case "ClassDef":
    case "TypeAlias":
      return [statement.name];
    case "Assign":
    case "Delete":
      return statement.targets.flatMap(targetIds);
    case "AugAssign":
    case "AnnAssign":
    case "For":
      return targetIds(statement.target);
    case "With":
      return statement.items.flatMap((item) => (item.target ? targetIds(item.target) : []));
    case "Try":
      return statement.handlers.flatMap((handler) => handler.name ?? []);
    case "Match":
      return statement.cases.flatMap((arm) => arm.captures);
    default:
      return [];
  }
}

function targetIds(target: Expression): string[] {
  return targetNames(target).map((name) => name.id);
}

/** Visits the statement's own expressions at every depth, except the bodies of lambdas. */
export function walkOwnScope(statement: Statement, visit: (expression: Expression) => void): void {
  const walk = (expression: Expression): void => {
    visit(expression);
    for (const child of childExpressions(expression)) {
      if (expression.kind !== "Lambda" || child !== expression.body) walk(child);
    }
  };
  ownExpressions(statement).forEach(walk);
}

const generators = new WeakMap<FunctionBody, boolean>();

/** Whether calling the function only makes a generator, and runs none of its body. */
export function isGenerator(body: FunctionBody): boolean {
  if (!body.mentions("yield")) return false;
  let yields = generators.get(body);
  if (yields === undefined) generators.set(body, (yields = hasYield(body)));
  return yields;
}

function hasYield(body: FunctionBody): boolean {
  let yields = false;
  walkScope(body.statements(), (statement) => {
    walkOwnScope(statement, ({ kind }) => {
      yields ||= kind === "Yield" || kind === "YieldFrom";
    });
  });
  return yields;
}
