import type { Expression } from "../ast.js";
import { MAX_EXPRESSION_DEPTH, MAX_OPERATOR_CHAIN, MAX_PARSER_RECURSION, MAX_SEQUENCE_SIZE } from "../limits.js";
import { childExpressions } from "../walk.js";
import type { Parser } from "./parser.js";

/** A link is a step that can deepen the tree, by no more than this many nodes. */
const MAX_NODES_PER_LINK = 8;

export function descend(p: Parser): void {
  p.links++;
  if (++p.recursion > MAX_PARSER_RECURSION) p.fail("the expression is nested too deeply", p.start, "limit");
}

/** Pairs with `descend`. A whole expression is measured only if it has enough links to be too deep. */
export function ascend(p: Parser, expression: Expression): Expression {
  if (--p.recursion > 0) return expression;
  const mayBeTooDeep = p.links * MAX_NODES_PER_LINK > MAX_EXPRESSION_DEPTH && !p.isValidating;
  p.links = 0;
  return mayBeTooDeep && isDeeperThan(expression, MAX_EXPRESSION_DEPTH) ? p.opaque(expression.start) : expression;
}

function isDeeperThan(expression: Expression, depth: number): boolean {
  // Each level takes at least one character.
  if (expression.end - expression.start <= depth) return false;
  return depth === 0 || childExpressions(expression).some((child) => isDeeperThan(child, depth - 1));
}

/** For chains like `a + b + c` and `a.b().c`, which deepen the tree without recursion. */
export function link(p: Parser, chain: Expression, length: number): Expression {
  p.links++;
  if (length <= MAX_EXPRESSION_DEPTH) return chain;
  if (length === MAX_OPERATOR_CHAIN && p.isValidating) p.report("limit", "the expression is too long", chain.start);
  return p.opaque(chain.start);
}

/** Whether what began at `start` has grown too large to keep. It is still read to its end. */
export function isOversized(p: Parser, start: number): boolean {
  return p.previousEnd - start > MAX_SEQUENCE_SIZE;
}
