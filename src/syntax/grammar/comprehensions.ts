import type { Comprehension, Expression, Loop } from "../ast.js";
import { startsExpression, Token } from "../lexing/tokens.js";
import { targetNames } from "../walk.js";
import { parseDisjunction, parseExpression } from "./expressions.js";
import type { Parser } from "./parser.js";
import { parseLoopTarget } from "./targets.js";

export function atLoop(p: Parser): boolean {
  return p.token === Token.For || p.token === Token.Async;
}

/** Starts at the first `for`. `closer` is left out where a call's own parentheses enclose a generator. */
export function parseComprehension(
  p: Parser,
  shape: Comprehension["shape"],
  start: number,
  element: Expression,
  value: Expression | null,
  closer?: Token,
): Expression {
  if (element.kind === "Starred") p.requires(315, "unpacking in a comprehension", element.start);
  checkNoYield(p, start);
  const nestsAsyncLoop = p.scope.lastAsyncLoop >= start && !p.at(Token.Async);
  const first = parseLoop(p, shape);
  // The first iterable alone is evaluated in the enclosing scope.
  const awaitsOutside = p.scope.lastAwait >= first.iter.start && p.scope.lastAwait < first.iter.end;
  const loops = [first];
  while (atLoop(p)) loops.push(parseLoop(p, shape));
  checkNoYield(p, first.iter.end);
  if (shape === "generator" && !awaitsOutside && p.scope.strayAwait >= start) p.scope.strayAwait = -1;
  if (nestsAsyncLoop && p.release < 311) {
    p.doubt("an asynchronous comprehension inside a plain one needs Python 3.11 or later", start);
  }
  if (p.walruses.length > 0) checkWalruses(p, start, loops);
  if (closer !== undefined) p.expect(closer);
  return { kind: "Comprehension", start, end: p.previousEnd, shape, element, value, loops };
}

function parseLoop(p: Parser, shape: Comprehension["shape"]): Loop {
  if (p.accept(Token.Async)) p.scope.noteAwait((p.scope.lastAsyncLoop = p.start));
  p.expect(Token.For);
  const target = parseLoopTarget(p);
  p.expect(Token.In);
  const iter = parseIterable(p, shape);
  const conditions: Expression[] = [];
  while (p.accept(Token.If)) conditions.push(parseClause(p));
  return { target, iter, conditions };
}

function parseClause(p: Parser): Expression {
  return p.at(Token.Lambda) && p.release < 309 ? parseExpression(p) : parseDisjunction(p);
}

function parseIterable(p: Parser, shape: Comprehension["shape"]): Expression {
  const start = p.start;
  const first = p.isPython2 ? parseClause(p) : parseDisjunction(p);
  if (shape !== "list" || !p.at(Token.Comma)) return first;
  p.requiresPython2("a tuple without parentheses after a comprehension's 'in'", start);
  const elements = [first];
  while (p.accept(Token.Comma) && startsExpression(p.token)) elements.push(parseClause(p));
  if (elements.length === 1) p.unexpected();
  return { kind: "Tuple", start, end: p.previousEnd, elements };
}

function checkNoYield(p: Parser, from: number): void {
  if (p.scope.lastYield >= from && p.release >= 308) p.forbid("'yield' inside a comprehension", p.scope.lastYield);
}

function checkWalruses(p: Parser, start: number, loops: readonly Loop[]): void {
  const variables = loops
    .flatMap((loop) => targetNames(loop.target))
    .map((name) => p.nameBetween(name.start, name.end));
  for (let index = p.walruses.length - 1; index >= 0; index--) {
    const walrus = p.walruses[index];
    if (!walrus || walrus.offset < start) return;
    const { name, offset } = walrus;
    if (p.scope.kind === "class") p.forbid(":= within a comprehension cannot be used in a class body", offset);
    if (variables.includes(name)) p.forbid(`:= cannot rebind the comprehension variable '${name}'`, offset);
    if (loops.some(({ iter }) => iter.start <= offset && offset < iter.end)) {
      p.forbid(":= cannot be used in a comprehension's iterable", offset);
    }
  }
}
