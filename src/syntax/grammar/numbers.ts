import type { Expression } from "../ast.js";
import { Char, isDigit } from "../lexing/characters.js";
import { MAX_INTEGER_DIGITS } from "../limits.js";
import type { Parser } from "./parser.js";

const DIGITS = String.raw`\d+(?:_\d+)*`;
const INTEGER =
  /^(?:[1-9]\d*(?:_\d+)*|0+(?:_0+)*|0x_?[\da-f]+(?:_[\da-f]+)*|0o_?[0-7]+(?:_[0-7]+)*|0b_?[01]+(?:_[01]+)*)$/i;
const FLOAT = new RegExp(
  String.raw`^(?!${DIGITS}$)(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:e[-+]?${DIGITS})?j?$`,
  "i",
);
/** So many digits always fit in a small integer. */
const SHORT_LENGTH = 9;

export function parseNumber(p: Parser): Expression {
  const { bytes, start, end } = p;
  let value: number | null = 0;
  let at = start;
  if (end - start === 1 || (end - start <= SHORT_LENGTH && bytes[start] !== Char.Zero)) {
    for (; isDigit(bytes[at] as number); at++) value = value * 10 + (bytes[at] as number) - Char.Zero;
  }
  if (at < end) value = readNumber(p, p.raw.slice(start, end), start);
  p.next();
  return value === null ? { kind: "Opaque", start, end } : { kind: "Constant", start, end, value };
}

/** The value, if it is an integer that a JavaScript number holds. */
function readNumber(p: Parser, text: string, start: number): number | null {
  if (text.length > MAX_INTEGER_DIGITS) {
    if (p.isValidating) p.report("limit", "the number has too many digits", start);
    return null;
  }
  if (text.includes("_")) p.requires(306, "an underscore in a number", start);
  if (FLOAT.test(text)) return null;
  let spelling = text;
  if (/l$/i.test(spelling)) {
    p.requiresPython2("the L after a long integer", start);
    spelling = spelling.slice(0, -1);
  }
  if (/^0+[1-7][0-7]*$/.test(spelling)) {
    p.requiresPython2("an octal number without 0o", start);
    spelling = `0o${spelling}`;
  }
  if (!INTEGER.test(spelling)) p.fail("invalid number", start);
  const value = Number(spelling.replaceAll("_", ""));
  return Number.isSafeInteger(value) ? value : null;
}
