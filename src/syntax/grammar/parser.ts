import type { Version } from "../../host/interpreter.js";
import type { Expression, SyntaxProblem } from "../ast.js";
import { Char, isAsciiBetween, isQuote, normalizeName } from "../lexing/characters.js";
import { Lexer } from "../lexing/lexer.js";
import { sharedName } from "../lexing/names.js";
import { Token } from "../lexing/tokens.js";
import { MAX_PROBLEMS } from "../limits.js";
import type { Source } from "../text/source.js";

/**
 * One grammar serves three purposes.
 * - `Tree` builds statements, and skims function bodies.
 * - `Outline` builds only import statements and the compound statements around them.
 * - `Validate` reads everything and also applies the compiler's rules. Its nodes have no names and are dropped.
 */
export const enum Mode {
  Tree,
  Outline,
  Validate,
}

/** Versions as numbers that compare: 3.12 is 312. */
export type Release = number;

/** What the parsers of one file's module and function bodies share. */
export interface FileState {
  readonly source: Source;
  readonly release: Release;
  /** The features imported from `__future__`. */
  readonly futures: Set<string>;
  readonly globalNames: Set<string>;
}

export function newFileState(source: Source, version: Version): FileState {
  return { source, release: version[0] * 100 + version[1], futures: new Set(), globalNames: new Set() };
}

/** What the compiler's rules need to know about the enclosing function or class. */
export class Scope {
  isInLoop = false;
  /** Inside `except*`, which nothing may leave by a jump. */
  isInGroupHandler = false;
  isInTry = false;
  isInFinally = false;
  nestedBlocks = 0;
  lastYield = -1;
  lastAwait = -1;
  lastAsyncLoop = -1;
  /** The first `await` or `async for` that is wrong here, unless a generator expression turns out to enclose it. */
  strayAwait = -1;
  lastValueReturn = -1;

  constructor(readonly kind: "module" | "class" | "function" | "async") {}

  noteAwait(offset: number): void {
    this.lastAwait = offset;
    if (this.kind !== "async" && this.strayAwait < 0) this.strayAwait = offset;
  }
}

/** Unwinds to the enclosing statement. One object serves, since no stack trace is wanted. */
export const STATEMENT_FAILED = new Error("A statement could not be parsed");

/** A place to come back to, within a logical line. */
export interface Mark {
  readonly start: number;
  readonly previousEnd: number;
  readonly bracketDepth: number;
  readonly problemCount: number;
  readonly recursion: number;
  readonly scope: Scope;
}

export class Parser extends Lexer {
  readonly release: Release;
  readonly isValidating: boolean;
  readonly problems: SyntaxProblem[] = [];
  scope = new Scope("module");
  /** Counted to keep trees shallow: open calls of the expression grammar, and links in the current expression. */
  recursion = 0;
  links = 0;
  statementDepth = 0;
  indentLevels = 0;
  /** Where the latest name was read, or is known to stand. */
  lastName = -1;
  /** While validating: the names that `:=` has bound in this statement, and where each `global` or `nonlocal` is. */
  readonly walruses: { readonly name: string; readonly offset: number }[] = [];
  readonly declarations: number[] = [];
  /** Where the docstring and the `__future__` imports end. */
  futureImportsEnd = 0;
  /** The first thing that only the interpreter can judge. Any real problem goes before it. */
  firstDoubt: SyntaxProblem | null = null;
  /** True vouches for the name in a `\N{...}`. */
  knowsCharacter: (name: string) => boolean = () => false;
  private backslashSearchStart = 0;
  private nextBackslash = -1;

  constructor(
    readonly file: FileState,
    readonly mode: Mode,
  ) {
    super(file.source, file.release < 300);
    this.release = file.release;
    this.isValidating = mode === Mode.Validate;
  }

  at(token: Token): boolean {
    return this.token === token;
  }

  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: Token): void {
    if (this.token !== token) this.unexpected();
    this.next();
  }

  /** For words that are keywords only in some places. */
  atWord(word: string): boolean {
    return this.token === Token.Name && this.end - this.start === word.length && this.raw.startsWith(word, this.start);
  }

  name(): string {
    const isNameInPython2 = this.token === Token.True || this.token === Token.False;
    if (this.token !== Token.Name && !(this.isPython2 && isNameInPython2)) this.unexpected();
    const name = this.nameBetween(this.start, this.end);
    this.next();
    return name;
  }

  nameBetween(start: number, end: number): string {
    if (!this.source.isAscii && !isAsciiBetween(this.bytes, start, end))
      return normalizeName(this.source.text(start, end));
    return this.isValidating ? this.raw.slice(start, end) : sharedName(this.bytes, this.raw, start, end);
  }

  /** A name that is being given a value. */
  boundName(): string {
    this.checkBindable(this.start, this.end);
    return this.name();
  }

  checkBindable(start: number, end: number): void {
    if (end - start === 9 && this.bytes[start] === Char.Underscore && this.raw.startsWith("__debug__", start)) {
      this.forbid("cannot assign to __debug__", start);
    }
  }

  /** The next backslash, or the end of the file. Most strings have none, so one search serves many. */
  backslashFrom(offset: number): number {
    if (offset > this.nextBackslash || offset < this.backslashSearchStart) {
      const found = this.raw.indexOf("\\", offset);
      this.backslashSearchStart = offset;
      this.nextBackslash = found < 0 ? this.bytes.length : found;
    }
    return this.nextBackslash;
  }

  leaveScope(outer: Scope): void {
    if (this.scope.strayAwait >= 0) this.forbid("'await' or 'async for' outside async function", this.scope.strayAwait);
    this.scope = outer;
  }

  opaque(start: number): Expression {
    return { kind: "Opaque", start, end: this.previousEnd };
  }

  mark(): Mark {
    const { start, previousEnd, recursion, scope, token } = this;
    const opens = token >= Token.OpenParen && token <= Token.OpenBrace ? 1 : 0;
    const closes = token >= Token.CloseParen && token <= Token.CloseBrace ? 1 : 0;
    const bracketDepth = this.bracketDepth - opens + closes;
    return { start, previousEnd, bracketDepth, problemCount: this.problems.length, recursion, scope };
  }

  reset(mark: Mark): void {
    this.bracketDepth = mark.bracketDepth;
    this.moveTo(mark.start);
    this.previousEnd = mark.previousEnd;
    this.problems.length = mark.problemCount;
    this.recursion = mark.recursion;
    this.scope = mark.scope;
  }

  peek(): Token {
    const mark = this.mark();
    this.next();
    const token = this.token;
    this.reset(mark);
    return token;
  }

  /** Notes a problem and reads on. */
  report(kind: SyntaxProblem["kind"], message: string, offset: number): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push({ kind, message, offset });
  }

  /** A breach of a rule that has no bearing on the tree, which only validation notes. */
  forbid(message: string, offset: number): void {
    if (this.isValidating) this.report("invalid", message, offset);
  }

  doubt(message: string, offset: number): void {
    this.firstDoubt ??= { kind: "invalid", message, offset, isDoubt: true };
  }

  requires(release: Release, feature: string, offset: number): void {
    if (this.release >= release) return;
    const version = `${Math.floor(release / 100)}.${release % 100}`;
    this.report("newer-syntax", `${feature} needs Python ${version} or later`, offset);
  }

  requiresPython2(feature: string, offset: number): void {
    if (!this.isPython2) this.report("python2", `${feature} is Python 2 syntax`, offset);
  }

  /** Gives up on the current statement. */
  fail(message: string, offset: number, kind: SyntaxProblem["kind"] = "invalid"): never {
    this.report(kind, message, offset);
    throw STATEMENT_FAILED;
  }

  unexpected(): never {
    if (this.token === Token.End) this.fail("unexpected end of file", this.previousEnd);
    if (this.token !== Token.Invalid) this.fail("invalid syntax", this.start);
    const isString = isQuote(this.bytes[this.end - 1] as number);
    this.fail(isString ? "unterminated string literal" : "invalid character", this.start);
  }
}
