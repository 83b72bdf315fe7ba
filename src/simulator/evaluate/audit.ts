/**
 * The evaluator is optimistic about code that it skips. Before it calls a name missing, it reads that code here, to see
 * whether any of it could have bound the name. Misses are rare, so this may be slow.
 */
import { memoize } from "../../host/remember.js";
import type { Pattern } from "../../syntax/ast.js";
import { boundNames } from "../../syntax/bindings.js";
import { toRaw } from "../../syntax/index.js";
import type { Machine } from "../machine.js";
import type { ModuleValue } from "../values/module.js";
import { type ClassValue, type FunctionValue, is, peek, type Value } from "../values/values.js";
import { escapePattern, hasImport, mentions, textOf } from "./function-facts.js";
import { lastUnfollowedFor } from "./unseen-edits.js";

const WRITES_OWN_GLOBALS = /\bglobals\(\)(?!\.get\(|\.keys\(|\.items\(|\.values\(|\[[^\]]*\]\s*[^\s=])|\bexec\(/;
const WRITES_OTHER_GLOBALS =
  /\bf_globals(?!\.get\(|\[["']__name__)|\b__globals__\[[^\]]*\]\s*=[^=]|\bsetattr\(\s*(?:sys\.modules|\w*(?:mod|module|pkg|package)\b)|\b(?:mod|module|sys\.modules\[[^\]]*\])\.__dict__(?:\.update|\[[^\]]*\]\s*=[^=])/;
const WRITES_BUILTINS = /\bsetattr\(\s*(?:builtins|__builtin__)|\b(?:builtins\.__dict__|__builtins__)(?:\[|\.update)/;
const STAR_IMPORT = /\bimport\s*\*/;
const MOST_FUNCTIONS_READ = 300;

/** Whether `module` may hold `name` although we have not seen it bound. */
export function mayHoldUnseen(m: Machine, module: ModuleValue, name: string): boolean {
  if (module.state === "loading" && isBoundBySource(module, name)) return isSetByUnfollowedGlobal(m, module, name);
  const sources = new Set([module]);
  if (!name.startsWith("_"))
    for (const source of sources) for (const further of source.starSources) sources.add(further);
  return [...sources].some((source) => mayHaveBound(m, source, name));
}

function mayHaveBound(m: Machine, module: ModuleValue, name: string): boolean {
  if (
    module.state === "loaded" &&
    m.namedByExtensions.has(module.name) &&
    !m.finder.findSpec(name, module.searchPath ?? [])
  )
    return true;
  // Extensions share their C functions through capsules, which they may put in any module of their package.
  if (/C_?API$/.test(name) && m.unseenImporters.has(module.family)) return true;
  if (module.owner === "stdlib") {
    if (isSetByUnfollowedGlobal(m, module, name) || m.unknownStores.has(name)) return true;
    if (module.namespace.isOpen && (module.parsed === null || isMentionedNear(module, name))) return true;
    // Libraries probe the stdlib for features all the time, and don't patch it for each other.
    return m.frame.module.owner === "project" && isAssignedByUnfollowed(m, name);
  }
  if (module.namespace.isOpen || isSetByUnfollowedGlobal(m, module, name) || isAssignedByUnfollowed(m, name))
    return true;
  return isWrittenReflectively(m, module);
}

/** Whether skipped code may have imported `parent.name`, which would bind it on its package. */
export function mayBeImportedUnseen(m: Machine, parent: ModuleValue, name: string): boolean {
  if (parent.searchPath === null) return false;
  const fullName = `${parent.name}.${name}`;
  if (m.loading.some((module) => module.name === fullName) || m.finder.findSpec(fullName, parent.searchPath) === null)
    return false;
  if (m.unseenImporters.has("*") || (m.unseenImporters.has(parent.family) && m.frame.module.family === parent.family))
    return true;
  for (const imported of m.mayBeImported) if (imported === fullName || imported.startsWith(`${fullName}.`)) return true;
  const statement = new RegExp(`^\\s*(?:from|import)\\s[^\\n]*\\b${escapePattern(name)}\\b`, "m");
  return expand(m.unfollowed).some((fn) => {
    // A library's function that has only been decorated, or whose class was handed on, is no reason to let the user off.
    const isIdle = fn.definedIn.module.owner !== "project" && m.frame.module.owner === "project" && !fn.wasSkipped;
    if (isIdle || !hasImport(fn)) return false;
    const text = textOf(fn);
    const isRelated = fn.definedIn.module.family === parent.family || text.includes(parent.name);
    return isRelated && statement.test(text);
  });
}

export function mayBeBuiltinUnseen(m: Machine): boolean {
  return m.builtins.namespace.isOpen || unfollowedNear(m, WRITES_BUILTINS).some((fn) => mentions(fn, WRITES_BUILTINS));
}

function isSetByUnfollowedGlobal(m: Machine, module: ModuleValue, name: string): boolean {
  const since = module.globalWrites?.get(name);
  return since !== undefined && lastUnfollowedFor(m, module.owner) > since;
}

/** A name that the module's own text binds further down is not also conjured up earlier. */
function isBoundBySource({ parsed, namespace }: ModuleValue, name: string): boolean {
  return (
    parsed !== null &&
    boundNames(parsed.body).locals.has(name) &&
    !(namespace.isOpen && parsed.source.mentions(STAR_IMPORT))
  );
}

/** The stdlib makes names dynamically only from strings and definitions in the module, or in those that it draws on. */
function isMentionedNear(module: ModuleValue, name: string): boolean {
  const escaped = escapePattern(name);
  // Constants also come from long strings that are split into words.
  const word = new RegExp(
    /[a-z]/.test(name) ? `["']${escaped}["']|\\b(?:def|class) ${escaped}\\b|\\b${escaped} *=[^=]` : `\\b${escaped}\\b`,
  );
  const near = new Set([module]);
  for (const source of near) if (source.namespace.isOpen) for (const imported of source.imports) near.add(imported);
  return [...near].some(
    ({ parsed, namespace }) =>
      namespace.entries.has(name) || (parsed === null ? namespace.isOpen : word.test(parsed.source.raw)),
  );
}

function isAssignedByUnfollowed(m: Machine, name: string): boolean {
  if (m.unknownStores.has(name)) return true;
  if (m.frame.module.owner === "stdlib") return false;
  const raw = toRaw(name);
  return unfollowedNear(m, raw).some((fn) => mentions(fn, storeOf(raw)));
}

const storeOf = memoize((name: string): RegExp => {
  const escaped = escapePattern(name);
  return new RegExp(`(?<!self|cls)\\.${escaped}\\s*=[^=]|setattr\\(\\s*(?!self|cls)[\\w.]+,\\s*["']${escaped}["']`);
});

function isWrittenReflectively(m: Machine, module: ModuleValue): boolean {
  const own = expand(m.unfollowed).filter((fn) => fn.definedIn.module === module);
  const reachable = withCallees([...own, ...expand(module.unfollowed)]);
  return reachable.some((fn) => {
    const home = fn.definedIn.module;
    if (home.owner === "stdlib") return false;
    const text = textOf(fn);
    return WRITES_OTHER_GLOBALS.test(text) || (home === module && WRITES_OWN_GLOBALS.test(text));
  });
}

/** Adds the functions that these call by a global name or as a method of their own class, and so on. */
function withCallees(functions: readonly FunctionValue[]): FunctionValue[] {
  const found = new Set(functions);
  for (const fn of found) {
    if (found.size > functions.length + MOST_FUNCTIONS_READ) break;
    if (fn.definedIn.module.owner === "stdlib") continue;
    for (const [call] of textOf(fn).matchAll(/(?<![.\w])\w+(?=\()/g)) {
      const callee = peek(fn.definedIn.globals.entries.get(call));
      if (is(callee, "function")) found.add(callee);
    }
    const { createdClass } = fn.definedIn;
    if (createdClass !== null && /\b(?:self|cls)\.\w+\(/.test(textOf(fn))) {
      for (const method of expand([createdClass])) if (textOf(fn).includes(`.${method.name}(`)) found.add(method);
    }
  }
  return [...found];
}

/** The unfollowed functions whose files mention it. Each file is searched only once. */
function unfollowedNear(m: Machine, pattern: Pattern): FunctionValue[] {
  return expand(m.unfollowed).filter((fn) => fn.definedIn.code.source.mentions(pattern));
}

/** A class stands for all its methods. */
function expand(code: Iterable<FunctionValue | ClassValue>): FunctionValue[] {
  const functions: FunctionValue[] = [];
  const add = (value: Value | undefined): void => {
    if (is(value, "function")) functions.push(value);
    else if (is(value, "descriptor")) add(value.target);
    else if (is(value, "wrapped")) add(value.inner);
  };
  for (const item of code) {
    if (item.tag === "function") add(item);
    else for (const slot of item.members.entries.values()) add(peek(slot));
  }
  return functions;
}
