import type { Expression, Statement } from "../ast.js";
import { endsStatement, Token } from "../lexing/tokens.js";
import { parseBitwise, parseExpression } from "./expressions.js";
import type { Parser } from "./parser.js";

export function parsePrint(p: Parser): Statement {
  const start = p.start;
  p.requiresPython2("'print' without parentheses", start);
  p.next();
  const values: Expression[] = [];
  const hasFile = p.accept(Token.ShiftRight);
  while (!endsStatement(p.token) || (hasFile && values.length < 2)) {
    values.push(parseExpression(p));
    if (!p.accept(Token.Comma)) break;
  }
  return { kind: "Print", start, end: p.previousEnd, values };
}

export function parseExec(p: Parser): Statement {
  const start = p.start;
  p.requiresPython2("'exec' without parentheses", start);
  p.next();
  const values = [parseBitwise(p)];
  if (p.accept(Token.In)) {
    values.push(parseExpression(p));
    if (p.accept(Token.Comma)) values.push(parseExpression(p));
  } else if (p.scope.kind === "function") {
    p.doubt("an unqualified exec may clash with a nested function", start);
  }
  return { kind: "Exec", start, end: p.previousEnd, values };
}
