import type { BinaryOperator, CompareOperator, Expression } from "../ast.js";
import { Char } from "../lexing/characters.js";
import { endsExpression, startsExpression, Token } from "../lexing/tokens.js";
import { ascend, descend, isOversized, link } from "./depth.js";
import { parseLambda } from "./parameters.js";
import type { Parser } from "./parser.js";
import { parsePrimary } from "./primaries.js";

const enum Precedence {
  None,
  Or,
  And,
  Not,
  Comparison,
  BitOr,
  BitXor,
  BitAnd,
  Shift,
  Sum,
  Product,
  Unary,
  Power,
}

const INFIX: readonly (readonly [Token, Precedence, (BinaryOperator | CompareOperator)?])[] = [
  [Token.Or, Precedence.Or],
  [Token.And, Precedence.And],
  [Token.Equal, Precedence.Comparison, "=="],
  [Token.NotEqual, Precedence.Comparison, "!="],
  [Token.Less, Precedence.Comparison, "<"],
  [Token.LessEqual, Precedence.Comparison, "<="],
  [Token.Greater, Precedence.Comparison, ">"],
  [Token.GreaterEqual, Precedence.Comparison, ">="],
  [Token.In, Precedence.Comparison, "in"],
  [Token.Is, Precedence.Comparison, "is"],
  [Token.Not, Precedence.Comparison, "not in"],
  [Token.Pipe, Precedence.BitOr, "|"],
  [Token.Caret, Precedence.BitXor, "^"],
  [Token.Ampersand, Precedence.BitAnd, "&"],
  [Token.ShiftLeft, Precedence.Shift, "<<"],
  [Token.ShiftRight, Precedence.Shift, ">>"],
  [Token.Plus, Precedence.Sum, "+"],
  [Token.Minus, Precedence.Sum, "-"],
  [Token.Star, Precedence.Product, "*"],
  [Token.Slash, Precedence.Product, "/"],
  [Token.DoubleSlash, Precedence.Product, "//"],
  [Token.Percent, Precedence.Product, "%"],
  [Token.At, Precedence.Product, "@"],
  [Token.DoubleStar, Precedence.Power, "**"],
];
const PRECEDENCES = new Uint8Array(Token.FormatStart + 1);
const OPERATORS = new Array<string>(Token.FormatStart + 1).fill("");
for (const [token, precedence, operator = ""] of INFIX) {
  PRECEDENCES[token] = precedence;
  OPERATORS[token] = operator;
}

/** One expression with no comma, star or `:=` at its top. */
export function parseExpression(p: Parser): Expression {
  descend(p);
  if (p.at(Token.Lambda)) return ascend(p, parseLambda(p));
  const start = p.start;
  const body = parseOperators(p, Precedence.Or);
  if (!p.accept(Token.If)) return ascend(p, body);
  const test = parseOperators(p, Precedence.Or);
  p.expect(Token.Else);
  const orelse = parseExpression(p);
  return ascend(p, { kind: "IfExp", start, end: p.previousEnd, test, body, orelse });
}

/** An expression that stops before `if`, as in a comprehension. */
export function parseDisjunction(p: Parser): Expression {
  return parseNested(p, Precedence.Or);
}

/** An expression that stops before `in`, as a loop's target does. */
export function parseBitwise(p: Parser): Expression {
  return parseNested(p, Precedence.BitOr);
}

export function parseNamedExpression(p: Parser): Expression {
  const start = p.start;
  const expression = parseExpression(p);
  return p.at(Token.Walrus) ? parseWalrus(p, expression, start) : expression;
}

export function parseWalrus(p: Parser, target: Expression, start: number): Expression {
  if (target.kind !== "Name" || target.start !== start) return p.fail("only a name can stand before :=", start);
  p.requires(308, "the := operator", p.start);
  p.checkBindable(start, target.end);
  if (p.isValidating) p.walruses.push({ name: p.nameBetween(start, target.end), offset: start });
  p.next();
  const value = parseExpression(p);
  return { kind: "NamedExpr", start, end: p.previousEnd, target, value };
}

export function parseStarred(p: Parser, parseOperand: (p: Parser) => Expression = parseBitwise): Expression {
  const start = p.start;
  p.next();
  const value = parseOperand(p);
  return { kind: "Starred", start, end: p.previousEnd, value };
}

/** One or more items; a comma makes a tuple of them. */
export function parseList(p: Parser, parseItem: (p: Parser) => Expression): Expression {
  const start = p.start;
  const first = parseListItem(p, parseItem);
  if (!p.at(Token.Comma)) {
    if (first.kind === "Starred") p.forbid("a starred expression must be in a list or tuple", start);
    return first;
  }
  const elements = [first];
  while (p.accept(Token.Comma) && startsExpression(p.token)) {
    const element = parseListItem(p, parseItem);
    if (!isOversized(p, start)) elements.push(element);
  }
  return isOversized(p, start) ? p.opaque(start) : { kind: "Tuple", start, end: p.previousEnd, elements };
}

function parseListItem(p: Parser, parseItem: (p: Parser) => Expression): Expression {
  if (!p.at(Token.Star)) return parseItem(p);
  p.requires(300, "unpacking with *", p.start);
  return parseStarred(p);
}

/** A list in a place where a star needs parentheses before `release`. */
export function parseListWithStarsSince(p: Parser, release: number): Expression {
  const start = p.start;
  const list = parseList(p, parseExpression);
  if (p.release < release && list.kind === "Tuple" && list.elements[0]?.start === list.start) {
    const hasStar = list.elements.some((element) => element.kind === "Starred");
    if (hasStar) p.requires(release, "unpacking without parentheses here", start);
  }
  return list;
}

/** What may stand on the right of `=`. */
export function parseValue(p: Parser): Expression {
  return p.at(Token.Yield) ? parseYield(p) : parseList(p, parseExpression);
}

export function parseYield(p: Parser): Expression {
  const { start, scope } = p;
  if (scope.kind === "module" || scope.kind === "class") p.forbid("'yield' outside function", start);
  scope.lastYield = start;
  p.next();
  if (p.accept(Token.From)) {
    p.requires(303, "'yield from'", start);
    if (scope.kind === "async") p.forbid("'yield from' inside async function", start);
    const value = parseExpression(p);
    return { kind: "YieldFrom", start, end: p.previousEnd, value };
  }
  const value = startsExpression(p.token) ? parseListWithStarsSince(p, 308) : null;
  return { kind: "Yield", start, end: p.previousEnd, value };
}

function parseNested(p: Parser, minimum: Precedence): Expression {
  descend(p);
  return ascend(p, parseOperators(p, minimum));
}

/** Precedence climbing: takes every operator that binds at least as tightly as `minimum`. */
function parseOperators(p: Parser, minimum: Precedence): Expression {
  const start = p.start;
  let left = p.token >= Token.Name ? parsePrimary(p) : parsePrefixed(p, minimum);
  for (let length = 1; !endsExpression(p.token); length++) {
    const precedence = PRECEDENCES[p.token] as Precedence;
    if (precedence < minimum) break;
    if (precedence > Precedence.Comparison) left = link(p, parseBinary(p, left, start, precedence), length);
    else if (precedence === Precedence.Comparison) left = parseComparison(p, left, start);
    else left = parseBoolean(p, left, start, precedence);
  }
  return left;
}

function parsePrefixed(p: Parser, minimum: Precedence): Expression {
  switch (p.token) {
    case Token.Minus:
      return parseUnary(p, "-", Precedence.Unary);
    case Token.Plus:
      return parseUnary(p, "+", Precedence.Unary);
    case Token.Tilde:
      return parseUnary(p, "~", Precedence.Unary);
    case Token.Not:
      return minimum <= Precedence.Not ? parseUnary(p, "not", Precedence.Not) : p.unexpected();
    case Token.Await:
      return parseAwait(p);
    default:
      return parsePrimary(p);
  }
}

function parseUnary(p: Parser, op: "not" | "-" | "+" | "~", precedence: Precedence): Expression {
  const start = p.start;
  p.next();
  const operand = parseNested(p, precedence);
  return { kind: "UnaryOp", start, end: p.previousEnd, op, operand };
}

function parseAwait(p: Parser): Expression {
  const start = p.start;
  p.scope.noteAwait(start);
  p.next();
  const value = parsePrimary(p);
  return { kind: "Await", start, end: p.previousEnd, value };
}

function parseBinary(p: Parser, left: Expression, start: number, precedence: Precedence): Expression {
  const op = OPERATORS[p.token] as BinaryOperator;
  if (p.at(Token.At)) p.requires(305, "the @ operator", p.start);
  p.next();
  const right = precedence === Precedence.Power ? parseNested(p, Precedence.Unary) : parseOperators(p, precedence + 1);
  return { kind: "BinOp", start, end: p.previousEnd, op, left, right };
}

function parseBoolean(p: Parser, first: Expression, start: number, precedence: Precedence): Expression {
  const operator = p.token;
  const values = [first];
  while (p.accept(operator)) {
    const value = parseOperators(p, precedence + 1);
    if (!isOversized(p, start)) values.push(value);
  }
  if (isOversized(p, start)) return p.opaque(start);
  return { kind: "BoolOp", start, end: p.previousEnd, op: operator === Token.Or ? "or" : "and", values };
}

function parseComparison(p: Parser, left: Expression, start: number): Expression {
  const ops = [parseCompareOperator(p)];
  const comparators = [parseOperators(p, Precedence.BitOr)];
  while (PRECEDENCES[p.token] === Precedence.Comparison) {
    const op = parseCompareOperator(p);
    const comparator = parseOperators(p, Precedence.BitOr);
    if (isOversized(p, start)) continue;
    ops.push(op);
    comparators.push(comparator);
  }
  return isOversized(p, start)
    ? p.opaque(start)
    : { kind: "Compare", start, end: p.previousEnd, left, ops, comparators };
}

function parseCompareOperator(p: Parser): CompareOperator {
  const token = p.token;
  if (token === Token.NotEqual) checkNotEqual(p);
  p.next();
  if (token === Token.Not) p.expect(Token.In);
  return token === Token.Is && p.accept(Token.Not) ? "is not" : (OPERATORS[token] as CompareOperator);
}

function checkNotEqual(p: Parser): void {
  if (p.bytes[p.start] === Char.Less) p.requiresPython2("the <> operator", p.start);
}
