import type { Expression, MatchCase } from "../ast.js";
import { Char, toLowerCase } from "../lexing/characters.js";
import { Token } from "../lexing/tokens.js";
import { link } from "./depth.js";
import { checkBracketDepth } from "./displays.js";
import { checkDistinct } from "./parameters.js";
import type { Parser } from "./parser.js";
import { parseAtom, parseAttribute, parseName } from "./primaries.js";

type Pattern = Pick<MatchCase, "captures" | "alternatives" | "matchesAll">;

function structure(captures: string[]): Pattern {
  return { captures, alternatives: null, matchesAll: false };
}

export function parseCasePattern(p: Parser): Pattern {
  return parseSequence(p, Token.Colon, true);
}

/** Up to `closer` or a guard. Where `isGroup`, one pattern with no comma is that pattern itself. */
function parseSequence(p: Parser, closer: Token, isGroup: boolean): Pattern {
  const captures: string[] = [];
  let stars = 0;
  for (let count = 0; count === 0 || (!p.at(closer) && !p.at(Token.If)); count++) {
    const isStar = p.accept(Token.Star);
    if (isStar && ++stars > 1) p.forbid("multiple starred names in sequence pattern", p.start);
    const pattern = isStar ? parseCapture(p) : parsePattern(p);
    if (isGroup && count === 0 && !p.at(Token.Comma)) return isStar ? p.unexpected() : pattern;
    addAll(captures, pattern);
    if (!p.accept(Token.Comma)) break;
  }
  return structure(captures);
}

function addAll(captures: string[], pattern: Pattern): void {
  for (const name of pattern.captures) captures.push(name);
}

function parsePattern(p: Parser): Pattern {
  const pattern = parseAlternatives(p);
  if (!p.accept(Token.As)) return pattern;
  if (p.atWord("_")) p.forbid("cannot use '_' as a target", p.start);
  return { captures: [...pattern.captures, p.boundName()], alternatives: null, matchesAll: pattern.matchesAll };
}

function parseAlternatives(p: Parser): Pattern {
  const first = parseClosedPattern(p);
  if (!p.at(Token.Pipe)) return first;
  const names = first.captures.toSorted().join();
  const patterns = [first];
  let last = first;
  while (p.accept(Token.Pipe)) {
    const start = p.start;
    if (last.matchesAll) p.forbid("an earlier pattern makes the remaining ones unreachable", start);
    patterns.push((last = parseClosedPattern(p)));
    if (last.captures.toSorted().join() !== names) p.forbid("alternative patterns bind different names", start);
  }
  const areValues = patterns.every((pattern) => pattern.alternatives);
  const alternatives = areValues ? patterns.flatMap((pattern) => pattern.alternatives ?? []) : null;
  return { captures: first.captures, alternatives, matchesAll: last.matchesAll };
}

function parseClosedPattern(p: Parser): Pattern {
  if (p.at(Token.OpenParen)) return parseEnclosedSequence(p, Token.CloseParen);
  if (p.at(Token.OpenBracket)) return parseEnclosedSequence(p, Token.CloseBracket);
  if (p.at(Token.OpenBrace)) return parseMapping(p);
  const isName = p.at(Token.Name);
  if (isName && (p.atWord("_") || (p.peek() !== Token.Dot && p.peek() !== Token.OpenParen))) return parseCapture(p);
  const value = parseValuePattern(p);
  return isName && p.at(Token.OpenParen)
    ? parseClassArguments(p)
    : { captures: [], alternatives: [value], matchesAll: false };
}

function parseCapture(p: Parser): Pattern {
  const name = p.boundName();
  return { captures: name === "_" ? [] : [name], alternatives: null, matchesAll: true };
}

function parseEnclosedSequence(p: Parser, closer: Token): Pattern {
  checkBracketDepth(p);
  p.next();
  const pattern = p.at(closer) ? structure([]) : parseSequence(p, closer, closer === Token.CloseParen);
  p.expect(closer);
  return pattern;
}

/** A literal or a dotted name. */
function parseValuePattern(p: Parser): Expression {
  const start = p.start;
  if (p.at(Token.Minus) || p.at(Token.Plus) || p.at(Token.Number)) return parseNumberPattern(p);
  if (p.token < Token.True) p.unexpected();
  if (!p.at(Token.Name)) {
    const literal = parseAtom(p);
    if (literal.kind === "FString" || literal.kind === "Template") p.forbid("a pattern cannot be an f-string", start);
    return literal;
  }
  let value = parseName(p);
  for (let length = 1; p.at(Token.Dot); length++) value = link(p, parseAttribute(p, value, start), length + 1);
  return value;
}

function parseNumberPattern(p: Parser): Expression {
  const start = p.start;
  const isNegative = p.accept(Token.Minus);
  if (!isNegative && p.accept(Token.Plus)) p.requires(315, "+ before a number in a pattern", start);
  const isImaginary = atImaginary(p);
  const operand = p.at(Token.Number) ? parseAtom(p) : p.unexpected();
  if (p.accept(Token.Plus) || p.accept(Token.Minus)) {
    if (isImaginary || !atImaginary(p)) p.fail("a complex literal needs a real and an imaginary part", start);
    parseAtom(p);
    return p.opaque(start);
  }
  return isNegative ? { kind: "UnaryOp", start, end: p.previousEnd, op: "-", operand } : operand;
}

function atImaginary(p: Parser): boolean {
  return p.at(Token.Number) && toLowerCase(p.bytes[p.end - 1] as number) === Char.J;
}

function parseMapping(p: Parser): Pattern {
  const start = p.start;
  checkBracketDepth(p);
  p.next();
  const captures: string[] = [];
  const keys: string[] = [];
  while (!p.at(Token.CloseBrace)) {
    if (p.accept(Token.DoubleStar)) {
      if (p.atWord("_")) p.unexpected();
      captures.push(p.boundName());
      p.accept(Token.Comma);
      break;
    }
    const key = parseValuePattern(p);
    if (key.kind === "Name") p.unexpected();
    if (key.kind !== "Attribute") keys.push(keyIdentity(p, key));
    p.expect(Token.Colon);
    addAll(captures, parsePattern(p));
    if (!p.accept(Token.Comma)) break;
  }
  p.expect(Token.CloseBrace);
  checkDistinct(p, keys, "key in a mapping pattern", start);
  return structure(captures);
}

/** The same for literals that are equal, however they are quoted or spelled. */
function keyIdentity(p: Parser, key: Expression): string {
  if (key.kind === "Constant") return String(key.value === null ? "None" : Number(key.value));
  const text = p.source.text(key.start, key.end).replaceAll('"', "'");
  return Number.isNaN(Number(text)) ? text : String(Number(text));
}

function parseClassArguments(p: Parser): Pattern {
  const start = p.start;
  checkBracketDepth(p);
  p.next();
  const captures: string[] = [];
  const attributes: string[] = [];
  while (!p.at(Token.CloseParen)) {
    if (p.at(Token.Name) && p.peek() === Token.Assign) {
      attributes.push(p.boundName());
      p.next();
    } else if (attributes.length > 0) {
      p.forbid("positional patterns follow keyword patterns", p.start);
    }
    addAll(captures, parsePattern(p));
    if (!p.accept(Token.Comma)) break;
  }
  p.expect(Token.CloseParen);
  checkDistinct(p, attributes, "attribute in a class pattern", start);
  return structure(captures);
}
