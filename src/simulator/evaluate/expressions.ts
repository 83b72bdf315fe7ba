import type {
  Attribute,
  Compare,
  CompareOperator,
  Dict,
  Expression,
  FString,
  Slice,
  Subscript,
} from "../../syntax/ast.js";
import { noteSubmoduleUse } from "../imports/binding.js";
import { raiseForHiddenSubmodule } from "../imports/hidden-submodules.js";
import { missingModuleAttribute } from "../imports/module-attributes.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { updateTable } from "../models/dicts.js";
import { toRepr, toText } from "../models/formatting.js";
import { failureAt, importFailure, internalException } from "../raised.js";
import { is, List, Maybe, SOMETHING, Table, UNKNOWN, type Value } from "../values/values.js";
import { Absent, findAttribute, UNSURE } from "./attributes.js";
import { exploreValues, testPerhaps } from "./branches.js";
import { awaitValue, evaluateCall } from "./calls.js";
import { defineLambda } from "./definitions.js";
import { escape } from "./escape.js";
import { raiseIfCaught, wouldCatch } from "./handlers.js";
import { getItem, getSlice, membersOf, setEntry, type SliceBounds } from "./items.js";
import { evaluateComprehension, forEachMember } from "./loops.js";
import { bindName, loadName } from "./names.js";
import { binary, compare, fromTruth, not, setOf, type Truth, truthOf } from "./operators.js";

/** No closure may stand in this function or the others that run at every step: V8 would allocate for it at each call. */
export function evaluate(m: Machine, node: Expression): Value {
  switch (node.kind) {
    case "Name":
      return metered(m, loadName(m, node));
    case "Str":
    case "Constant":
      return node.value;
    case "Attribute":
      return metered(m, evaluateAttribute(m, node));
    case "Call":
      return metered(m, evaluateCall(m, node));
    case "Tuple":
    case "List":
    case "Set":
      return evaluateDisplay(m, node.kind, node.elements);
    case "Dict":
      return evaluateDict(m, node);
    case "Subscript":
      return evaluateSubscript(m, node);
    case "BinOp":
      return binary(m, node.op, evaluate(m, node.left), evaluate(m, node.right));
    case "BoolOp":
      return evaluateBoolOp(m, node.op, node.values, 0);
    case "Compare":
      return fromTruth(evaluateCompare(m, node));
    case "UnaryOp": {
      if (node.op === "not") return fromTruth(not(evaluateTest(m, node.operand)));
      const operand = evaluate(m, node.operand);
      return typeof operand === "number" ? { "-": 0 - operand, "+": operand, "~": -operand - 1 }[node.op] : SOMETHING;
    }
    case "IfExp":
      return evaluateIfExp(m, node.test, node.body, node.orelse);
    case "FString":
      return evaluateFString(m, node);
    case "Lambda":
      return defineLambda(m, node);
    case "Comprehension":
      return evaluateComprehension(m, node);
    case "NamedExpr": {
      const value = evaluate(m, node.value);
      let scope = m.frame;
      while (scope.kind === "inline" && scope.parent !== null) scope = scope.parent;
      bindName(m, node.target.id, value, scope);
      return value;
    }
    case "Await":
      return node.value === null ? UNKNOWN : awaitValue(m, evaluate(m, node.value));
    case "Yield":
    case "YieldFrom":
      return evaluateYield(m, node.kind, node.value === null ? null : evaluate(m, node.value));
    case "Starred":
      evaluate(m, node.value);
      return UNKNOWN;
    case "Slice":
      evaluateBounds(m, node);
      return SOMETHING;
    case "Template":
      for (const value of node.values) evaluate(m, value);
      return SOMETHING;
    case "Opaque":
      return SOMETHING;
  }
}

function evaluateIfExp(m: Machine, test: Expression, body: Expression, orelse: Expression): Value {
  const truth = evaluateTest(m, test);
  if (truth !== undefined) return evaluate(m, truth ? body : orelse);
  return exploreValues(m, [() => evaluate(m, body), () => evaluate(m, orelse)]);
}

/** Steps alone don't bound the time, since one step may copy or search a whole value. */
function metered(m: Machine, value: Value): Value {
  const size = typeof value === "string" ? value.length : is(value, "list") ? value.items.length : 0;
  if (size <= LIMITS.bulkySize || (m.activity.bulkRead += size) <= LIMITS.bulkRead) return value;
  if (is(value, "list") && value.isImportState) return value;
  escape(m, value);
  return SOMETHING;
}

/** Finer than the truth of its value: `unknown and False` is false. */
export function evaluateTest(m: Machine, node: Expression): Truth {
  if (node.kind === "UnaryOp" && node.op === "not") return not(evaluateTest(m, node.operand));
  return node.kind === "BoolOp" ? testOperands(m, node.values, node.op === "or") : truthOf(evaluate(m, node));
}

/** The first operand whose truth is `decisive` ends it. */
function testOperands(m: Machine, operands: readonly Expression[], decisive: boolean): Truth {
  let isUndecided = false;
  for (const operand of operands) {
    const truth: Truth = isUndecided ? testPerhaps(m, () => evaluateTest(m, operand)) : evaluateTest(m, operand);
    if (truth === decisive) return decisive;
    isUndecided ||= truth === undefined;
  }
  return isUndecided ? undefined : !decisive;
}

function evaluateBoolOp(m: Machine, op: "and" | "or", operands: readonly Expression[], from: number): Value {
  for (let index = from; ; index++) {
    const value = evaluate(m, operands[index] as Expression);
    const truth = truthOf(value);
    if (index === operands.length - 1 || truth === (op === "or")) return value;
    if (truth !== undefined) continue;
    // Each undecided operand nests one level deeper.
    if (index > LIMITS.callDepth) return UNKNOWN;
    const early = op === "or" && is(value, "unknown") ? SOMETHING : value;
    return exploreValues(m, [() => early, () => evaluateBoolOp(m, op, operands, index + 1)]);
  }
}

function evaluateCompare(m: Machine, node: Compare): Truth {
  let left = evaluate(m, node.left);
  let result: Truth = true;
  for (let index = 0; index < node.ops.length; index++) {
    const right = evaluate(m, node.comparators[index] as Expression);
    const truth = compare(m, node.ops[index] as CompareOperator, left, right);
    if (truth === false) return false;
    if (truth === undefined) result = undefined;
    left = right;
  }
  return result;
}

function evaluateAttribute(m: Machine, node: Attribute): Value {
  const owner = evaluate(m, node.value);
  const { frame } = m;
  // Before 3.10 a traceback gives the line where a chain starts, not the line of the attribute.
  frame.at = m.isAtLeast(10) ? { start: node.attrStart, end: node.end } : node;
  const name = is(owner, "module") ? frame.mangle(node.attr) : node.attr;
  const found = findAttribute(m, owner, name);
  if (typeof found !== "object" || found === null) return found;
  if (found === UNSURE || found instanceof Absent) raiseForHiddenSubmodule(m, node, owner, found);
  if (found instanceof Maybe) {
    const isNativeGuess = found === UNSURE && is(owner, "module") && owner.parsed === null;
    if (m.activity.guards.length > 0 && !isNativeGuess) m.postpone(internalException(m, "AttributeError"));
    return found.value;
  }
  if (!(found instanceof Absent)) {
    if (found.tag === "module" && is(owner, "module")) noteSubmoduleUse(m, owner, found, node);
    return found;
  }
  if (is(owner, "module"))
    throw missingModuleAttribute(m, owner, name, found, frame.siteOf({ start: node.attrStart, end: node.end }));
  if (owner === null)
    raiseForPlaceholder(m, node.value, "AttributeError", `'NoneType' object has no attribute '${node.attr}'`);
  if (found.raised !== null && (found.raised.standing === "import" || wouldCatch(m, found.raised))) throw found.raised;
  return raiseIfCaught(m, "AttributeError");
}

/** Raises if `node`, whose value is None, names what a handler put in place of a failed import. */
export function raiseForPlaceholder(m: Machine, node: Expression, type: string, message: string): void {
  const context = node.kind === "Name" ? m.frame.module.placeholders?.get(node.id) : undefined;
  if (node.kind !== "Name" || context === undefined) return;
  const failure = failureAt(m, type, message, { kind: "placeholder-used", name: node.id }, m.frame.siteOf(node));
  throw importFailure(m, { ...failure, context });
}

function evaluateDisplay(m: Machine, kind: "Tuple" | "List" | "Set", elements: readonly Expression[]): List {
  const list = new List(kind === "Tuple" ? "tuple" : "list", []);
  for (const element of elements) {
    if (element.kind !== "Starred") {
      list.items.push(evaluate(m, element));
      continue;
    }
    const { items, isExact } = membersOf(m, evaluate(m, element.value));
    const fits = list.items.length + items.length <= LIMITS.valueSize;
    list.items = list.items.concat(fits ? items : [UNKNOWN]);
    list.isExact &&= isExact && fits;
  }
  return kind === "Set" ? setOf(list.items, list.isExact) : list;
}

function evaluateDict(m: Machine, node: Dict): Table {
  const table = new Table();
  for (let index = 0; index < node.keys.length; index++) {
    const key = node.keys[index] as Expression | null;
    const valueNode = node.values[index] as Expression;
    if (key === null) updateTable(m, table, evaluate(m, valueNode));
    else setEntry(m, table, evaluate(m, key), evaluate(m, valueNode));
  }
  return table;
}

function evaluateSubscript(m: Machine, node: Subscript): Value {
  const container = evaluate(m, node.value);
  if (node.index.kind === "Slice") return getSlice(m, container, evaluateBounds(m, node.index));
  return getItem(m, container, evaluate(m, node.index));
}

export function evaluateBounds(m: Machine, { lower, upper, step }: Slice): SliceBounds {
  const bound = (node: Expression | null): Value => (node === null ? null : evaluate(m, node));
  return { lower: bound(lower), upper: bound(upper), step: bound(step) };
}

function evaluateFString(m: Machine, node: FString): Value {
  let text: string | undefined = "";
  for (const part of node.parts) {
    let piece: string | undefined;
    if (typeof part === "string") piece = part;
    else {
      const value = evaluate(m, part.value);
      if (!part.hasFormat)
        piece = part.conversion === "r" || part.conversion === "a" ? toRepr(m, value) : toText(m, value);
    }
    text =
      text === undefined || piece === undefined || text.length + piece.length > LIMITS.valueSize
        ? undefined
        : text + piece;
  }
  return text ?? SOMETHING;
}

function evaluateYield(m: Machine, kind: "Yield" | "YieldFrom", value: Value): Value {
  const { onYield } = m.frame;
  if (onYield === null) escape(m, value);
  else if (kind === "Yield") onYield(value);
  else forEachMember(m, membersOf(m, value), onYield);
  return UNKNOWN;
}
