import type { FormattedValue } from "../ast.js";
import { afterEscape, Char, characterSet, isQuote } from "../lexing/characters.js";
import { plainStringEnd, Prefix, quoteLength, UNTERMINATED } from "../lexing/string-ends.js";
import { Token } from "../lexing/tokens.js";
import { checkBracketDepth } from "./displays.js";
import { checkStringText, decodeStringText } from "./escapes.js";
import { parseExpression, parseList, parseYield } from "./expressions.js";
import type { Parser } from "./parser.js";
import { addText } from "./strings.js";

interface Quoting {
  readonly open: number;
  readonly length: number;
  readonly prefix: Prefix;
}

const TEXT_STOPS = characterSet("{}\\\n'\"");
/** How deep fields may lie in format specs. 3.12 allows one more than earlier versions. */
const MAX_SPEC_NESTING = 2;

/** Reads an f-string or t-string by the grammar of 3.12, and leaves it as the current token. */
export function parseFormatString(p: Parser, parts: (string | FormattedValue)[]): void {
  const { bytes, start } = p;
  const quoting: Quoting = { open: p.quoteStart, length: p.end - p.quoteStart, prefix: p.prefix };
  let at = p.end;
  for (;;) {
    const stop = readText(p, quoting, at);
    if (!p.isValidating) addText(parts, decodeStringText(p.source.text(at, stop), quoting.prefix));
    at = stop;
    const byte = bytes[at] as number;
    if (isQuote(byte)) break;
    if (byte === Char.LineFeed) p.fail("unterminated f-string literal", start);
    if (bytes[at + 1] === byte) {
      addText(parts, String.fromCharCode(byte));
      at += 2;
    } else if (byte === Char.OpenBrace) {
      parts.push(parseField(p, quoting, at, 0));
      at = p.end;
    } else {
      p.fail("f-string: single '}' is not allowed", at);
    }
  }
  p.end = at + quoting.length;
  if (p.release < 312 && plainStringEnd(bytes, p.raw, quoting.open) !== p.end) {
    p.requires(312, "a line break or the same quotes inside an f-string's braces", start);
  }
}

/** Runs to a brace, the closing quotes, or a line end that the string cannot span. */
function readText(p: Parser, quoting: Quoting, from: number): number {
  const bytes = p.bytes;
  let at = from;
  for (;;) {
    if (at >= bytes.length) p.fail("unterminated f-string literal", quoting.open);
    while (TEXT_STOPS[bytes[at] as number] === 0) at++;
    const byte = bytes[at] as number;
    if (byte === Char.OpenBrace || byte === Char.CloseBrace) break;
    if (byte === Char.LineFeed && quoting.length === 1) break;
    if (byte === bytes[quoting.open] && quoteLength(bytes, at) >= quoting.length) break;
    at = byte === Char.Backslash ? skipEscape(p, quoting, at) : at + 1;
  }
  if (p.isValidating) checkStringText(p, from, at, quoting.prefix);
  return at;
}

function skipEscape(p: Parser, quoting: Quoting, at: number): number {
  const escaped = p.bytes[at + 1];
  if (escaped === Char.OpenBrace || escaped === Char.CloseBrace) return at + 1;
  if (escaped !== Char.UpperN || quoting.prefix & Prefix.Raw) return afterEscape(p.bytes, at);
  const name = /\{[\w -]*\}/y;
  name.lastIndex = at + 2;
  return name.test(p.raw) ? name.lastIndex : at + 2;
}

/** From the `{` at `open`. Leaves `p.end` after the `}`. */
function parseField(p: Parser, quoting: Quoting, open: number, nesting: number): FormattedValue {
  if (nesting > MAX_SPEC_NESTING) p.fail("f-string: expressions nested too deeply", open);
  if (nesting === MAX_SPEC_NESTING) p.requires(312, "a field nested twice in a format spec", open);
  const outerDepth = p.bracketDepth++;
  checkBracketDepth(p);
  p.moveTo(open + 1);
  if (p.at(Token.Lambda)) p.fail("f-string: a lambda needs parentheses", p.start);
  const value = p.at(Token.Yield) ? parseYield(p) : parseList(p, parseExpression);
  const hasEquals = p.accept(Token.Assign);
  if (hasEquals) p.requires(308, "= in an f-string", open);
  if (p.release < 312) checkOldField(p, open + 1, p.start);
  const conversion = p.at(Token.Bang) ? parseConversion(p) : null;
  const hasSpec = p.at(Token.Colon) || p.at(Token.Walrus);
  if (hasSpec) parseSpec(p, quoting, p.start + 1, nesting);
  else if (!p.at(Token.CloseBrace)) p.fail("f-string: expecting '}'", p.start);
  p.bracketDepth = outerDepth;
  return { value, conversion, hasFormat: hasEquals || hasSpec };
}

function parseConversion(p: Parser): FormattedValue["conversion"] {
  const letterStart = p.end;
  p.next();
  const letter = p.start === letterStart ? p.name() : "";
  if (letter !== "r" && letter !== "s" && letter !== "a") return p.fail("f-string: invalid conversion", letterStart);
  if (p.start !== p.previousEnd) p.requires(312, "a space after an f-string's conversion", letterStart);
  return letter;
}

function parseSpec(p: Parser, quoting: Quoting, from: number, nesting: number): void {
  let at = readText(p, quoting, from);
  while (p.bytes[at] === Char.OpenBrace) {
    parseField(p, quoting, at, nesting + 1);
    at = readText(p, quoting, p.end);
  }
  if (p.bytes[at] !== Char.CloseBrace) p.fail("f-string: expecting '}'", at);
  p.end = at + 1;
}

function checkOldField(p: Parser, start: number, end: number): void {
  if (p.backslashFrom(start) < end) p.requires(312, "a backslash inside an f-string's braces", start);
  for (let at = start; at !== UNTERMINATED && at < end;) {
    const byte = p.bytes[at] as number;
    if (byte === Char.Hash) return p.requires(312, "a comment inside an f-string's braces", at);
    at = isQuote(byte) ? plainStringEnd(p.bytes, p.raw, at) : at + 1;
  }
}
