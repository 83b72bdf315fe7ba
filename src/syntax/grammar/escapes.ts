import { Prefix } from "../lexing/string-ends.js";
import type { Parser } from "./parser.js";

const ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])/g;
const SIMPLE_ESCAPES: Readonly<Record<string, string>> = {
  "\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
const MAX_CODE_POINT = 0x10ffff;

/** The value of the text between a string's quotes. `\N{...}` stays as it is: we carry no table of names. */
export function decodeStringText(text: string, prefix: Prefix): string {
  const lines = text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  return prefix & Prefix.Raw || !lines.includes("\\") ? lines : lines.replace(ESCAPE, decodeEscape);
}

function decodeEscape(escape: string): string {
  const letter = escape.charAt(1);
  if (letter >= "0" && letter <= "7") return String.fromCharCode(parseInt(escape.slice(1), 8));
  if (escape.length === 2) return SIMPLE_ESCAPES[letter] ?? escape;
  const codePoint = parseInt(escape.slice(2), 16);
  return codePoint <= MAX_CODE_POINT ? String.fromCodePoint(codePoint) : escape;
}

const NUMERIC_ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U(?:000[\da-fA-F]|0010)[\da-fA-F]{4})/y;

/** Checks the text of a string between `start` and `end`. */
export function checkStringText(p: Parser, start: number, end: number, prefix: Prefix): void {
  const isBytes = (prefix & Prefix.Bytes) !== 0;
  if (isBytes && !p.isPython2 && !p.source.isAscii && /[\x80-\xff]/.test(p.raw.slice(start, end))) {
    p.forbid("bytes can only contain ASCII literal characters", start);
  }
  if (prefix & Prefix.Raw && !p.isPython2) return;
  const letters = checkedEscapes(p, prefix);
  for (let at = p.backslashFrom(start); at < end; at = p.backslashFrom(at + 2)) {
    const letter = p.raw.charAt(at + 1);
    if (!letters.includes(letter)) continue;
    NUMERIC_ESCAPE.lastIndex = at;
    if (letter === "N") checkNamedEscape(p, at);
    else if (!NUMERIC_ESCAPE.test(p.raw)) p.forbid(`invalid \\${letter} escape in a string`, at);
  }
}

const NAMED_ESCAPE = /\\N\{([\w -]+)\}/y;

/** Only the interpreter knows which names its Unicode database has. */
function checkNamedEscape(p: Parser, at: number): void {
  NAMED_ESCAPE.lastIndex = at;
  const name = NAMED_ESCAPE.exec(p.raw)?.[1];
  if (name === undefined || !p.knowsCharacter(name)) p.doubt("the \\N escape may name no Unicode character", at);
}

function checkedEscapes(p: Parser, prefix: Prefix): string {
  const isText =
    !(prefix & Prefix.Bytes) &&
    (!p.isPython2 || (prefix & Prefix.Unicode) !== 0 || p.file.futures.has("unicode_literals"));
  if (prefix & Prefix.Raw) return isText ? "uU" : "";
  return isText ? "xuUN" : "x";
}
