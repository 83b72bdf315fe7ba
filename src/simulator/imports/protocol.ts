/** The heart of the import system, under the names of `importlib._bootstrap`. */
import { parentName } from "../../finders/dotted-names.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { moduleNotFound } from "../messages.js";
import { failureAt, importFailure, internalException, type Raised } from "../raised.js";
import type { Doubt, ImportSite, Lookup } from "../run.js";
import type { ModuleValue } from "../values/module.js";
import { is, Maybe, peek, type Slot, SOMETHING, UNKNOWN, type Value } from "../values/values.js";
import { bindOnParent } from "./binding.js";
import { doubtAbout } from "./doubts.js";
import { findSpec } from "./finding.js";
import { load, loadAssumed, noteRemoval } from "./loading.js";
import { packagePathOf, requireAncestor } from "./package-path.js";
import { noteCachedImport } from "./records.js";
import { SearchPath } from "./search-path.js";

export interface Request {
  readonly site: ImportSite | null;
  /** The whole name that the code asked for, which may be below the one at hand. */
  readonly requested: string;
  /** Nothing will be read from it, so a module that is not the project's need only exist. */
  readonly isOnlyChecking?: boolean;
}

/** A lookup without its answer. */
export type Question = Omit<Lookup, "answer">;

/** No finder has the module. With a `doubt`, something that we cannot see may. */
export class Miss {
  readonly tag = "miss";
  constructor(
    readonly lookup: Lookup,
    readonly doubt: Doubt | null,
  ) {}
}

/** `_gcd_import`, for an absolute name. */
export function importModule(m: Machine, name: string, request: Request): Value {
  const result = findAndLoad(m, name, request);
  if (!(result instanceof Miss)) return result;
  const { lookup, doubt } = result;
  const isAssumable = lookup.answer.by === "nobody" && lookup.answer.reason === "absent" && !isStdlibAsking(m);
  if (isAssumable && m.world.isAssumedInstalled?.(request.requested, request.site)) {
    m.events.pop();
    return loadAssumed(m, lookup);
  }
  return raiseUnlessDoubted(m, notFound(m, lookup, request), doubt);
}

/** With a doubt, the replay goes on as though the exception had not come. */
export function raiseUnlessDoubted(m: Machine, raised: Raised, doubt: Doubt | null): Value {
  if (doubt === null) throw raised;
  raised.doubt = doubt;
  raised.isOnEveryPath = m.uncertainty === 0;
  m.postpone(raised);
  return UNKNOWN;
}

export function notFound(m: Machine, lookup: Lookup, { site, requested }: Request): Raised {
  const reason = lookup.answer.by === "nobody" ? lookup.answer.reason : "absent";
  const { type, message } = moduleNotFound(m.interpreter.version, lookup.name, requested, reason);
  return importFailure(
    m,
    failureAt(m, type, message, { kind: "module-not-found", lookup, requested }, site),
    lookup.name,
  );
}

/** Raises what loading raises, a parent's miss included; the miss of `name` itself is for the caller to word. */
export function findAndLoad(m: Machine, name: string, request: Request): Value | Miss {
  const cached = m.sysModules.entries.get(name);
  if (cached !== undefined && (m.survey?.isCurrent(name, cached) ?? true)) return fromCache(m, name, cached, request);
  if (isBeyondUs(m, name)) return UNKNOWN;

  const packageName = parentName(name);
  let parent: Value | undefined;
  if (packageName !== "") {
    parent = m.sysModules.entries.get(packageName) === null ? null : importModule(m, packageName, request);
    // Loading the parent may have loaded this too.
    const loaded = m.sysModules.entries.get(name);
    if (loaded !== undefined) return fromCache(m, name, loaded, request, "parents-noted");
  }
  const path = parent === undefined ? SearchPath.ofSys(m) : packagePathOf(m, packageName, parent);
  const question: Question = {
    name,
    site: request.site,
    parent: is(parent, "module") ? parent : (m.packages.get(packageName) ?? null),
    searchPath: path?.folders ?? [],
  };
  if (path === undefined) return question.parent?.kind === "assumed" ? loadAssumed(m, question) : unknownSubmodule(m);
  if (path === null) return miss(m, question, "plain-parent", null);

  if (is(parent, "module")) requireAncestor(m, parent, request.site);
  const answer = findSpec(m, name, path);
  if (answer.kind === "missing")
    return miss(m, question, "absent", answer.doubt ?? (question.parent as ModuleValue | null)?.doubt ?? null);
  const isWanted = !request.isOnlyChecking || name !== request.requested;
  if (!isWanted && !(answer.kind === "found" && m.world.ownerOf(answer.spec.file ?? "") === "project"))
    return SOMETHING;
  const module = load(m, answer, question);
  if (parent === undefined) return module;
  // The module's code may have put another package in its parent's place.
  const current = peek(m.sysModules.entries.get(packageName));
  if (current === undefined && is(module, "module")) noteRemoval(m, module, packageName);
  bindOnParent(m, is(current, "module") ? current : parent, name, module, request.site);
  return module;
}

function fromCache(m: Machine, name: string, slot: Slot, request: Request, state?: "parents-noted"): Value | Miss {
  const value = peek(slot) as Value;
  if (is(value, "module") && value.state === "loading" && m.isSpeculating) return UNKNOWN;
  if (value === null && !(slot instanceof Maybe) && (state === undefined || m.isAtLeast(15))) {
    const parent = peek(m.sysModules.entries.get(parentName(name)));
    return miss(
      m,
      { name, site: request.site, parent: is(parent, "module") ? parent : null, searchPath: [] },
      "blocked",
      null,
    );
  }
  noteCachedImport(m, name, request.site, state === undefined);
  return value === null || slot instanceof Maybe ? UNKNOWN : value;
}

function miss(
  m: Machine,
  question: Question,
  reason: "absent" | "blocked" | "plain-parent",
  doubt: Doubt | null,
): Miss {
  const lookup: Lookup = { ...question, answer: { by: "nobody", reason } };
  m.events.push({ kind: "lookup", lookup });
  return new Miss(lookup, reason === "blocked" || isStdlibAsking(m) ? null : (doubt ?? doubtAbout(m, lookup)));
}

/** The stdlib probes for modules of other platforms all the time, and no project supplies those. */
function isStdlibAsking({ frame }: Machine): boolean {
  return frame.kind !== "launcher" && frame.module.owner === "stdlib";
}

function unknownSubmodule(m: Machine): Value {
  m.mayRaise("anybody");
  return UNKNOWN;
}

/** Past a limit, or where loading it might upset the order of all that follows for nothing. */
function isBeyondUs(m: Machine, name: string): boolean {
  const isTooDeep = m.loading.length >= LIMITS.importDepth;
  if (isTooDeep || m.loaded.length > LIMITS.modules || m.steps > m.stepLimit + LIMITS.moduleSteps) {
    const what = isTooDeep
      ? `imports nested more than ${LIMITS.importDepth} deep`
      : "more code than pyimport replays for one launch";
    m.cutShort ??= { kind: "limit", what, site: m.here() };
    m.unseenImporters.add("*");
    return true;
  }
  const isSkimmed = m.isSkimmingLibraries && m.activity.module?.owner === "library" && m.activity.importance === 0;
  if (!m.isSpeculating && !isSkimmed) return false;
  // A miss loads nothing, and decides a library's search for one of several optional modules.
  const isOptional = m.frame.module.owner === "library" && m.activity.guards.length > 0;
  if (isOptional && !name.includes(".") && findSpec(m, name, SearchPath.ofSys(m)).kind === "missing") return false;

  m.mayBeImported.add(name);
  if (m.activity.guards.length > 0) m.postpone(internalException(m, "ImportError"));
  return true;
}
