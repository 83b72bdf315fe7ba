import type { Expression, Name, Parameter, Statement } from "./ast.js";

function present(...expressions: (Expression | null)[]): Expression[] {
  return expressions.filter((expression) => expression !== null);
}

function inParameters(parameters: readonly Parameter[]): Expression[] {
  const expressions: Expression[] = [];
  for (const { annotation, default: value } of parameters) {
    if (annotation !== null) expressions.push(annotation);
    if (value !== null) expressions.push(value);
  }
  return expressions;
}

/** The direct children, including those of a lambda or comprehension, which run in a scope of their own. */
export function childExpressions(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "Name":
    case "Str":
    case "Constant":
    case "Opaque":
      return [];
    case "Attribute":
    case "Starred":
    case "Await":
    case "Yield":
    case "YieldFrom":
      return node.value ? [node.value] : [];
    case "Call":
      return [node.func, ...node.args, ...node.keywords.map((keyword) => keyword.value)];
    case "Lambda":
      return [...inParameters(node.parameters), node.body];
    case "Compare":
      return [node.left, ...node.comparators];
    case "Subscript":
      return [node.value, node.index];
    case "Slice":
      return present(node.lower, node.upper, node.step);
    case "FString":
      return node.parts.flatMap((part) => (typeof part === "string" ? [] : part.value));
    case "Dict":
      return node.values.flatMap((value, index) => present(node.keys[index] ?? null, value));
    case "Comprehension":
      return [
        ...node.loops.flatMap((loop) => [loop.iter, loop.target, ...loop.conditions]),
        ...present(node.element, node.value),
      ];
    case "Template":
    case "BoolOp":
      return node.values;
    case "Tuple":
    case "List":
    case "Set":
      return node.elements;
    case "BinOp":
      return [node.left, node.right];
    case "UnaryOp":
      return [node.operand];
    case "IfExp":
      return [node.test, node.body, node.orelse];
    case "NamedExpr":
      return [node.target, node.value];
  }
}

/** The expressions of the statement itself, targets included, and none from the blocks inside it. */
export function ownExpressions(node: Statement): readonly Expression[] {
  switch (node.kind) {
    case "FunctionDef":
      return [...node.decorators, ...inParameters(node.parameters), ...present(node.returns)];
    case "ClassDef":
      return [...node.decorators, ...node.bases, ...node.keywords.map((keyword) => keyword.value)];
    case "If":
    case "While":
      return [node.test];
    case "For":
      return [node.target, node.iter];
    case "Try":
      return node.handlers.flatMap((handler) => handler.type ?? []);
    case "With":
      return node.items.flatMap((item) => present(item.context, item.target));
    case "Match":
      return [node.subject, ...node.cases.flatMap((arm) => [...(arm.alternatives ?? []), ...present(arm.guard)])];
    case "Raise":
      return present(node.exception, node.cause);
    case "Expr":
    case "Return":
      return present(node.value);
    case "Assign":
      return [...node.targets, node.value];
    case "AugAssign":
      return [node.target, node.value];
    case "AnnAssign":
      return present(node.target, node.annotation, node.value);
    case "Delete":
      return node.targets;
    case "Assert":
      return present(node.test, node.message);
    case "Print":
    case "Exec":
      return node.values;
    default:
      return [];
  }
}

/** The blocks that run in the statement's own scope, in source order. A function's or class's body is not one. */
export function childBlocks(node: Statement): readonly Statement[][] {
  switch (node.kind) {
    case "If":
    case "For":
    case "While":
      return [node.body, node.orelse];
    case "Try":
      return [node.body, ...node.handlers.map((handler) => handler.body), node.orelse, node.finalbody];
    case "With":
      return [node.body];
    case "Match":
      return node.cases.map((arm) => arm.body);
    default:
      return [];
  }
}

/** Visits every statement of one scope, in source order. */
export function walkScope(statements: readonly Statement[], visit: (statement: Statement) => void): void {
  for (const statement of statements) {
    visit(statement);
    for (const block of childBlocks(statement)) walkScope(block, visit);
  }
}

/** Visits every statement, inside classes and functions too, which parses each function body. */
export function walkStatements(statements: readonly Statement[], visit: (statement: Statement) => void): void {
  walkScope(statements, (statement) => {
    visit(statement);
    if (statement.kind === "ClassDef") walkStatements(statement.body, visit);
    else if (statement.kind === "FunctionDef") walkStatements(statement.body.statements(), visit);
  });
}

/** Visits `root` and everything in it, parents first. */
export function walkExpression(root: Expression, visit: (expression: Expression) => void): void {
  visit(root);
  for (const child of childExpressions(root)) walkExpression(child, visit);
}

/** The names that assigning to `target` binds. */
export function targetNames(target: Expression): Name[] {
  if (target.kind === "Name") return [target];
  if (target.kind === "Starred") return targetNames(target.value);
  return target.kind === "Tuple" || target.kind === "List" ? target.elements.flatMap(targetNames) : [];
}

/** `a.b.c` as text, or null if the expression is anything but names joined by dots. */
export function dottedName(expression: Expression): string | null {
  if (expression.kind === "Name") return expression.id;
  if (expression.kind !== "Attribute") return null;
  const owner = dottedName(expression.value);
  return owner === null ? null : `${owner}.${expression.attr}`;
}
