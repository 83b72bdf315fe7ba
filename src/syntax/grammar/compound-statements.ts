import type { Expression, Handler, Statement, WithItem } from "../ast.js";
import { Token } from "../lexing/tokens.js";
import { MAX_NESTED_BLOCKS, MAX_STATEMENT_DEPTH } from "../limits.js";
import { atClause, currentIndentation, type Indentation, parseBlock } from "./blocks.js";
import { parseDefinition } from "./definitions.js";
import { parseBitwise, parseExpression, parseListWithStarsSince, parseNamedExpression } from "./expressions.js";
import { atMatchStatement, parseMatch } from "./match-statement.js";
import { type Parser, STATEMENT_FAILED } from "./parser.js";
import { checkTarget, parseLoopTarget } from "./targets.js";

/** Null if the current line is not a compound statement. */
export function parseCompoundStatement(p: Parser): Statement | null {
  switch (p.token) {
    case Token.Name:
      return atMatchStatement(p) ? parseMatch(p) : null;
    case Token.If:
      return parseIf(p);
    case Token.Def:
    case Token.Class:
    case Token.At:
      return parseDefinition(p);
    case Token.For:
      return parseFor(p, p.start);
    case Token.While:
      return parseWhile(p);
    case Token.Try:
      return parseTry(p);
    case Token.With:
      return parseWith(p, p.start);
    case Token.Async:
      return parseAsync(p);
    default:
      return null;
  }
}

function parseAsync(p: Parser): Statement {
  if (p.peek() === Token.Def) return parseDefinition(p);
  const start = p.start;
  p.next();
  if (!p.at(Token.For) && !p.at(Token.With)) p.unexpected();
  if (p.scope.kind !== "async") p.forbid("'async for' and 'async with' belong in an async function", start);
  return p.at(Token.For) ? parseFor(p, start) : parseWith(p, start);
}

/** A loop, not recursion, since a chain of `elif` can be any length. */
function parseIf(p: Parser): Statement {
  const header = currentIndentation(p);
  const outerDepth = p.statementDepth;
  const arms: { start: number; test: Expression; body: Statement[] }[] = [];
  let firstDropped = -1;
  do {
    const start = p.start;
    p.next();
    const arm = { start, test: parseNamedExpression(p), body: parseBlock(p) };
    if (++p.statementDepth <= MAX_STATEMENT_DEPTH || arms.length === 0) arms.push(arm);
    else if (firstDropped < 0) firstDropped = start;
  } while (atClause(p, header, Token.Elif));
  let orelse = parseClause(p, header, Token.Else);
  const end = p.previousEnd;
  p.statementDepth = outerDepth;
  if (firstDropped >= 0) {
    p.report("limit", "the chain of 'elif' is too long", firstDropped);
    orelse = [{ kind: "Unreadable", start: firstDropped, end }];
  }
  for (let arm = arms.pop(); arm; arm = arms.pop()) {
    orelse = [{ kind: "If", start: arm.start, end, test: arm.test, body: arm.body, orelse }];
  }
  return orelse[0] as Statement;
}

function parseClause(p: Parser, header: Indentation, token: Token): Statement[] {
  if (!atClause(p, header, token)) return [];
  p.next();
  return parseBlock(p);
}

/** A block that takes `count` places on the compiler's stack of loops and handlers. */
function parseCountedBlock(p: Parser, count: number): Statement[] {
  const scope = p.scope;
  scope.nestedBlocks += count;
  if (scope.nestedBlocks >= MAX_NESTED_BLOCKS) p.doubt("too many statically nested blocks", p.start);
  const body = parseBlock(p);
  scope.nestedBlocks -= count;
  return body;
}

function parseLoopBody(p: Parser): Statement[] {
  const scope = p.scope;
  const { isInLoop, isInFinally } = scope;
  scope.isInLoop = true;
  scope.isInFinally = false;
  const body = parseCountedBlock(p, 1);
  scope.isInLoop = isInLoop;
  scope.isInFinally = isInFinally;
  return body;
}

function parseFor(p: Parser, start: number): Statement {
  const header = currentIndentation(p);
  p.next();
  const target = parseLoopTarget(p);
  p.expect(Token.In);
  const iter = parseListWithStarsSince(p, 309);
  const body = parseLoopBody(p);
  const orelse = parseClause(p, header, Token.Else);
  return { kind: "For", start, end: p.previousEnd, target, iter, body, orelse };
}

function parseWhile(p: Parser): Statement {
  const start = p.start;
  const header = currentIndentation(p);
  p.next();
  const test = parseNamedExpression(p);
  const body = parseLoopBody(p);
  const orelse = parseClause(p, header, Token.Else);
  return { kind: "While", start, end: p.previousEnd, test, body, orelse };
}

function parseTry(p: Parser): Statement {
  const { start, scope } = p;
  const { isInTry, isInFinally } = scope;
  const header = currentIndentation(p);
  p.next();
  scope.isInTry = true;
  // Whether a `finally` adds a place is not known yet, so it is assumed.
  scope.nestedBlocks++;
  const body = parseCountedBlock(p, 1);
  const handlers = parseHandlers(p, header);
  const orelse = handlers.length > 0 ? parseClause(p, header, Token.Else) : [];
  if (handlers.length === 0 && !atClause(p, header, Token.Finally)) {
    p.report("invalid", "expected 'except' or 'finally' block", p.start);
  }
  scope.isInFinally = true;
  const finalbody = parseClause(p, header, Token.Finally);
  scope.nestedBlocks--;
  scope.isInFinally = isInFinally;
  scope.isInTry = isInTry;
  return { kind: "Try", start, end: p.previousEnd, body, handlers, orelse, finalbody };
}

function parseHandlers(p: Parser, header: Indentation): Handler[] {
  const scope = p.scope;
  const { isInLoop, isInGroupHandler } = scope;
  const handlers: Handler[] = [];
  let areGroups: boolean | null = null;
  while (atClause(p, header, Token.Except)) {
    const start = p.start;
    if (handlers.at(-1)?.type === null) p.forbid("default 'except:' must be last", start);
    p.next();
    const isGroup = p.accept(Token.Star);
    if (isGroup !== (areGroups ??= isGroup)) p.forbid("cannot have both 'except' and 'except*'", start);
    if (isGroup) {
      p.requires(311, "'except*'", start);
      scope.isInGroupHandler = true;
      scope.isInLoop = false;
    }
    const { type, name } = p.at(Token.Colon) && !isGroup ? { type: null, name: null } : parseCaught(p);
    const body = parseCountedBlock(p, 2);
    handlers.push({ start, end: p.previousEnd, type, name, body });
  }
  scope.isInLoop = isInLoop;
  scope.isInGroupHandler = isInGroupHandler;
  return handlers;
}

function parseCaught(p: Parser): Pick<Handler, "type" | "name"> {
  const start = p.start;
  const type = parseExpression(p);
  if (p.isPython2 && (p.accept(Token.As) || p.accept(Token.Comma))) {
    const target = checkTarget(p, parseExpression(p), "assign to");
    return { type, name: target.kind === "Name" ? target.id : null };
  }
  if (!p.at(Token.Comma)) return { type, name: p.accept(Token.As) ? p.boundName() : null };
  const elements = [type];
  while (p.accept(Token.Comma) && !p.at(Token.Colon)) elements.push(parseExpression(p));
  const second = elements[1];
  // `except Error, name` is Python 2, and `except Error, OtherError` is 3.14. Capitals tell them apart.
  if (
    p.release < 314 &&
    elements.length === 2 &&
    second?.kind === "Name" &&
    !/^_*[A-Z]/.test(p.source.text(second.start, second.end))
  ) {
    p.requiresPython2("'except Error, name'", start);
    return { type, name: second.id };
  }
  p.requires(314, "a list of exceptions without parentheses", start);
  return { type: { kind: "Tuple", start, end: p.previousEnd, elements }, name: null };
}

function parseWith(p: Parser, start: number): Statement {
  p.next();
  const items = (p.at(Token.OpenParen) ? tryParenthesizedItems(p) : null) ?? parseWithItems(p);
  const body = parseCountedBlock(p, items.length);
  return { kind: "With", start, end: p.previousEnd, items, body };
}

/** In `with (a as b, c):` the parentheses enclose the items; in `with (a).b as c:` they only start the first. */
function tryParenthesizedItems(p: Parser): WithItem[] | null {
  const mark = p.mark();
  try {
    p.next();
    const items = parseWithItems(p);
    if (p.accept(Token.CloseParen) && p.at(Token.Colon)) {
      if (items.some((item) => item.target)) p.requires(309, "a 'with' with its items in parentheses", mark.start);
      return items;
    }
  } catch (error) {
    if (error !== STATEMENT_FAILED) throw error;
  }
  p.reset(mark);
  return null;
}

function parseWithItems(p: Parser): WithItem[] {
  const items: WithItem[] = [];
  do {
    const context = parseExpression(p);
    items.push({ context, target: p.accept(Token.As) ? checkTarget(p, parseBitwise(p), "assign to") : null });
  } while (p.accept(Token.Comma) && !p.at(Token.CloseParen));
  return items;
}
