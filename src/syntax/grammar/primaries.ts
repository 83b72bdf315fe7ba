import type { Expression, Keyword } from "../ast.js";
import { startsExpression, Token } from "../lexing/tokens.js";
import { atLoop, parseComprehension } from "./comprehensions.js";
import { isOversized, link } from "./depth.js";
import { checkBracketDepth, parseBraces, parseBrackets, parseParentheses } from "./displays.js";
import { parseExpression, parseNamedExpression, parseStarred, parseWalrus } from "./expressions.js";
import { parseNumber } from "./numbers.js";
import type { Parser } from "./parser.js";
import { parseStrings } from "./strings.js";

/** An atom with its attributes, calls and subscripts. */
export function parsePrimary(p: Parser): Expression {
  const start = p.start;
  let value = p.at(Token.Name) ? parseName(p) : parseAtom(p);
  for (let length = 1; ; length++) {
    if (p.at(Token.OpenParen)) value = link(p, parseCall(p, value, start), length);
    else if (p.at(Token.Dot)) value = link(p, parseAttribute(p, value, start), length);
    else if (p.at(Token.OpenBracket)) value = link(p, parseSubscript(p, value, start), length);
    else return value;
  }
}

export function parseName(p: Parser): Expression {
  const { start, end } = p;
  p.lastName = start;
  p.next();
  return { kind: "Name", start, end, id: p.isValidating ? "" : p.nameBetween(start, end) };
}

export function parseAtom(p: Parser): Expression {
  switch (p.token) {
    case Token.Number:
      return parseNumber(p);
    case Token.String:
    case Token.FormatStart:
      return parseStrings(p);
    case Token.OpenParen:
      return parseParentheses(p);
    case Token.OpenBracket:
      return parseBrackets(p);
    case Token.OpenBrace:
      return parseBraces(p);
    case Token.None:
      return parseConstant(p, null);
    case Token.True:
      return parseConstant(p, true);
    case Token.False:
      return parseConstant(p, false);
    case Token.Ellipsis:
      return parseEllipsis(p);
    case Token.Backtick:
      return parseBackticks(p);
    default:
      return p.unexpected();
  }
}

function parseConstant(p: Parser, value: boolean | null): Expression {
  const { start, end } = p;
  p.next();
  return { kind: "Constant", start, end, value };
}

function parseEllipsis(p: Parser): Expression {
  const start = p.start;
  if (p.isPython2 && !/[[,]\s*\.\.\.\s*[\],]/y.test(p.raw.slice(p.previousEnd - 1, p.end + 80))) {
    p.requires(300, "... outside a subscript", start);
  }
  p.next();
  return p.opaque(start);
}

function parseBackticks(p: Parser): Expression {
  const start = p.start;
  p.requiresPython2("`x` for repr(x)", start);
  const values: Expression[] = [];
  do {
    p.next();
    values.push(parseExpression(p));
  } while (p.at(Token.Comma));
  p.expect(Token.Backtick);
  return { kind: "Template", start, end: p.previousEnd, values };
}

export function parseAttribute(p: Parser, value: Expression, start: number): Expression {
  p.next();
  const { start: attrStart, end } = p;
  if (!p.accept(Token.Name) && !(p.isPython2 && p.token >= Token.True && p.token <= Token.None && p.accept(p.token))) {
    p.unexpected();
  }
  return { kind: "Attribute", start, end, value, attr: p.isValidating ? "" : p.nameBetween(attrStart, end), attrStart };
}

function parseCall(p: Parser, func: Expression, start: number): Expression {
  const args: Expression[] = [];
  const keywords: Keyword[] = [];
  const open = p.start;
  parseArguments(p, args, keywords, true);
  return isOversized(p, open) ? p.opaque(start) : { kind: "Call", start, end: p.previousEnd, func, args, keywords };
}

/** The last kind of argument seen, which limits what may follow. */
const enum Seen {
  Positional,
  Starred,
  Keyword,
  DoubleStarred,
}

/** From the opening parenthesis to after the closing one. */
export function parseArguments(p: Parser, args: Expression[], keywords: Keyword[], isCall: boolean): void {
  const open = p.start;
  checkBracketDepth(p);
  p.next();
  let seen = Seen.Positional;
  while (!p.at(Token.CloseParen)) {
    const start = p.start;
    if (p.isPython2 && seen === Seen.DoubleStarred) p.requires(305, "an argument after **", start);
    if (p.accept(Token.DoubleStar)) {
      keywords.push({ name: null, value: parseExpression(p) });
      seen = Seen.DoubleStarred;
    } else {
      const isStarred = p.at(Token.Star);
      const value = isStarred ? parseStarred(p, parseExpression) : parseExpression(p);
      if (p.at(Token.Assign)) {
        keywords.push(parseKeyword(p, value, start));
        if (seen < Seen.Keyword) seen = Seen.Keyword;
      } else {
        if (seen !== Seen.Positional) checkPositional(p, seen, isStarred, start);
        if (isStarred && seen === Seen.Positional) seen = Seen.Starred;
        const argument = p.at(Token.Comma)
          ? value
          : finishArgument(p, value, start, isCall && args.length + keywords.length === 0);
        if (!isOversized(p, open)) args.push(argument);
      }
    }
    if (!p.accept(Token.Comma)) break;
    if (p.isPython2 && p.at(Token.CloseParen) && (seen === Seen.DoubleStarred || args.at(-1)?.kind === "Starred")) {
      p.requires(305, "a comma after * or **", start);
    }
  }
  if (p.isValidating && keywords.length > 1) checkRepeatedKeywords(p, keywords);
  p.expect(Token.CloseParen);
}

function parseKeyword(p: Parser, target: Expression, start: number): Keyword {
  const isName = target.kind === "Name" || (p.isPython2 && isTrueOrFalse(target));
  if (!isName || (target.start !== start && p.release >= 308)) p.fail("only a name can be a keyword argument", start);
  p.checkBindable(start, target.end);
  p.next();
  return { name: p.nameBetween(target.start, target.end), value: parseExpression(p) };
}

/** In Python 2 these are names like any other. */
export function isTrueOrFalse(expression: Expression): boolean {
  return expression.kind === "Constant" && typeof expression.value === "boolean";
}

function checkPositional(p: Parser, seen: Seen, isStarred: boolean, start: number): void {
  if (seen === Seen.Starred) p.requires(305, "a positional argument after *", start);
  else if (!isStarred || seen === Seen.DoubleStarred) p.forbid("positional argument follows keyword argument", start);
}

function finishArgument(p: Parser, value: Expression, start: number, allowsGenerator: boolean): Expression {
  const element = p.at(Token.Walrus) ? parseWalrus(p, value, start) : value;
  if (!atLoop(p)) return element;
  const generator = parseComprehension(p, "generator", start, element, null);
  if (!allowsGenerator || (p.at(Token.Comma) && !(p.release < 307 && p.peek() === Token.CloseParen))) {
    p.forbid("a generator expression must be parenthesized", start);
  }
  return generator;
}

function checkRepeatedKeywords(p: Parser, keywords: readonly Keyword[]): void {
  const names = new Set<string | null>();
  for (const { name, value } of keywords) {
    if (name !== null && names.has(name)) p.forbid(`keyword argument repeated: ${name}`, value.start);
    names.add(name);
  }
}

function parseSubscript(p: Parser, value: Expression, start: number): Expression {
  checkBracketDepth(p);
  p.next();
  const indexStart = p.start;
  let index = parseSlice(p);
  if (p.at(Token.Comma) || index.kind === "Starred") {
    const elements = [index];
    while (p.accept(Token.Comma) && !p.at(Token.CloseBracket)) elements.push(parseSlice(p));
    index = { kind: "Tuple", start: indexStart, end: p.previousEnd, elements };
  }
  p.expect(Token.CloseBracket);
  return { kind: "Subscript", start, end: p.previousEnd, value, index };
}

function parseSlice(p: Parser): Expression {
  const start = p.start;
  if (p.at(Token.Star)) {
    p.requires(311, "unpacking in a subscript", start);
    return parseStarred(p, parseExpression);
  }
  const lower = p.at(Token.Colon) ? null : parseNamedExpression(p);
  if (lower?.kind === "NamedExpr" && lower.start === start) {
    p.requires(310, ":= without parentheses in a subscript", start);
    return lower;
  }
  if (lower && !p.at(Token.Colon)) return lower;
  p.next();
  const upper = startsExpression(p.token) ? parseExpression(p) : null;
  const step = p.accept(Token.Colon) && startsExpression(p.token) ? parseExpression(p) : null;
  return { kind: "Slice", start, end: p.previousEnd, lower, upper, step };
}
