import type { Inquiry } from "../../rules/inquiry.js";
import type { Replacement } from "../../rules/remedy.js";
import { onOneLine } from "../../rules/wording.js";
import type { Alias, Import, ImportFrom, ParsedModule, Span, Statement } from "../../syntax/ast.js";
import { lineEndOf } from "../../syntax/index.js";
import { Refusal } from "../edit.js";

export type ImportStatement = Import | ImportFrom;

const REST_OF_LINE = /[ \t\f]*;?[ \t\f]*(#[^\r\n]*)?(?=[\r\n]|$)/y;
const COMMA_AFTER = /[ \t]*,[ \t]*/y;
const SEMICOLON_AFTER = /[ \t]*;[ \t]*/y;

export function isDocstring(statement: Statement | undefined): boolean {
  return statement?.kind === "Expr" && statement.value.kind === "Str";
}

export function openEditor(inquiry: Inquiry, file: string): Editor {
  if (file === "<string>") throw new Refusal("the code after -c is in no file");
  const parsed = inquiry.world.sources.parse(file);
  if (!parsed) throw new Refusal(`${inquiry.show(file)} cannot be read`);
  return new Editor(file, parsed);
}

/** Collects changes to one file, in the file's own indentation and line ends, and without dropping a comment. */
export class Editor {
  readonly replacements: Replacement[] = [];
  readonly raw: string;
  private readonly lineEnd: string;

  constructor(
    readonly file: string,
    readonly parsed: ParsedModule,
  ) {
    this.raw = parsed.source.raw;
    this.lineEnd = lineEndOf(parsed.source);
  }

  text(span: Span): string {
    return this.parsed.source.slice(span);
  }

  replace({ start, end }: Span, text: string): void {
    this.replacements.push({ file: this.file, start, end, text });
  }

  /** Each of `lines` is a statement, or a line of one. */
  insertAfter(statement: Statement, lines: readonly string[]): void {
    const indent = this.indentOf(statement);
    const end = this.endOfLastLine(statement);
    if (indent === undefined || end === undefined) return this.insert(statement.end, `; ${joinedInline(lines)}`);
    this.insert(end, lines.map((line) => this.lineEnd + (line && indent + line)).join(""));
  }

  insertBefore(statement: Statement, lines: readonly string[]): void {
    const start = this.startOf(statement);
    const indent = this.indentOf(statement);
    if (indent === undefined) return this.insert(start, `${joinedInline(lines)}; `);
    this.insert(
      this.aboveComments(start - indent.length, indent),
      lines.map((line) => (line && indent + line) + this.lineEnd).join(""),
    );
  }

  /** Puts statements in the place of one. Comments inside it move to the lines above. */
  replaceStatement(statement: ImportStatement, statements: readonly string[]): void {
    const indent = this.indentOf(statement);
    const comments = this.commentsIn(statement);
    if (indent !== undefined) return this.replace(statement, [...comments, ...statements].join(this.lineEnd + indent));
    this.insert(this.startOfLine(statement.start), comments.map((comment) => comment + this.lineEnd).join(""));
    this.replace(statement, statements.join("; "));
  }

  /** Puts lines in the place of a top-level statement and its comment. */
  replaceLines(statement: ImportStatement, lines: readonly string[]): void {
    this.replace(this.ownLines(statement) ?? refuseSharedLine(), lines.join(this.lineEnd));
  }

  /** Takes aliases out of a statement; with all of them goes the statement, so its block must have others. */
  remove(statement: ImportStatement, aliases: readonly Alias[]): void {
    if (aliases.length < statement.names.length) return this.removeAliases(statement, aliases);
    const lines = this.ownLines(statement);
    if (!lines) {
      const after = this.match(SEMICOLON_AFTER, statement.end) ?? "";
      const before = /[ \t]*;[ \t]*$/.exec(this.raw.slice(this.startOfLine(statement.start), statement.start))?.[0];
      return this.replace(
        { start: statement.start - (after ? 0 : (before?.length ?? 0)), end: statement.end + after.length },
        "",
      );
    }
    const start = this.startOfLine(lines.start);
    // Of the blank lines above and below it, the larger number stays. None stay at the top of the file.
    const gap = /[\r\n]*$/.exec(this.raw.slice(Math.max(0, start - 20), start))?.[0].match(/\r\n?|\n/g)?.length ?? "";
    const below = this.match(new RegExp(`(?:[ \\t]*(?:\\r\\n?|\\n)){0,${gap}}`, "y"), lines.end) ?? "";
    this.replace({ start, end: lines.end + below.length }, "");
  }

  /** What `remove` takes out, as lines to insert elsewhere. A whole statement keeps its layout and comments. */
  linesOf(statement: ImportStatement, aliases: readonly Alias[]): string[] {
    if (aliases.length < statement.names.length) return [this.importOf(statement, aliases)];
    return this.text(this.ownLines(statement) ?? statement).split(/\r\n?|\n/);
  }

  /** A one-line statement that imports some of the aliases. */
  importOf(statement: ImportStatement, aliases: readonly Alias[]): string {
    const head = statement.kind === "Import" ? "import" : `from ${this.text(statement.moduleSpan)} import`;
    return `${head} ${aliases.map((alias) => this.quote(alias)).join(", ")}`;
  }

  /** A statement or expression on one line, for a description. */
  quote(span: Span): string {
    return onOneLine(this.text(span));
  }

  /** One level of indentation, as the file writes it. */
  get indentUnit(): string {
    return /:[ \t]*[\r\n]+(\t| +)\S/.exec(this.raw)?.[1] ?? "    ";
  }

  private removeAliases(statement: ImportStatement, removed: readonly Alias[]): void {
    const lastKept = statement.names.findLast((alias) => !removed.includes(alias));
    const tail = { start: lastKept?.end ?? statement.end, end: statement.names.at(-1)?.end ?? statement.end };
    // The last names take the comma before them, unless they have lines of their own inside parentheses.
    const takesTail = tail.start < tail.end && !/(?<![\\\r])[\r\n]/.test(this.text(tail));
    if (takesTail) this.replace(tail, "");
    for (const alias of removed.filter(({ start }) => !takesTail || start < tail.start)) {
      const end = alias.end + (this.match(COMMA_AFTER, alias.end)?.length ?? 0);
      const lineStart = this.startOfLine(alias.start);
      const lineEnd = this.raw.slice(lineStart, alias.start).trim() === "" ? this.match(/\r\n?|\n/y, end) : undefined;
      this.replace(lineEnd ? { start: lineStart, end: end + lineEnd.length } : { start: alias.start, end }, "");
    }
  }

  /** The statement with its comment; undefined where it shares a line with another. */
  private ownLines(statement: Statement): Span | undefined {
    const end = this.endOfLastLine(statement);
    return this.indentOf(statement) === undefined || end === undefined ? undefined : { start: statement.start, end };
  }

  private insert(at: number, text: string): void {
    if (text) this.replace({ start: at, end: at }, text);
  }

  /** An import holds no strings, so any `#` starts a comment. */
  private commentsIn(statement: ImportStatement): string[] {
    return this.text(statement).match(/#[^\r\n]*/g) ?? [];
  }

  private startOf(statement: Statement): number {
    const [decorator] = "decorators" in statement ? statement.decorators : [];
    return decorator ? this.raw.lastIndexOf("@", decorator.start) : statement.start;
  }

  /** Undefined where something else comes first on its line. */
  private indentOf(statement: Statement): string | undefined {
    const start = this.startOf(statement);
    const lineStart = this.startOfLine(start);
    const before = this.raw.slice(lineStart, start);
    const isContinuation = /[;:][ \t]*\\\r?\n$/.test(this.raw.slice(Math.max(0, lineStart - 20), lineStart));
    return /^[ \t\f]*$/.test(before) && !isContinuation ? before : undefined;
  }

  /** The offset of the line end; undefined where another statement follows on that line. */
  private endOfLastLine({ start, end }: Statement): number | undefined {
    const last = start + this.raw.slice(start, end).replace(/[ \t\r\n]+$/, "").length;
    const rest = this.match(REST_OF_LINE, last);
    return rest === undefined ? undefined : last + rest.length;
  }

  /** A comment in a block belongs with the statement below it. One at the top level may be the file's header. */
  private aboveComments(lineStart: number, indent: string): number {
    const above = this.startOfLine(Math.max(0, lineStart - (this.raw.startsWith("\r\n", lineStart - 2) ? 2 : 1)));
    const line = this.raw.slice(above, lineStart);
    const isComment = indent !== "" && line.startsWith(`${indent}#`) && !/"""|'''/.test(line);
    return isComment ? this.aboveComments(above, indent) : lineStart;
  }

  private startOfLine(offset: number): number {
    let start = offset;
    while (start > 0 && this.raw[start - 1] !== "\n" && this.raw[start - 1] !== "\r") start--;
    return start;
  }

  private match(sticky: RegExp, at: number): string | undefined {
    sticky.lastIndex = at;
    return sticky.exec(this.raw)?.[0];
  }
}

/** For a place in the middle of a line, where only one-line statements without a comment can go. */
function joinedInline(lines: readonly string[]): string {
  if (lines.some((line) => /#|[:(\\]\s*$/.test(line))) refuseSharedLine();
  return lines.filter(Boolean).join("; ");
}

function refuseSharedLine(): never {
  throw new Refusal("several statements share the line that it has to change");
}
