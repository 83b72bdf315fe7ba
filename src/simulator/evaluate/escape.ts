/** What we stop trusting once a value is in the hands of code that we do not follow. */
import type { Frame } from "../frame.js";
import type { Machine } from "../machine.js";
import { tick } from "../values/clock.js";
import {
  type Arguments,
  type ClassValue,
  type FunctionValue,
  is,
  type List,
  peek,
  type Table,
  UNKNOWN,
  type Value,
} from "../values/values.js";
import { isPathEditor, textOf } from "./function-facts.js";

export function escapeArguments(m: Machine, args: Arguments): void {
  for (const value of args.positional) escape(m, value);
  if (args.keywords.size > 0) for (const value of args.keywords.values()) escape(m, value);
}

export function escape(m: Machine, value: Value | undefined): void {
  // A work list, since containers may nest deeper than the stack allows.
  if (typeof value !== "object" || value === null || value.tag === "unknown") return;
  if (value.tag === "function") return noteUnfollowed(m, value);
  const waiting: (Value | undefined)[] = [value];
  // A tuple stays as it is, so nothing else would stop the walk from entering it again and again.
  let tuples: Set<List> | undefined;
  while (waiting.length > 0) {
    const next = waiting.pop();
    if (next !== value && is(next, "list") && next.shape === "tuple") {
      if (tuples?.has(next)) continue;
      (tuples ??= new Set()).add(next);
    }
    release(m, next, waiting);
  }
}

function release(m: Machine, value: Value | undefined, waiting: (Value | undefined)[]): void {
  if (typeof value !== "object" || value === null) return;
  switch (value.tag) {
    case "list":
      return releaseList(value, waiting);
    case "table":
      return releaseTable(value, waiting);
    case "instance":
      waiting.push(value.fields);
      return noteUnfollowedClass(m, value.type);
    case "class":
      if (value.module !== null) value.members.isStale = true;
      return noteUnfollowedClass(m, value);
    case "function":
      return noteUnfollowed(m, value);
    case "wrapped":
      return noteUnfollowed(m, value.inner);
    case "bound":
      waiting.push(value.target, ...value.leading);
      return;
    case "descriptor":
      waiting.push(value.target);
      return;
    case "suspended":
      if (!value.isSpent) waiting.push(...value.captured);
      value.isSpent = true;
      return;
    default:
  }
}

function releaseList(list: List, waiting: (Value | undefined)[]): void {
  if (list.hasEscaped || list.isImportState) return;
  if (list.shape === "tuple" && list.items.every((item) => typeof item !== "object")) return;
  for (const item of list.items) if (typeof item === "object") waiting.push(item);
  if (list.shape === "tuple") return;
  list.hasEscaped = true;
  list.isExact = false;
  list.items = [...list.items, UNKNOWN];
}

function releaseTable(table: Table, waiting: (Value | undefined)[]): void {
  if (table.role === "process" || table.isStale) return;
  table.isOpen = true;
  if (table.role === "namespace") return;
  table.isStale = true;
  for (const slot of table.entries.values()) if (typeof slot === "object") waiting.push(peek(slot));
}

/** The function may run, now or later, without our seeing it. */
export function noteUnfollowed(m: Machine, fn: FunctionValue): void {
  const { owner } = fn.definedIn.module;
  m.lastUnfollowed[owner] = tick();
  m.activity.module?.unfollowed.add(fn);
  if (fn.hasEscaped) return;
  fn.hasEscaped = true;
  if (owner === "stdlib") return;
  m.unfollowed.add(fn);
  if (fn.definedIn.kind !== "module") releaseClosure(m, fn);
}

/** As `noteUnfollowed`, for a call that certainly happens or a callback: one that edits sys.path clouds later misses. */
export function notePathEditor(m: Machine, fn: FunctionValue): void {
  if (fn.definedIn.module.owner === "project" && isPathEditor(fn)) m.unfollowedPathEditors.add(fn);
}

export function noteUnfollowedClass(m: Machine, type: ClassValue): void {
  if (type.module === null) return;
  m.lastUnfollowed[type.module.owner] = tick();
  m.activity.module?.unfollowed.add(type);
  if (type.hasEscaped) return;
  type.hasEscaped = true;
  if (type.module.owner !== "stdlib") m.unfollowed.add(type);
}

function releaseClosure(m: Machine, fn: FunctionValue): void {
  let text: string | undefined;
  for (let scope: Frame | null = fn.definedIn; scope !== null; scope = scope.parent) {
    if (scope.kind !== "function") continue;
    text ??= textOf(fn);
    const mayRebind = text.includes("nonlocal");
    for (const [name, slot] of scope.locals.entries) {
      if (!text.includes(name)) continue;
      escape(m, peek(slot));
      if (mayRebind) scope.locals.entries.set(name, UNKNOWN);
    }
  }
}
