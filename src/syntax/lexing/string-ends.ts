import { MAX_BRACKET_DEPTH } from "../limits.js";
import { afterEscape, Char, endOfLine, isNameByte, isQuote, toLowerCase } from "./characters.js";

/** The letters before a string's quotes, as bits. */
export const enum Prefix {
  None = 0,
  Raw = 1,
  Bytes = 2,
  Unicode = 4,
  Format = 8,
  Template = 16,
}

const PREFIXES: ReadonlyMap<string, Prefix> = new Map([
  ["r", Prefix.Raw],
  ["b", Prefix.Bytes],
  ["u", Prefix.Unicode],
  ["f", Prefix.Format],
  ["t", Prefix.Template],
  ["ur", Prefix.Unicode | Prefix.Raw],
  ["br", Prefix.Bytes | Prefix.Raw],
  ["rb", Prefix.Bytes | Prefix.Raw],
  ["fr", Prefix.Format | Prefix.Raw],
  ["rf", Prefix.Format | Prefix.Raw],
  ["tr", Prefix.Template | Prefix.Raw],
  ["rt", Prefix.Template | Prefix.Raw],
]);

/** The prefix that ends at the quote at `at`. `Prefix.None` where a longer name or nothing stands there. */
export function prefixBefore(bytes: Uint8Array, at: number): Prefix {
  if (at < 1 || !isNameByte(bytes[at - 1])) return Prefix.None;
  let letters = String.fromCharCode(toLowerCase(bytes[at - 1] as number));
  if (at >= 2 && isNameByte(bytes[at - 2])) {
    if (at >= 3 && isNameByte(bytes[at - 3])) return Prefix.None;
    letters = String.fromCharCode(toLowerCase(bytes[at - 2] as number)) + letters;
  }
  return PREFIXES.get(letters) ?? Prefix.None;
}

export function hasFields(prefix: Prefix): boolean {
  return (prefix & (Prefix.Format | Prefix.Template)) !== 0;
}

/** 3 where the quote at `at` is tripled, else 1. */
export function quoteLength(bytes: Uint8Array, at: number): number {
  return bytes[at + 1] === bytes[at] && bytes[at + 2] === bytes[at] ? 3 : 1;
}

export const UNTERMINATED = -1;

/** The offset after the string that opens at `open`, taking no notice of replacement fields. */
export function plainStringEnd(bytes: Uint8Array, raw: string, open: number): number {
  const quote = bytes[open];
  if (quoteLength(bytes, open) === 3) return tripleQuotedEnd(bytes, raw, open);
  for (let at = open + 1; ;) {
    const byte = bytes[at];
    if (byte === quote) return at + 1;
    if (byte === Char.LineFeed) return UNTERMINATED;
    if (byte !== Char.Backslash) at++;
    else if ((at = afterEscape(bytes, at)) >= bytes.length) return UNTERMINATED;
  }
}

function tripleQuotedEnd(bytes: Uint8Array, raw: string, open: number): number {
  const quotes = bytes[open] === Char.Quote ? "'''" : '"""';
  for (let close = raw.indexOf(quotes, open + 3); close >= 0; close = raw.indexOf(quotes, close + 1)) {
    let backslashes = 0;
    while (bytes[close - backslashes - 1] === Char.Backslash) backslashes++;
    if (backslashes % 2 === 0) return close + 3;
  }
  return UNTERMINATED;
}

/** The offset after the string that opens at `open`, whose fields may hold strings with the same quotes. */
export function stringEnd(bytes: Uint8Array, raw: string, open: number, nesting: number = 0): number {
  if (!hasFields(prefixBefore(bytes, open))) return plainStringEnd(bytes, raw, open);
  const quote = bytes[open];
  const length = quoteLength(bytes, open);
  let openFields = 0;
  for (let at = open + length; at !== UNTERMINATED && at < bytes.length;) {
    const byte = bytes[at];
    if (byte === quote && (length === 1 || quoteLength(bytes, at) === 3)) return at + length;
    if (byte === Char.LineFeed && length === 1 && openFields === 0) break;
    if (byte === Char.Backslash) {
      at = bytes[at + 1] === Char.OpenBrace || bytes[at + 1] === Char.CloseBrace ? at + 1 : afterEscape(bytes, at);
    } else if (byte !== Char.OpenBrace) {
      if (byte === Char.CloseBrace && openFields > 0) openFields--;
      at++;
    } else if (openFields === 0 && bytes[at + 1] === Char.OpenBrace) {
      at += 2;
    } else {
      openFields++;
      at = fieldExpressionEnd(bytes, raw, at + 1, nesting + 1);
    }
  }
  return UNTERMINATED;
}

/** The offset of the `:` or `}` that ends a replacement field's expression. */
function fieldExpressionEnd(bytes: Uint8Array, raw: string, from: number, nesting: number): number {
  if (nesting > MAX_BRACKET_DEPTH) return UNTERMINATED;
  let depth = 0;
  for (let at = from; at !== UNTERMINATED && at < bytes.length;) {
    const byte = bytes[at] as number;
    if (depth === 0 && (byte === Char.Colon || byte === Char.CloseBrace)) return at;
    if (byte === Char.OpenParen || byte === Char.OpenBracket || byte === Char.OpenBrace) depth++;
    else if (byte === Char.CloseParen || byte === Char.CloseBracket || byte === Char.CloseBrace) depth--;
    if (isQuote(byte)) at = stringEnd(bytes, raw, at, nesting);
    else at = byte === Char.Hash ? endOfLine(bytes, at) : at + 1;
  }
  return UNTERMINATED;
}
