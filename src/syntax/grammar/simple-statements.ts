import type { BinaryOperator, Expression, Statement } from "../ast.js";
import { Char } from "../lexing/characters.js";
import { endsStatement, startsExpression, startsOnlyExpression, Token } from "../lexing/tokens.js";
import { parseBitwise, parseExpression, parseListWithStarsSince, parseValue, parseYield } from "./expressions.js";
import { parseImport, parseImportFrom, parseLazyImport } from "./import-statements.js";
import { checkNoEffect, parseAnnotation, parseTypeParameters } from "./parameters.js";
import type { Parser } from "./parser.js";
import { parseExec, parsePrint } from "./python2-statements.js";
import { checkSingleTarget, checkTarget } from "./targets.js";

export function parseSimpleStatement(p: Parser): Statement {
  switch (p.token) {
    case Token.Name:
      return parseSoftKeyword(p) ?? parseExpressionStatement(p);
    case Token.Return:
      return parseReturn(p);
    case Token.Assert:
      return parseAssert(p);
    case Token.From:
      return parseImportFrom(p, p.start, false);
    case Token.Import:
      return parseImport(p, p.start, false);
    case Token.Raise:
      return parseRaise(p);
    case Token.Pass:
      return parseLoneKeyword(p, "Pass");
    case Token.Break:
      return parseJump(p, "Break");
    case Token.Continue:
      return parseJump(p, "Continue");
    case Token.Del:
      return parseDelete(p);
    case Token.Global:
      return parseDeclaration(p, "Global");
    case Token.Nonlocal:
      return parseDeclaration(p, "Nonlocal");
    default:
      return parseExpressionStatement(p);
  }
}

/** The statements that start with a word which is elsewhere an ordinary name. */
function parseSoftKeyword(p: Parser): Statement | null {
  switch (p.bytes[p.start]) {
    case Char.P:
      if (!p.atWord("print")) return null;
      return (p.isPython2 ? !p.file.futures.has("print_function") : startsOnlyExpression(p.peek()))
        ? parsePrint(p)
        : null;
    case Char.E:
      return p.atWord("exec") && (p.isPython2 || startsOnlyExpression(p.peek())) ? parseExec(p) : null;
    case Char.T:
      return p.atWord("type") && p.peek() === Token.Name ? parseTypeAlias(p) : null;
    case Char.L:
      return p.atWord("lazy") && (p.peek() === Token.Import || p.peek() === Token.From) ? parseLazyImport(p) : null;
    default:
      return null;
  }
}

function parseExpressionStatement(p: Parser): Statement {
  const start = p.start;
  const isFirstInFile = p.previousEnd === 0;
  let value = parseValue(p);
  if (p.at(Token.AugmentedAssign)) return parseAugmentedAssignment(p, value, start);
  if (p.at(Token.Colon)) return parseAnnotatedAssignment(p, value, start);
  if (!p.at(Token.Assign)) {
    if (isFirstInFile && value.kind === "Str") {
      p.futureImportsEnd = p.at(Token.Semicolon) ? p.end : p.previousEnd;
    }
    return { kind: "Expr", start, end: p.previousEnd, value };
  }
  const targets = [checkTarget(p, value, "assign to")];
  p.next();
  for (value = parseValue(p); p.accept(Token.Assign); value = parseValue(p)) {
    targets.push(checkTarget(p, value, "assign to"));
  }
  return { kind: "Assign", start, end: p.previousEnd, targets, value };
}

function parseAugmentedAssignment(p: Parser, target: Expression, start: number): Statement {
  checkSingleTarget(p, target, "assign to");
  const op = p.raw.slice(p.start, p.end - 1) as BinaryOperator;
  if (op === "@") p.requires(305, "the @ operator", p.start);
  p.next();
  const value = p.at(Token.Yield) ? parseYield(p) : parseListWithStarsSince(p, 309);
  return { kind: "AugAssign", start, end: p.previousEnd, target, op, value };
}

function parseAnnotatedAssignment(p: Parser, target: Expression, start: number): Statement {
  checkSingleTarget(p, target, "annotate");
  p.next();
  const annotation = parseAnnotation(p);
  p.requires(306, "a variable annotation", start);
  const value = p.accept(Token.Assign) ? parseValue(p) : null;
  return { kind: "AnnAssign", start, end: p.previousEnd, target, annotation, value };
}

function parseTypeAlias(p: Parser): Statement {
  const start = p.start;
  p.requires(312, "the 'type' statement", start);
  p.next();
  const name = p.boundName();
  parseTypeParameters(p);
  p.expect(Token.Assign);
  parseExpression(p);
  checkNoEffect(p, start);
  return { kind: "TypeAlias", start, end: p.previousEnd, name };
}

function parseReturn(p: Parser): Statement {
  const { start, scope } = p;
  if (scope.kind === "module" || scope.kind === "class") p.forbid("'return' outside function", start);
  if (scope.isInGroupHandler) p.forbid("'return' cannot appear in an except* block", start);
  p.next();
  const value = endsStatement(p.token) ? null : parseListWithStarsSince(p, 308);
  if (value) scope.lastValueReturn = start;
  return { kind: "Return", start, end: p.previousEnd, value };
}

function parseAssert(p: Parser): Statement {
  const start = p.start;
  p.next();
  const test = parseExpression(p);
  const message = p.accept(Token.Comma) ? parseExpression(p) : null;
  return { kind: "Assert", start, end: p.previousEnd, test, message };
}

function parseRaise(p: Parser): Statement {
  const start = p.start;
  p.next();
  let exception = endsStatement(p.token) ? null : parseExpression(p);
  let cause: Expression | null = null;
  if (exception && p.accept(Token.From)) {
    p.requires(300, "'raise ... from'", start);
    cause = parseExpression(p);
  } else if (exception && p.accept(Token.Comma)) {
    p.requiresPython2("'raise Error, value'", start);
    const args = [parseExpression(p)];
    exception = { kind: "Call", start: exception.start, end: p.previousEnd, func: exception, args, keywords: [] };
    if (p.accept(Token.Comma)) parseExpression(p);
  }
  return { kind: "Raise", start, end: p.previousEnd, exception, cause };
}

function parseLoneKeyword(p: Parser, kind: "Pass" | "Break" | "Continue"): Statement {
  const { start, end } = p;
  p.next();
  return { kind, start, end };
}

function parseJump(p: Parser, kind: "Break" | "Continue"): Statement {
  if (!p.scope.isInLoop) p.forbid(`'${kind.toLowerCase()}' has no loop that it can leave`, p.start);
  if (kind === "Continue" && p.scope.isInFinally) p.requires(308, "'continue' inside 'finally'", p.start);
  return parseLoneKeyword(p, kind);
}

function parseDelete(p: Parser): Statement {
  const start = p.start;
  p.next();
  const targets: Expression[] = [];
  do targets.push(checkTarget(p, parseBitwise(p), "delete"));
  while (p.accept(Token.Comma) && startsExpression(p.token));
  return { kind: "Delete", start, end: p.previousEnd, targets };
}

function parseDeclaration(p: Parser, kind: "Global" | "Nonlocal"): Statement {
  const start = p.start;
  const names: string[] = [];
  do {
    p.next();
    names.push(p.name());
  } while (p.at(Token.Comma));
  if (kind === "Global") for (const name of names) p.file.globalNames.add(name);
  p.declarations.push(start);
  return { kind, start, end: p.previousEnd, names };
}
