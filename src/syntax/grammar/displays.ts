import type { Expression } from "../ast.js";
import { skimPlainData } from "../lexing/skim.js";
import { SINGLE_TOKENS, Token } from "../lexing/tokens.js";
import { MAX_BRACKET_DEPTH, MAX_BRACKET_DEPTH_BEFORE_3_9, MAX_PLAIN_LITERAL_SIZE } from "../limits.js";
import { atLoop, parseComprehension } from "./comprehensions.js";
import { isOversized } from "./depth.js";
import { parseBitwise, parseExpression, parseNamedExpression, parseStarred, parseYield } from "./expressions.js";
import type { Parser } from "./parser.js";

export function checkBracketDepth(p: Parser): void {
  if (p.bracketDepth <= MAX_BRACKET_DEPTH_BEFORE_3_9) return;
  if (p.bracketDepth > MAX_BRACKET_DEPTH) p.fail("too many nested parentheses", p.start);
  if (p.release < 309 && p.isValidating) p.report("limit", "too many nested parentheses", p.start);
}

export function parseParentheses(p: Parser): Expression {
  const start = open(p);
  if (p.accept(Token.CloseParen)) return { kind: "Tuple", start, end: p.previousEnd, elements: [] };
  const isYield = p.at(Token.Yield);
  const first = isYield ? parseYield(p) : parseElement(p);
  if (!isYield && !p.at(Token.CloseParen)) return parseRest(p, "Tuple", start, first);
  if (first.kind === "Starred") p.forbid("cannot use a starred expression here", first.start);
  p.expect(Token.CloseParen);
  return first;
}

export function parseBrackets(p: Parser): Expression {
  const start = open(p);
  if (p.accept(Token.CloseBracket)) return { kind: "List", start, end: p.previousEnd, elements: [] };
  return parseRest(p, "List", start, parseElement(p));
}

export function parseBraces(p: Parser): Expression {
  const start = open(p);
  if (p.accept(Token.CloseBrace)) return { kind: "Dict", start, end: p.previousEnd, keys: [], values: [] };
  if (p.at(Token.DoubleStar)) return parseDict(p, start, null);
  const firstStart = p.start;
  const first = parseElement(p);
  const isBare = (first.kind === "NamedExpr" || first.kind === "Starred") && first.start === firstStart;
  if (isBare && first.kind === "NamedExpr") p.requires(309, ":= without parentheses in a set", firstStart);
  return p.at(Token.Colon) && !isBare ? parseDict(p, start, first) : parseRest(p, "Set", start, first);
}

function open(p: Parser): number {
  const start = p.start;
  checkBracketDepth(p);
  p.next();
  return start;
}

function parseElement(p: Parser): Expression {
  if (!p.at(Token.Star)) return parseNamedExpression(p);
  p.requires(305, "unpacking with *", p.start);
  return parseStarred(p);
}

/** A tuple, list or set, or the comprehension in the same brackets, after its first element. */
function parseRest(p: Parser, kind: "Tuple" | "List" | "Set", start: number, first: Expression): Expression {
  const closer = kind === "Tuple" ? Token.CloseParen : kind === "List" ? Token.CloseBracket : Token.CloseBrace;
  if (atLoop(p)) {
    const shape = kind === "Tuple" ? "generator" : kind === "List" ? "list" : "set";
    return parseComprehension(p, shape, start, first, null, closer);
  }
  const elements = [first];
  while (p.accept(Token.Comma) && !p.at(closer)) {
    if (skipPlainData(p, start, closer)) return p.opaque(start);
    const element = parseElement(p);
    if (!isOversized(p, start)) elements.push(element);
  }
  p.expect(closer);
  return isOversized(p, start) || isPlainData(p, start)
    ? p.opaque(start)
    : { kind, start, end: p.previousEnd, elements };
}

/** Starts at the `:` after the first key, or at a `**`. */
function parseDict(p: Parser, start: number, firstKey: Expression | null): Expression {
  const firstValue = parseDictValue(p, firstKey);
  if (atLoop(p)) {
    if (firstKey) return parseComprehension(p, "dict", start, firstKey, firstValue, Token.CloseBrace);
    const unpacked: Expression = { kind: "Starred", start: start + 1, end: p.previousEnd, value: firstValue };
    return parseComprehension(p, "dict", start, unpacked, null, Token.CloseBrace);
  }
  const keys = [firstKey];
  const values = [firstValue];
  while (p.accept(Token.Comma) && !p.at(Token.CloseBrace)) {
    if (skipPlainData(p, start, Token.CloseBrace)) return p.opaque(start);
    const key = p.at(Token.DoubleStar) ? null : parseExpression(p);
    const value = parseDictValue(p, key);
    if (isOversized(p, start)) continue;
    keys.push(key);
    values.push(value);
  }
  p.expect(Token.CloseBrace);
  if (isOversized(p, start) || isPlainData(p, start)) return p.opaque(start);
  return { kind: "Dict", start, end: p.previousEnd, keys, values };
}

function parseDictValue(p: Parser, key: Expression | null): Expression {
  if (!key) p.requires(305, "unpacking with **", p.start);
  p.expect(key ? Token.Colon : Token.DoubleStar);
  return key ? parseExpression(p) : parseBitwise(p);
}

function isPlainData(p: Parser, start: number): boolean {
  return p.previousEnd - start > MAX_PLAIN_LITERAL_SIZE && p.lastName < start && !p.isValidating;
}

/** Once a literal has proved large and free of names, jumps past its closing bracket if the rest is so too. */
function skipPlainData(p: Parser, start: number, closer: Token): boolean {
  if (!isPlainData(p, start)) return false;
  const stop = skimPlainData(p.source, p.start);
  if (SINGLE_TOKENS[p.bytes[stop] as number] !== closer) {
    p.lastName = stop;
    return false;
  }
  p.bracketDepth = p.mark().bracketDepth;
  p.moveTo(stop);
  p.next();
  return true;
}
