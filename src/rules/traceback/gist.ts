/** What an exception is about, less the wording and the paths that differ between Pythons and machines. */

export interface Raised {
  readonly type: string;
  readonly message: string;
}

export interface Gist {
  readonly kind: "module" | "name" | "attribute" | "all" | "call" | "relative" | "syntax" | "launcher" | "other";
  /** What is missing; for the other kinds, what tells one such exception from another. */
  readonly subject: string;
}

const PATTERNS: readonly (readonly [Gist["kind"], RegExp])[] = [
  ["module", /No module named '?([\p{ID_Continue}.-]*[\p{ID_Continue}])/u],
  ["name", /^cannot import name '?([^\s']+)/],
  ["attribute", /^(?:(?:partially initialized )?module '.*'|'module' object) has no attribute '([^']+)'/],
  ["attribute", /^cannot access submodule '([^']+)'/],
  ["all", /^Item in (\S+)\.__all__ must be str/],
  ["call", /^('module' object is not callable)/],
  ["relative", /^attempted relative import (beyond)/i],
  ["relative", /^the '(package)' argument is required to perform a relative import/],
  ["relative", /^(?:attempted relative import (?:with|in)|Parent module '.*' not loaded)()/i],
];

export function gistOf({ type, message }: Raised): Gist {
  if (/^(Syntax|Indentation|Tab)Error$/.test(type)) return { kind: "syntax", subject: "" };
  const [first = ""] = message.trim().split("\n", 1);
  // Another exception may quote an import error, as Django's ImproperlyConfigured does.
  if (/^((ModuleNotFound|Import|Attribute|Type|Value|System)Error)?$/.test(type)) {
    for (const [kind, pattern] of PATTERNS) {
      const subject = pattern.exec(first)?.[1];
      if (subject !== undefined) return { kind, subject };
    }
  }
  if (type === "") return { kind: "launcher", subject: first.split(" ", 2).join(" ") };
  return { kind: "other", subject: `${type}: ${first.replace(/\.? Did you (mean|forget).*/, "").trim()}` };
}

/** The module that lacks a name or an attribute. */
export function moduleIn({ message }: Raised): string | undefined {
  return /(?:from|module) (?:partially initialized module )?'([\p{ID_Continue}.]+)'/u.exec(message)?.[1];
}

export function isSameGist(one: Raised, other: Raised): boolean {
  const [a, b] = [gistOf(one), gistOf(other)];
  if (a.kind !== b.kind || a.subject === b.subject) return a.kind === b.kind;
  // Of `a.b.c` without `b`, Python 2 names `b.c` and Python 3 `a.b`.
  const [old, modern] = isPython2Wording(one) ? [a, b] : isPython2Wording(other) ? [b, a] : [];
  return a.kind === "module" && old !== undefined && old.subject.split(".")[0] === modern?.subject.split(".").at(-1);
}

export function isPython2Wording({ type, message }: Raised): boolean {
  return (
    (type === "ImportError" && /^(No module named|cannot import name) [^'"\s]+$/.test(message)) ||
    (type === "ValueError" && message.startsWith("Attempted relative import"))
  );
}

export function isImportError(raised: Raised): boolean {
  return (
    gistOf(raised).kind !== "other" || /^(Import|ModuleNotFound|Collect|ImportPathMismatch)Error$/.test(raised.type)
  );
}

/** A forgotten import, or the None that stands in for a failed one, shows as one of these. Only a replay can tell. */
export function mayStemFromImport({ type, message }: Raised): boolean {
  return type === "NameError" || type === "UnboundLocalError" || message.startsWith("'NoneType' object");
}
