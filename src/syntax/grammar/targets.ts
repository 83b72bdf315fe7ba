import type { Expression } from "../ast.js";
import { parseBitwise, parseList } from "./expressions.js";
import type { Parser } from "./parser.js";
import { isTrueOrFalse } from "./primaries.js";

/** CPython packs the count of targets before a star into one byte. */
const MAX_TARGETS_BEFORE_STAR = 255;

export function parseLoopTarget(p: Parser): Expression {
  return checkTarget(p, parseList(p, parseBitwise), "assign to");
}

export function checkTarget(p: Parser, target: Expression, action: "assign to" | "delete"): Expression {
  if (target.kind !== "Tuple" && target.kind !== "List") return checkSingleTarget(p, target, action);
  if (p.isPython2 && target.kind === "Tuple" && target.elements.length === 0)
    p.forbid(`cannot ${action} ()`, target.start);
  let stars = 0;
  for (const [index, element] of target.elements.entries()) {
    const isStar = element.kind === "Starred" && action !== "delete";
    if (isStar && ++stars > 1) p.forbid("multiple starred expressions in assignment", element.start);
    if (isStar && index > MAX_TARGETS_BEFORE_STAR)
      p.forbid("too many expressions in star-unpacking assignment", element.start);
    checkTarget(p, isStar ? element.value : element, action);
  }
  return target;
}

/** A target that unpacks nothing, as `+=` and an annotation need. */
export function checkSingleTarget(p: Parser, target: Expression, action: string): Expression {
  if (target.kind === "Name") p.checkBindable(target.start, target.end);
  else if (target.kind === "Attribute") checkAttribute(p, target.attrStart, target.end);
  else if (target.kind !== "Subscript" && !(p.isPython2 && isTrueOrFalse(target))) {
    p.fail(`cannot ${action} this expression`, target.start);
  }
  return target;
}

function checkAttribute(p: Parser, start: number, end: number): void {
  p.checkBindable(start, end);
  if (p.isPython2 && p.raw.slice(start, end) === "None") p.forbid("cannot assign to None", start);
}
