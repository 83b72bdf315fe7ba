import { isAscii } from "node:buffer";
import type { Pattern, Position, SourceText, Span, SyntaxProblem } from "../ast.js";
import { searchOnce, Usage } from "./usage.js";

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

export class Source implements SourceText {
  /** `raw` for the parser, whose reading is not noted. */
  readonly latin1: string;
  readonly usage = new Usage();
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
    this.latin1 = utf8.toString("latin1");
    this.bytes = withLineFeeds(utf8, this.latin1);
    this.isAscii = isAscii(utf8);
  }

  get raw(): string {
    this.usage.isWhole = true;
    return this.latin1;
  }

  mentions(pattern: Pattern): boolean {
    return searchOnce(this.usage.searches, pattern, this.latin1);
  }

  slice(span: Span): string {
    this.usage.noteSpan(span);
    return this.text(span.start, span.end);
  }

  isOnOneLine(start: number, end: number): boolean {
    for (let at = start; at < end; at++) if (this.bytes[at] === LINE_FEED) return false;
    return true;
  }

  text(start: number, end: number): string {
    const raw = this.latin1.slice(start, end);
    return this.isAscii || !/[\x80-\xff]/.test(raw) ? raw : Buffer.from(raw, "latin1").toString();
  }

  position(offset: number): Position {
    this.usage.offsets.add(offset);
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
    this.usage.lines.add(line);
    const starts = this.lines();
    const start = starts[line - 1];
    return start === undefined ? "" : this.text(start, starts[line] ?? this.latin1.length).replace(/\r?\n$|\r$/, "");
  }

  private countCharacters(start: number, end: number): number {
    if (this.isAscii) return end - start;
    let count = 0;
    for (let at = start; at < end; at++) if (((this.bytes[at] as number) & 0xc0) !== 0x80) count++;
    return count;
  }

  private lines(): number[] {
    if (this.lineStarts) return this.lineStarts;
    const text = this.latin1.includes("\r") ? this.bytes.toString("latin1", 0, this.latin1.length) : this.latin1;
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
