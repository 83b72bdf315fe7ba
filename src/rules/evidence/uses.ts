/** Where a file reads one of its global names, and when that code runs. */
import type { Expression, ParsedModule, Span, Statement } from "../../syntax/ast.js";
import { childExpressions, ownExpressions, walkScope } from "../../syntax/walk.js";

export interface Use extends Span {
  /** The outermost function whose body holds it; null where it runs while the module loads. */
  readonly inFunction: string | null;
  readonly isAnnotation: boolean;
}

export function usesOf(parsed: ParsedModule, names: readonly string[]): Use[] {
  const uses: Use[] = [];
  const visitExpression = (node: Expression, inFunction: string | null, isAnnotation: boolean): void => {
    if (node.kind === "Name" && names.includes(node.id))
      uses.push({ start: node.start, end: node.end, inFunction, isAnnotation });
    for (const child of childExpressions(node)) visitExpression(child, inFunction, isAnnotation);
  };
  const visitBlock = (body: readonly Statement[], inFunction: string | null): void =>
    walkScope(body, (statement) => {
      const annotations = annotationsOf(statement);
      for (const node of ownExpressions(statement)) visitExpression(node, inFunction, annotations.includes(node));
      if (statement.kind === "ClassDef") visitBlock(statement.body, inFunction);
      if (statement.kind === "FunctionDef") visitBlock(statement.body.statements(), inFunction ?? statement.name);
    });
  visitBlock(parsed.body, null);
  return uses;
}

function annotationsOf(statement: Statement): (Expression | null)[] {
  if (statement.kind === "AnnAssign") return [statement.annotation];
  return statement.kind === "FunctionDef"
    ? [statement.returns, ...statement.parameters.map(({ annotation }) => annotation)]
    : [];
}
