import type { Statement } from "../ast.js";
import { lineAfterBroken, skim } from "../lexing/skim.js";
import { Token } from "../lexing/tokens.js";
import { MAX_INDENT_LEVELS, MAX_PROBLEMS, MAX_TOKENS } from "../limits.js";
import { parseCompoundStatement } from "./compound-statements.js";
import { Mode, type Parser, STATEMENT_FAILED } from "./parser.js";
import { parseSimpleStatement } from "./simple-statements.js";

/** The two measures of a line's indentation. */
export interface Indentation {
  readonly indent: number;
  readonly narrowIndent: number;
}

export function currentIndentation(p: Parser): Indentation {
  return { indent: p.indent, narrowIndent: p.narrowIndent };
}

export function parseFile(p: Parser): Statement[] {
  p.moveToLine(0);
  const statements = parseLines(p, { indent: 0, narrowIndent: 0 }, -1, p.bytes.length);
  p.leaveScope(p.scope);
  return statements;
}

/** From a header's `:` to the first token after its block. */
export function parseBlock(p: Parser): Statement[] {
  p.expect(Token.Colon);
  return parseSuite(p, p.bytes.length);
}

/** From after a header's `:`. Statements that start after `lastWanted` are left unread. */
export function parseSuite(p: Parser, lastWanted: number): Statement[] {
  if (!p.at(Token.Newline)) {
    const statements: Statement[] = [];
    parseSimpleLine(p, statements);
    return statements;
  }
  const outerIndent = p.indent;
  if (!enterIndentedBlock(p)) return [];
  const statements = parseLines(p, currentIndentation(p), outerIndent, lastWanted);
  leaveIndentedBlock(p);
  return statements;
}

/** Moves past the `Newline` that ends a header. False if nothing indented follows. */
export function enterIndentedBlock(p: Parser): boolean {
  const { indent, narrowIndent } = p;
  if (p.indentLevels + 1 >= MAX_INDENT_LEVELS) p.fail("too many levels of indentation", p.start);
  p.nextLine();
  if (p.indent <= indent) {
    p.report("invalid", "expected an indented block", p.start);
    return false;
  }
  if (p.narrowIndent <= narrowIndent) reportTabs(p);
  p.indentLevels++;
  p.statementDepth++;
  return true;
}

export function leaveIndentedBlock(p: Parser): void {
  p.indentLevels--;
  p.statementDepth--;
}

/** Whether the current line is a further clause, such as `else`, of the statement indented like `header`. */
export function atClause(p: Parser, header: Indentation, token: Token): boolean {
  if (p.token !== token || p.indent !== header.indent) return false;
  if (p.narrowIndent !== header.narrowIndent) reportTabs(p);
  return true;
}

function reportTabs(p: Parser): void {
  if (!p.isPython2) p.report("invalid", "inconsistent use of tabs and spaces in indentation", p.start);
}

function parseLines(p: Parser, block: Indentation, outerIndent: number, lastWanted: number): Statement[] {
  const statements: Statement[] = [];
  while (p.indent > outerIndent && p.start <= lastWanted) {
    if (p.indent > block.indent) p.report("invalid", "unexpected indent", p.start);
    else if (p.indent < block.indent) p.report("invalid", "unindent does not match any outer level", p.start);
    else if (p.narrowIndent !== block.narrowIndent) reportTabs(p);
    if (!p.isValidating) {
      parseLineOrRecover(p, statements);
      continue;
    }
    parseLine(p, statements);
    if (p.problems.length > 0) throw STATEMENT_FAILED;
  }
  return statements;
}

function parseLine(p: Parser, statements: Statement[]): void {
  checkLength(p);
  const compound = parseCompoundStatement(p);
  if (!compound) parseSimpleLine(p, statements);
  else if (!p.isValidating) statements.push(compound);
}

function parseSimpleLine(p: Parser, statements: Statement[]): void {
  if (p.mode === Mode.Outline && !p.at(Token.From) && !p.at(Token.Import)) {
    const { lastImport, end, nextLine } = skim(p.source, p.start, Infinity);
    if (lastImport < 0) return skipTo(p, end, nextLine);
  }
  do {
    checkLength(p);
    const statement = parseSimpleStatement(p);
    if (!p.isValidating) statements.push(statement);
  } while (p.accept(Token.Semicolon) && !p.at(Token.Newline));
  if (!p.at(Token.Newline)) p.unexpected();
  p.nextLine();
}

function checkLength(p: Parser): void {
  if (p.tokensRead > MAX_TOKENS && !p.isValidating) p.fail(`more than ${MAX_TOKENS} tokens`, p.start, "limit");
}

/** Goes on at `nextLine`, as if everything up to `end` had been parsed. */
export function skipTo(p: Parser, end: number, nextLine: number): void {
  p.previousEnd = end;
  p.moveToLine(nextLine);
}

function parseLineOrRecover(p: Parser, statements: Statement[]): void {
  const { start, indent, scope, indentLevels, statementDepth } = p;
  try {
    parseLine(p, statements);
  } catch (error) {
    if (error !== STATEMENT_FAILED) throw error;
    Object.assign(p, { scope, indentLevels, statementDepth, recursion: 0 });
    const isHopeless = p.tokensRead > MAX_TOKENS || p.problems.length >= MAX_PROBLEMS;
    const nextLine = isHopeless ? p.bytes.length : lineAfterBroken(p.source, start, indent);
    const end = Math.min(nextLine - 1, p.raw.length);
    statements.push({ kind: "Unreadable", start, end });
    skipTo(p, end, nextLine);
  }
}
