import { isAscii } from "node:buffer";
import type { Position, SourceText, Span, SyntaxProblem } from "../ast.js";

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

export class Source implements SourceText {
  readonly raw: string;
  /**
   * What the lexer reads, at the offsets of `raw`. Every line ends in a line feed here, the last one too, so a
   * scanning loop need only look for the end of the file after a line feed.
   */
  readonly bytes: Buffer;
  readonly isAscii: boolean;
  /** Set once an f-string has a field that never closes: searching the rest of the file for each would be quadratic. */
  hasBrokenFields = false;
  private lineStarts: number[] | null = null;

  constructor(
    utf8: Buffer,
    readonly encoding: string,
    readonly hasBom: boolean,
    readonly encodingProblem: SyntaxProblem | null,
  ) {
    this.raw = utf8.toString("latin1");
    this.bytes = withLineFeeds(utf8, this.raw);
    this.isAscii = isAscii(utf8);
  }

  slice(span: Span): string {
    return this.text(span.start, span.end);
  }

  text(start: number, end: number): string {
    const raw = this.raw.slice(start, end);
    return this.isAscii || !/[\x80-\xff]/.test(raw) ? raw : Buffer.from(raw, "latin1").toString();
  }

  position(offset: number): Position {
    const starts = this.lines();
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: this.countCharacters(starts[low] as number, offset) + 1 };
  }

  lineText(line: number): string {
    const starts = this.lines();
    const start = starts[line - 1];
    return start === undefined ? "" : this.text(start, starts[line] ?? this.raw.length).replace(/\r?\n$|\r$/, "");
  }

  private countCharacters(start: number, end: number): number {
    if (this.isAscii) return end - start;
    let count = 0;
    for (let at = start; at < end; at++) if (((this.bytes[at] as number) & 0xc0) !== 0x80) count++;
    return count;
  }

  private lines(): number[] {
    if (this.lineStarts) return this.lineStarts;
    const text = this.raw.includes("\r") ? this.bytes.toString("latin1", 0, this.raw.length) : this.raw;
    const starts = [0];
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
    return (this.lineStarts = starts);
  }
}

function withLineFeeds(utf8: Buffer, raw: string): Buffer {
  const hasLoneReturn = raw.includes("\r") && /\r(?!\n)/.test(raw);
  if (!hasLoneReturn && raw.endsWith("\n")) return utf8;
  const bytes = Buffer.concat([utf8, Buffer.of(LINE_FEED)]);
  if (!hasLoneReturn) return bytes;
  for (let at = 0; at < utf8.length; at++) {
    if (utf8[at] === CARRIAGE_RETURN && utf8[at + 1] !== LINE_FEED) bytes[at] = LINE_FEED;
  }
  return bytes;
}
