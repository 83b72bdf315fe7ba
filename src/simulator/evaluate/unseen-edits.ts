/** Whether code that was skipped may have changed a global that we have seen bound. */
import { remember } from "../../host/remember.js";
import type { SourceText } from "../../syntax/ast.js";
import { toRaw } from "../../syntax/index.js";
import type { Machine } from "../machine.js";
import type { Owner } from "../run.js";
import { type Home } from "../values/values.js";
import { escapePattern } from "./function-facts.js";

/** When code that can reach this owner's globals was last skipped. Libraries do not call the project unasked. */
export function lastUnfollowedFor(m: Machine, owner: Owner): number {
  const { project, library, stdlib } = m.lastUnfollowed;
  if (owner === "project") return project;
  return Math.max(project, library, owner === "stdlib" ? stdlib : 0);
}

const editedInFunctions = new WeakMap<SourceText, Map<string, boolean>>();

/** Whether any function in the container's home module edits it by name. */
export function isEditedInFunctions({ module, name }: Home): boolean {
  const source = module.parsed?.source;
  if (source === undefined) return false;
  let answers = editedInFunctions.get(source);
  if (answers === undefined) editedInFunctions.set(source, (answers = new Map()));
  return remember(answers, name, () => findEditInFunction(source, name));
}

const EDIT = String.raw`(?:\[[^\n]*\])?(?:\.(?:append|extend|insert|add|update|setdefault|pop|remove|discard|clear)\(|(?<=\])\s*[-+|]?=[^=]|\s*[+|]=)`;

function findEditInFunction(source: SourceText, name: string): boolean {
  const escaped = escapePattern(toRaw(name));
  const edit = new RegExp(`${escaped}(?<!\\w${escaped})(?=${EDIT}|(?<=del ${escaped}))`, "g");
  return (
    source.mentions(edit) && [...source.raw.matchAll(edit)].some(({ index }) => isInsideFunction(source.raw, index))
  );
}

/** Walks up to the unindented line that the offset belongs to. */
function isInsideFunction(raw: string, offset: number): boolean {
  let start = raw.lastIndexOf("\n", offset) + 1;
  while (start > 0 && /[\s#)]/.test(raw[start] ?? "")) start = raw.lastIndexOf("\n", start - 2) + 1;
  return (
    !/^(?:if|elif|else|for|while|try|except|finally|with)\b/.test(raw.slice(start, start + 8)) &&
    start !== raw.lastIndexOf("\n", offset) + 1
  );
}
