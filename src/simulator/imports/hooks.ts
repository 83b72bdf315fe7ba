/** Running the program's own finders and loaders. */
import { Activity } from "../activity.js";
import { attributeValue } from "../evaluate/attributes.js";
import { call } from "../evaluate/calls.js";
import { type Machine } from "../machine.js";
import { isBuiltinInstance } from "../models/model.js";
import { asRaised } from "../raised.js";
import type { Doubt } from "../run.js";
import { is, isOpaque, type List, positional, UNKNOWN, type Value } from "../values/values.js";
import { newSpecObject } from "./specs.js";

const MOST_NESTED_HOOKS = 12;

/** Calls a piece of a hook, following all that it calls. An exception that is no import failure makes the answer unknown. */
export function callHook(m: Machine, callee: Value, ...args: Value[]): Value {
  if (m.hookDepth >= MOST_NESTED_HOOKS || isOpaque(callee)) return UNKNOWN;
  const [outer, pending] = [m.activity, m.pending.length];
  m.activity = new Activity(outer.module, m.uncertainty);
  m.activity.importance = 1;
  m.hookDepth++;
  try {
    return call(m, callee, positional(...args));
  } catch (thrown) {
    if (asRaised(thrown).standing === "import") throw thrown;
    return UNKNOWN;
  } finally {
    m.hookDepth--;
    m.activity = outer;
    m.pending.length = pending;
  }
}

/** Asks an entry of sys.meta_path, or what a path hook made. Gives a spec object, None, or an unknown. */
export function askFinder(m: Machine, finder: Value, name: string, ...where: Value[]): Value {
  const findSpec = m.isPython2 ? undefined : attributeValue(m, finder, "find_spec");
  const findModule =
    isOpaque(findSpec ?? UNKNOWN) && !m.isAtLeast(12) ? attributeValue(m, finder, "find_module") : undefined;
  if (findModule === undefined || isOpaque(findModule)) {
    if (findSpec === undefined) return findModule ?? null;
    const spec = callHook(m, findSpec, name, ...where, null);
    return spec === null || isBuiltinInstance(m, spec, "ModuleSpec") ? spec : UNKNOWN;
  }
  const loader = callHook(m, findModule, name, ...where);
  if (loader === null) return null;
  return isOpaque(loader) ? UNKNOWN : newSpecObject(m, name, loader, null, UNKNOWN);
}

/** The finder that one of the program's path hooks makes for an entry; None if none takes it. */
export function finderForEntry(m: Machine, hooks: readonly Value[], entry: string): Value {
  for (const hook of hooks) {
    try {
      return callHook(m, hook, entry);
    } catch (thrown) {
      if (!asRaised(thrown).isA("ImportError")) throw thrown;
    }
  }
  return null;
}

export function isOwnHook(hook: Value): boolean {
  return !(is(hook, "class") && hook.module === null);
}

export function hookDoubt(m: Machine, list: List | undefined, hook: Value): Doubt {
  const type = is(hook, "instance") ? hook.type : hook;
  const what = is(type, "class") ? `the import hook \`${type.name}\`` : "an import hook";
  return { kind: "import-hook", what, site: (list && m.editSites.get(list)) ?? null };
}
