import type { BinaryOperator, Expression } from "../../syntax/ast.js";
import type { Machine } from "../machine.js";
import { updateTable } from "../models/dicts.js";
import { noteListEdit } from "../models/import-state.js";
import { inexactList, is, isOpaque, listOf, UNKNOWN, type Value } from "../values/values.js";
import { setAttribute } from "./attributes.js";
import { escape } from "./escape.js";
import { evaluate, evaluateBounds } from "./expressions.js";
import { addToList, membersOf, setItem, setSlice } from "./items.js";
import { bindName } from "./names.js";
import { binary } from "./operators.js";

/** Undefined deletes the target. */
export function assign(m: Machine, target: Expression, value: Value | undefined): void {
  switch (target.kind) {
    case "Name":
      return bindName(m, target.id, value);
    case "Attribute":
      return assignAttribute(m, target.value, target.attr, value);
    case "Subscript": {
      const container = evaluate(m, target.value);
      if (target.index.kind === "Slice") return setSlice(m, container, evaluateBounds(m, target.index), value);
      return setItem(m, container, evaluate(m, target.index), value);
    }
    case "Tuple":
    case "List":
      if (value !== undefined) return unpack(m, target.elements, value);
      for (const element of target.elements) assign(m, element, undefined);
      return;
    case "Starred":
      return assign(m, target.value, value);
    default:
  }
}

function assignAttribute(m: Machine, ownerNode: Expression, name: string, value: Value | undefined): void {
  const owner = evaluate(m, ownerNode);
  const isSelf = ownerNode.kind === "Name" && (ownerNode.id === "self" || ownerNode.id === "cls");
  // For all we know the owner is a module.
  if (isOpaque(owner) && !isSelf && m.frame.module.owner !== "stdlib") m.unknownStores.add(name);
  setAttribute(m, owner, is(owner, "module") ? m.frame.mangle(name) : name, value);
  if (owner === m.sys && is(value, "list")) noteListEdit(m, value, value.items);
}

function unpack(m: Machine, targets: readonly Expression[], value: Value): void {
  const { items, isExact } = membersOf(m, value);
  const star = targets.findIndex(({ kind }) => kind === "Starred");
  const spare = items.length - targets.length;
  if (!isExact || (star < 0 ? spare !== 0 : spare < -1)) {
    m.mayRaise("stdlib");
    for (const item of items) escape(m, item);
    for (const target of targets)
      assign(m, target, target.kind === "Starred" ? inexactList("list", [UNKNOWN]) : UNKNOWN);
    return;
  }
  const values =
    star < 0
      ? [...items]
      : [...items.slice(0, star), listOf(items.slice(star, star + spare + 1)), ...items.slice(star + spare + 1)];
  for (const [index, target] of targets.entries()) assign(m, target, values[index]);
}

export function augment(m: Machine, target: Expression, op: BinaryOperator, operandNode: Expression): void {
  const current = evaluate(m, target);
  const operand = evaluate(m, operandNode);
  if (is(current, "list") && current.shape === "list" && op === "+") {
    addToList(m, current, current.items.length, membersOf(m, operand));
  } else if (is(current, "table") && op === "|") {
    updateTable(m, current, operand);
  } else {
    const result = binary(m, op, current, operand);
    if (is(current, "list") && current.shape !== "tuple") escape(m, current);
    assign(m, target, result);
  }
}
