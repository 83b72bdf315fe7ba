import type { MatchCase, Statement } from "../ast.js";
import { Char } from "../lexing/characters.js";
import { skim } from "../lexing/skim.js";
import { startsExpression, Token } from "../lexing/tokens.js";
import { atClause, currentIndentation, enterIndentedBlock, leaveIndentedBlock, parseBlock } from "./blocks.js";
import { parseList, parseNamedExpression } from "./expressions.js";
import { checkDistinct } from "./parameters.js";
import { type Parser, STATEMENT_FAILED } from "./parser.js";
import { parseCasePattern } from "./patterns.js";

/** `match` is also a common name, but no simple statement ends in a colon. */
export function atMatchStatement(p: Parser): boolean {
  if (p.bytes[p.start] !== Char.M || !p.atWord("match") || !startsExpression(p.peek())) return false;
  return p.bytes[skim(p.source, p.start, Infinity).end - 1] === Char.Colon;
}

export function parseMatch(p: Parser): Statement {
  const { start, indent } = p;
  p.requires(310, "the 'match' statement", start);
  p.next();
  const subject = parseList(p, parseNamedExpression);
  p.expect(Token.Colon);
  if (!p.at(Token.Newline)) p.unexpected();
  if (!enterIndentedBlock(p)) throw STATEMENT_FAILED;
  const block = currentIndentation(p);
  const cases: MatchCase[] = [];
  let isExhausted = false;
  while (p.indent > indent) {
    if (!atClause(p, block, Token.Name) || !p.atWord("case")) p.unexpected();
    if (isExhausted) p.forbid("an earlier pattern makes the remaining ones unreachable", p.start);
    const caseStart = p.start;
    p.next();
    const { captures, alternatives, matchesAll } = parseCasePattern(p);
    checkDistinct(p, captures, "name in a pattern", caseStart);
    const guard = p.accept(Token.If) ? parseNamedExpression(p) : null;
    const body = parseBlock(p);
    cases.push({ start: caseStart, end: p.previousEnd, captures, alternatives, matchesAll, guard, body });
    isExhausted = matchesAll && !guard;
  }
  leaveIndentedBlock(p);
  return { kind: "Match", start, end: p.previousEnd, subject, cases };
}
