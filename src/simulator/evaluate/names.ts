/** Reading and binding names, by Python's scope rules. */
import type { Name } from "../../syntax/ast.js";
import type { Frame } from "../frame.js";
import { noteDeletion, noteNeed } from "../imports/records.js";
import type { Machine } from "../machine.js";
import { unboundLocal, undefinedName } from "../messages.js";
import { failureAt, importFailure, internalException } from "../raised.js";
import { now } from "../values/clock.js";
import type { ModuleValue } from "../values/module.js";
import { isPrimitive, Maybe, type Slot, type Table, UNKNOWN, type Value } from "../values/values.js";
import { mayBeBuiltinUnseen, mayHoldUnseen } from "./audit.js";
import { escape } from "./escape.js";
import { localBinding } from "./function-facts.js";
import { isEditedInFunctions, lastUnfollowedFor } from "./unseen-edits.js";

export function loadName(m: Machine, node: Name): Value {
  const slot = findName(m, node);
  if (slot === undefined) return missingName(m, node);
  if (typeof slot === "object" && slot !== null) {
    if (slot.tag === "lazy") return resolveLazy(m, node, slot.resolve);
    if (slot.tag !== "maybe") return slot;
    if (m.activity.guards.length > 0) m.postpone(internalException(m, "NameError"));
    return slot.value;
  }
  if (!slot) m.frame.reactingTo = m.frame.module.placeholders?.get(node.id) ?? m.frame.reactingTo;
  return slot;
}

function findName(m: Machine, node: Name): Slot | undefined {
  const { id } = node;
  const { frame } = m;
  for (let scope: Frame | null = frame; scope !== null && scope.locals !== frame.globals; scope = scope.parent) {
    if (scope.kind === "class" && scope !== frame && !isDirectlyInside(frame, scope)) continue;
    if (scope.declaredGlobal?.has(id)) break;
    const slot = scope.locals.entries.get(id);
    if (slot !== undefined) return slot;
    if (scope === frame && isImportedLater(frame, id)) throw unboundLocalError(m, node);
  }
  const slot =
    frame.globals === frame.module.namespace ? readGlobal(m, frame.module, id) : frame.globals.entries.get(id);
  if (slot !== undefined && m.survey !== null) noteNeed(m, frame.module, id);
  if (slot !== undefined) return slot;
  return m.builtins.namespace.entries.get(id);
}

/** Type parameters of a method get a scope of their own, which still sees the class. */
function isDirectlyInside(frame: Frame, scope: Frame): boolean {
  return frame.kind === "inline" && frame.parent === scope;
}

function isImportedLater({ function: fn, declaredNonlocal }: Frame, id: string): boolean {
  if (fn === null || fn.node.kind !== "FunctionDef" || !fn.node.body.hasImport || declaredNonlocal?.has(id))
    return false;
  return localBinding(fn.node, id) === "import";
}

/** A module's global, less what skipped code may have changed since it was bound. */
export function readGlobal(m: Machine, module: ModuleValue, name: string): Slot | undefined {
  const slot = module.namespace.entries.get(name);
  if (slot === undefined) return undefined;
  if (module.globalWrites !== null) {
    const written = module.globalWrites.get(name);
    if (written !== undefined && lastUnfollowedFor(m, module.owner) > written) {
      if (isPrimitive(slot)) return UNKNOWN;
      if (slot.tag === "list" || slot.tag === "table") escape(m, slot);
    }
  }
  if (
    typeof slot === "object" &&
    slot !== null &&
    (slot.tag === "list" || slot.tag === "table") &&
    slot.home !== null
  ) {
    if (lastUnfollowedFor(m, slot.home.module.owner) > slot.born && isEditedInFunctions(slot.home)) escape(m, slot);
  }
  return slot;
}

function resolveLazy(m: Machine, node: Name, resolve: () => Value): Value {
  m.frame.at = node;
  const value = resolve();
  m.heap.set(m.frame.globals, node.id, value);
  return value;
}

function missingName(m: Machine, node: Name): Value {
  const { frame } = m;
  if (mayBeBound(m, node.id)) {
    if (m.activity.guards.length > 0) m.postpone(internalException(m, "NameError"));
    return UNKNOWN;
  }
  frame.at = node;
  const message = undefinedName(m.interpreter.version, node.id, frame.kind === "function" ? "function" : "module");
  throw importFailure(
    m,
    failureAt(m, "NameError", message, { kind: "unbound-name", name: node.id }, frame.siteOf(node)),
  );
}

function mayBeBound(m: Machine, id: string): boolean {
  const { frame } = m;
  // `__class__`, and private names, which a class mangles.
  if (id.startsWith("__") && frame.kind !== "module" && (id === "__class__" || !id.endsWith("__"))) return true;
  for (let scope: Frame | null = frame; scope !== null && scope.locals !== frame.globals; scope = scope.parent) {
    const node = scope.function?.node;
    if (scope.locals.isOpen || (node?.kind === "FunctionDef" && localBinding(node, id) === "other")) return true;
  }
  if (frame.globals !== frame.module.namespace) return frame.globals.isOpen;
  return mayHoldUnseen(m, frame.module, id) || (frame.module.owner !== "stdlib" && mayBeBuiltinUnseen(m));
}

function unboundLocalError(m: Machine, node: Name): unknown {
  m.frame.at = node;
  const message = unboundLocal(m.interpreter.version, node.id);
  const cause = { kind: "unbound-name", name: node.id } as const;
  return importFailure(m, failureAt(m, "UnboundLocalError", message, cause, m.frame.siteOf(node)));
}

/** Undefined deletes the name. */
export function bindName(m: Machine, name: string, slot: Slot | undefined, frame: Frame = m.frame): void {
  const table = tableFor(frame, name);
  if (table === frame.module.namespace) bindGlobal(m, frame.module, name, slot);
  else m.heap.set(table, name, slot);
}

export function bindGlobal(m: Machine, module: ModuleValue, name: string, slot: Slot | undefined): void {
  if (module.globalWrites?.has(name)) module.globalWrites.set(name, now());
  if (typeof slot === "object" && slot !== null && (slot.tag === "list" || slot.tag === "table")) {
    if (slot.tag === "list" && (name === "__path__" || module === m.sys)) slot.isImportState = true;
    else if (slot.tag === "list" ? slot.shape !== "tuple" : slot.role === "data") slot.home ??= { module, name };
  }
  if (slot === undefined && m.survey !== null && module.owner === "project") noteDeletion(module, name);
  if (slot === undefined || !module.namespace.entries.has(name)) m.effects++;
  m.heap.set(module.namespace, name, slot);
}

function tableFor(frame: Frame, name: string): Table {
  if (frame.declaredGlobal?.has(name)) return frame.globals;
  if (!frame.declaredNonlocal?.has(name)) return frame.locals;
  for (let scope = frame.parent; scope !== null; scope = scope.parent) {
    if (scope.kind === "function" && scope.locals.entries.has(name)) return scope.locals;
  }
  return frame.parent?.locals ?? frame.locals;
}

/** Binds a name that may or may not end up bound. */
export function bindPerhaps(m: Machine, name: string, value: Value): void {
  const existing = tableFor(m.frame, name).entries.get(name);
  if (existing === value) return;
  bindName(
    m,
    name,
    existing === undefined || existing instanceof Maybe ? new Maybe(existing ? UNKNOWN : value) : UNKNOWN,
  );
}
