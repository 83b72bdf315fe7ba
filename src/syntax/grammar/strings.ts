import type { Expression, FormattedValue } from "../ast.js";
import { Char, toLowerCase } from "../lexing/characters.js";
import { Prefix, quoteLength } from "../lexing/string-ends.js";
import { Token } from "../lexing/tokens.js";
import type { Source } from "../text/source.js";
import { checkStringText, decodeStringText } from "./escapes.js";
import { parseFormatString } from "./format-strings.js";
import type { Parser } from "./parser.js";

/** The text between one literal's quotes, and the literal before it. */
interface Piece {
  readonly start: number;
  readonly end: number;
  readonly prefix: Prefix;
  readonly previous: Piece | null;
}

/** Most strings are docstrings and messages that nothing reads, so the value waits until it is asked for. */
class LazyString {
  readonly kind = "Str";
  readonly #source: Source;
  #content: Piece | string | null;

  constructor(
    readonly start: number,
    readonly end: number,
    source: Source,
    lastPiece: Piece | null,
  ) {
    this.#source = source;
    this.#content = lastPiece;
  }

  get value(): string {
    if (typeof this.#content !== "string") this.#content = decodePieces(this.#source, this.#content);
    return this.#content;
  }
}

function decodePieces(source: Source, last: Piece | null): string {
  let text = "";
  for (let piece = last; piece; piece = piece.previous) {
    text = decodeStringText(source.text(piece.start, piece.end), piece.prefix) + text;
  }
  return text;
}

/** One literal, or several side by side. */
export function parseStrings(p: Parser): Expression {
  const { start, prefix } = p;
  const family = prefix & (Prefix.Bytes | Prefix.Template);
  let pieces: Piece | null = null;
  let parts: (string | FormattedValue)[] | null = null;
  do {
    if (p.prefix !== Prefix.None || family !== 0) checkPrefix(p, family);
    if (p.at(Token.String)) {
      pieces = readPiece(p, pieces);
    } else {
      parts ??= [];
      addText(parts, decodePieces(p.source, pieces));
      pieces = null;
      parseFormatString(p, parts);
    }
    p.next();
  } while (p.token >= Token.String);
  const end = p.previousEnd;
  if (!parts) {
    const isBytes = family === Prefix.Bytes && !p.isPython2;
    return isBytes ? p.opaque(start) : new LazyString(start, end, p.source, pieces);
  }
  addText(parts, decodePieces(p.source, pieces));
  if (family !== Prefix.Template) return { kind: "FString", start, end, parts };
  return {
    kind: "Template",
    start,
    end,
    values: parts.flatMap((part) => (typeof part === "string" ? [] : part.value)),
  };
}

function readPiece(p: Parser, previous: Piece | null): Piece | null {
  const quotes = quoteLength(p.bytes, p.quoteStart);
  const start = p.quoteStart + quotes;
  const end = p.end - quotes;
  if (!p.isValidating) return { start, end, prefix: p.prefix, previous };
  if (p.prefix & Prefix.Bytes || p.backslashFrom(start) < end) checkStringText(p, start, end, p.prefix);
  return null;
}

export function addText(parts: (string | FormattedValue)[], text: string): void {
  if (text === "") return;
  const last = parts.at(-1);
  if (typeof last === "string") parts[parts.length - 1] = last + text;
  else parts.push(text);
}

function checkPrefix(p: Parser, family: number): void {
  const { prefix, start } = p;
  if (prefix === (Prefix.Unicode | Prefix.Raw)) p.requiresPython2("the ur prefix", start);
  if (prefix & Prefix.Format) p.requires(306, "an f-string", start);
  if (prefix & Prefix.Template) p.requires(314, "a t-string", start);
  if (prefix & Prefix.Bytes && toLowerCase(p.bytes[start] as number) === Char.R) {
    p.requires(303, "the rb prefix", start);
  }
  if (!p.isPython2 && (prefix & (Prefix.Bytes | Prefix.Template)) !== family) {
    p.forbid("cannot mix bytes, t-strings and other string literals", start);
  }
}
