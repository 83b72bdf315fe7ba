import type { Source } from "../text/source.js";
import { afterEscape, Char, endOfLine, isBlank, isDigit, isQuote, NAME_BYTES, nextTabStop } from "./characters.js";
import { numberEnd } from "./numbers.js";
import { hasFields, plainStringEnd, Prefix, prefixBefore, quoteLength, UNTERMINATED } from "./string-ends.js";
import {
  classifyWord,
  DOUBLED_TOKENS,
  isKeywordOnlyInPython3,
  SINGLE_TOKENS,
  Token,
  TOKENS_WITH_EQUALS,
} from "./tokens.js";

const IDENTIFIER = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;

/**
 * Holds one token at a time and allocates nothing. There are no indent and dedent tokens: `nextLine` measures
 * each logical line, and the parser compares. What cannot be read is a `Token.Invalid`, never an exception.
 */
export class Lexer {
  readonly bytes: Uint8Array;
  readonly raw: string;
  token: Token = Token.Newline;
  start = 0;
  end = 0;
  previousEnd = 0;
  bracketDepth = 0;
  tokensRead = 0;
  /** Of the current logical line. `indent` is -1 at the end of the file. */
  indent = 0;
  /** With a tab counted as one column. Python 3 requires both measures to order the lines alike. */
  narrowIndent = 0;
  /** Of the current string token. */
  prefix: Prefix = Prefix.None;
  quoteStart = 0;

  constructor(
    readonly source: Source,
    readonly isPython2: boolean,
  ) {
    this.bytes = source.bytes;
    this.raw = source.latin1;
  }

  /** Stays put on `Newline` and `End`. */
  next(): void {
    const bytes = this.bytes;
    let at = (this.previousEnd = this.end);
    let byte = bytes[at] as number;
    while (byte === Char.Space) byte = bytes[++at] as number;
    this.start = at;
    this.tokensRead++;
    if (NAME_BYTES[byte] === 1) {
      if (isDigit(byte)) this.set(Token.Number, numberEnd(bytes, this.raw, at));
      else this.readWord(at);
      return;
    }
    const token = SINGLE_TOKENS[byte] as Token;
    this.set(token, at + 1);
    if (token === Token.Comma) return;
    if (token === Token.Invalid) this.readOther(at, byte);
    else if (token <= Token.CloseBrace) this.bracketDepth--;
    else if (token >= Token.OpenParen && token <= Token.OpenBrace) this.bracketDepth++;
    else this.readOperator(at, byte);
  }

  /** Moves from a `Newline` to the first token of the next logical line. */
  nextLine(): void {
    this.moveToLine(this.start + 1);
  }

  /** Moves to the first token at or after `from`, which starts a line. */
  moveToLine(from: number): void {
    const { bytes, previousEnd } = this;
    this.bracketDepth = 0;
    for (let at = from; at < bytes.length; at = endOfLine(bytes, at) + 1) {
      at = this.measureIndent(at);
      if (bytes[at] === Char.LineFeed || bytes[at] === Char.Hash) continue;
      this.end = at;
      this.next();
      this.previousEnd = previousEnd;
      // A backslash may have joined the line to a blank one.
      if (this.token !== Token.Newline) return;
      at = this.start;
    }
    this.indent = this.narrowIndent = -1;
    this.setEnd();
  }

  /** Reads the token at or after `offset`. */
  moveTo(offset: number): void {
    this.end = offset;
    this.next();
  }

  private measureIndent(lineStart: number): number {
    const bytes = this.bytes;
    let at = lineStart;
    while (bytes[at] === Char.Space) at++;
    this.indent = this.narrowIndent = at - lineStart;
    for (; isBlank(bytes[at] as number); at++) {
      if (bytes[at] === Char.FormFeed) {
        this.indent = this.narrowIndent = 0;
      } else {
        this.indent = bytes[at] === Char.Tab ? nextTabStop(this.indent) : this.indent + 1;
        this.narrowIndent++;
      }
    }
    return at;
  }

  private set(token: Token, end: number): void {
    this.token = token;
    this.end = end;
  }

  private setEnd(): void {
    this.start = this.bytes.length - 1;
    this.set(Token.End, this.start);
  }

  private readWord(start: number): void {
    const bytes = this.bytes;
    let end = start;
    let allBits = 0;
    let byte = bytes[end] as number;
    do {
      allBits |= byte;
      byte = bytes[++end] as number;
    } while (NAME_BYTES[byte] === 1);
    if (allBits >= Char.FirstNonAscii) {
      const isValid = !this.isPython2 && IDENTIFIER.test(this.source.text(start, end));
      this.set(isValid ? Token.Name : Token.Invalid, end);
    } else if (isQuote(byte) && prefixBefore(bytes, end) !== Prefix.None) {
      this.readString(end, prefixBefore(bytes, end));
    } else {
      const token = end - start === 1 ? Token.Name : classifyWord(bytes, start, end);
      this.set(this.isPython2 && isKeywordOnlyInPython3(token) ? Token.Name : token, end);
    }
  }

  private readString(open: number, prefix: Prefix): void {
    this.prefix = prefix;
    this.quoteStart = open;
    if (hasFields(prefix)) return this.set(Token.FormatStart, open + quoteLength(this.bytes, open));
    const end = plainStringEnd(this.bytes, this.raw, open);
    if (end === UNTERMINATED) this.set(Token.Invalid, open + 1);
    else this.set(Token.String, end);
  }

  /** Lengthens the one-character token that is already set, where more belongs to it. */
  private readOperator(at: number, byte: number): void {
    const bytes = this.bytes;
    const second = bytes[at + 1] as number;
    if (byte === Char.Dot) {
      if (isDigit(second)) this.set(Token.Number, numberEnd(bytes, this.raw, at));
      else if (second === Char.Dot && bytes[at + 2] === Char.Dot) this.set(Token.Ellipsis, at + 3);
    } else if (second === Char.Equals) {
      if (TOKENS_WITH_EQUALS[byte] !== Token.Invalid) this.set(TOKENS_WITH_EQUALS[byte] as Token, at + 2);
    } else if (second === byte) {
      if (DOUBLED_TOKENS[byte] === Token.Invalid) return;
      if (bytes[at + 2] === Char.Equals) this.set(Token.AugmentedAssign, at + 3);
      else this.set(DOUBLED_TOKENS[byte] as Token, at + 2);
    } else if (second === Char.Greater) {
      if (byte === Char.Minus) this.set(Token.Arrow, at + 2);
      else if (byte === Char.Less) this.set(Token.NotEqual, at + 2);
    }
  }

  private readOther(start: number, byte: number): void {
    if (isQuote(byte)) return this.readString(start, Prefix.None);
    const at = this.skipLayout(start);
    if (at >= this.bytes.length) return this.setEnd();
    if (this.bytes[at] === Char.LineFeed) return this.set(Token.Newline, (this.start = at));
    if (at === start) return;
    const previousEnd = this.previousEnd;
    this.moveTo(at);
    this.previousEnd = previousEnd;
  }

  /** Skips blanks, comments, and the line ends that do not end a statement. */
  private skipLayout(from: number): number {
    const bytes = this.bytes;
    let at = from;
    while (at < bytes.length) {
      const byte = bytes[at] as number;
      if (isBlank(byte) || (byte === Char.LineFeed && this.bracketDepth > 0)) at++;
      else if (byte === Char.Hash) at = endOfLine(bytes, at);
      else if (byte === Char.Backslash && bytes[afterEscape(bytes, at) - 1] === Char.LineFeed) {
        at = afterEscape(bytes, at);
      } else break;
    }
    return at;
  }
}
