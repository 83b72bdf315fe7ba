import { remember } from "../../host/remember.js";
import type { Expression, FunctionBody, Keyword, Pattern, Statement } from "../ast.js";
import { normalizeName } from "../lexing/characters.js";
import { type Skim, skim } from "../lexing/skim.js";
import { Token } from "../lexing/tokens.js";
import { searchOnce } from "../text/usage.js";
import { atClause, currentIndentation, parseBlock, parseSuite, skipTo } from "./blocks.js";
import { parseNamedExpression } from "./expressions.js";
import { checkNoEffect, parseAnnotation, parseParameters, parseTypeParameters } from "./parameters.js";
import { type FileState, Mode, Parser, Scope, STATEMENT_FAILED } from "./parser.js";
import { parseArguments } from "./primaries.js";

/** A function or class, from its first decorator. */
export function parseDefinition(p: Parser): Statement {
  const decorators = p.at(Token.At) ? parseDecorators(p) : [];
  return p.at(Token.Class) ? parseClass(p, decorators) : parseFunction(p, decorators);
}

function parseDecorators(p: Parser): Expression[] {
  const header = currentIndentation(p);
  const decorators: Expression[] = [];
  while (p.accept(Token.At)) {
    const start = p.start;
    const decorator = parseNamedExpression(p);
    if (p.release < 309 && !isDottedName(decorator.kind === "Call" ? decorator.func : decorator, start)) {
      p.requires(309, "an arbitrary expression as a decorator", start);
    }
    decorators.push(decorator);
    if (!p.at(Token.Newline)) p.unexpected();
    p.nextLine();
    if (!atClause(p, header, p.token)) p.fail("a decorator must be followed by a definition", p.start);
  }
  return decorators;
}

function isDottedName(expression: Expression, start: number): boolean {
  if (expression.kind === "Attribute") return isDottedName(expression.value, start);
  return expression.kind === "Name" && expression.start === start;
}

function parseClass(p: Parser, decorators: Expression[]): Statement {
  const { start, scope } = p;
  p.next();
  const name = p.boundName();
  const typeParameters = parseTypeParameters(p);
  const bases: Expression[] = [];
  const keywords: Keyword[] = [];
  if (p.at(Token.OpenParen)) {
    parseArguments(p, bases, keywords, false);
    checkBases(p, bases, keywords, start);
  }
  if (typeParameters.length > 0) checkNoEffect(p, start);
  p.scope = new Scope("class");
  const body = parseBlock(p);
  p.leaveScope(scope);
  return { kind: "ClassDef", start, end: p.previousEnd, name, decorators, typeParameters, bases, keywords, body };
}

function checkBases(p: Parser, bases: readonly Expression[], keywords: readonly Keyword[], start: number): void {
  if (p.isPython2 && (keywords.length > 0 || bases.some((base) => base.kind === "Starred"))) {
    p.requires(300, "a keyword or * among a class's bases", start);
  }
}

function parseFunction(p: Parser, decorators: Expression[]): Statement {
  const start = p.start;
  const isAsync = p.accept(Token.Async);
  p.expect(Token.Def);
  const name = p.boundName();
  const typeParameters = parseTypeParameters(p);
  p.expect(Token.OpenParen);
  const parameters = parseParameters(p, Token.CloseParen);
  const returns = p.accept(Token.Arrow) ? parseAnnotation(p) : null;
  if (typeParameters.length > 0) checkNoEffect(p, start);
  if (!p.at(Token.Colon)) p.unexpected();
  const body = p.isValidating ? validateBody(p, isAsync) : skimBody(p);
  const end = p.previousEnd;
  return { kind: "FunctionDef", start, end, name, isAsync, decorators, typeParameters, parameters, returns, body };
}

const DROPPED_BODY: FunctionBody = {
  start: 0,
  end: 0,
  hasImport: false,
  statements: () => [],
  importOutline: () => [],
  mentions: () => false,
};

function validateBody(p: Parser, isAsync: boolean): FunctionBody {
  const outer = p.scope;
  const scope = (p.scope = new Scope(isAsync ? "async" : "function"));
  parseBlock(p);
  p.leaveScope(outer);
  if ((isAsync || p.isPython2) && scope.lastYield >= 0 && scope.lastValueReturn >= 0) {
    p.forbid("'return' with a value in this generator", scope.lastValueReturn);
  }
  return DROPPED_BODY;
}

function skimBody(p: Parser): FunctionBody {
  const found = skim(p.source, p.end, p.indent);
  const body = new LazyBody(p, found);
  if (found.globals) for (const start of found.globals) noteGlobalNames(p.file, start);
  if (found.end === p.end) p.report("invalid", "expected an indented block", p.start);
  skipTo(p, found.end, found.nextLine);
  return body;
}

const DECLARED_NAMES = /global((?:[\w\x80-\xff, \t]+|\\\r?\n?){0,10000})/y;

function noteGlobalNames({ source, globalNames }: FileState, start: number): void {
  DECLARED_NAMES.lastIndex = start;
  DECLARED_NAMES.test(source.latin1);
  const names = source.text(start + "global".length, DECLARED_NAMES.lastIndex).match(/[^\s,\\]+/g) ?? [];
  for (const name of names) globalNames.add(normalizeName(name));
}

/** Spans from after the header's colon. */
class LazyBody implements FunctionBody {
  readonly start: number;
  readonly end: number;
  readonly hasImport: boolean;
  private readonly file: FileState;
  private readonly lastImport: number;
  private readonly indent: number;
  private readonly indentLevels: number;
  private readonly statementDepth: number;
  private parsed: Statement[] | null = null;
  private answers: Map<Pattern, boolean> | null = null;

  /** `p` is at the header's colon. */
  constructor(p: Parser, found: Skim) {
    this.start = p.end;
    this.end = found.end;
    this.hasImport = found.lastImport >= 0;
    this.file = p.file;
    this.lastImport = found.lastImport;
    this.indent = p.indent;
    this.indentLevels = p.indentLevels;
    this.statementDepth = p.statementDepth;
  }

  statements(): Statement[] {
    return (this.parsed ??= this.parse(Mode.Tree, this.end));
  }

  importOutline(): Statement[] {
    return this.hasImport ? (this.parsed ?? this.parse(Mode.Outline, this.lastImport)) : [];
  }

  mentions(pattern: Pattern): boolean {
    const { latin1, usage } = this.file.source;
    this.answers ??= remember(usage.searchesInBodies, this.start, () => new Map<Pattern, boolean>());
    return this.answers.get(pattern) ?? searchOnce(this.answers, pattern, latin1.slice(this.start, this.end));
  }

  private parse(mode: Mode, lastWanted: number): Statement[] {
    this.file.source.usage.noteSpan(this);
    const p = new Parser(this.file, mode);
    p.indent = this.indent;
    p.indentLevels = this.indentLevels;
    p.statementDepth = this.statementDepth;
    p.moveTo(this.start);
    try {
      return parseSuite(p, lastWanted);
    } catch (error) {
      if (error !== STATEMENT_FAILED) throw error;
      return [{ kind: "Unreadable", start: this.start, end: this.end }];
    }
  }
}
