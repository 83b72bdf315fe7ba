/** `runpy`: finding the file behind `-m NAME`, and preparing the module that it runs in. */
import { parentName } from "../../finders/dotted-names.js";
import type { ModuleSpec } from "../../finders/spec.js";
import { doubtAbout } from "../imports/doubts.js";
import { findSpec } from "../imports/finding.js";
import { createModule, ownerOfSpec } from "../imports/modules.js";
import { searchPathOf } from "../imports/package-path.js";
import { importModule } from "../imports/protocol.js";
import { SearchPath } from "../imports/search-path.js";
import { specObject } from "../imports/specs.js";
import type { Machine } from "../machine.js";
import { quote } from "../messages.js";
import { asRaised, importFailure } from "../raised.js";
import type { Cause, Doubt, ImportSite, Lookup } from "../run.js";
import type { ModuleValue } from "../values/module.js";
import { is, peek, STDLIB_OBJECT, UNKNOWN, type Value } from "../values/values.js";

export interface Runnable {
  readonly spec: ModuleSpec;
  readonly file: string;
  readonly spelling: string;
  /** The search that found it, less the answer. */
  readonly question: Omit<Lookup, "answer">;
}

export interface Refusal {
  readonly problem: Extract<Cause, { kind: "launcher" }>["problem"];
  readonly message: string;
  readonly lookup: Lookup | null;
  readonly doubt: Doubt | null;
}

/** For `python -m NAME`, where sys.modules already holds an empty `__main__`. */
export function findLaunchModule(m: Machine, name: string): Runnable | Refusal | undefined {
  if (name !== "__main__" || m.isPython2) return findRunnable(m, name, null);
  return refusal("no-main", findingFailed(m, name, "ValueError: __main__.__spec__ is None"));
}

/** `_get_module_details`, which imports the parents. Undefined where the answer can't be known. */
export function findRunnable(m: Machine, name: string, site: ImportSite | null): Runnable | Refusal | undefined {
  if (name.startsWith(".")) return refusal("relative-name", "Relative module names not supported");
  const parent = parentName(name) === "" ? null : importParent(m, name, site);
  if (parent !== null && typeof parent === "object" && "problem" in parent) return parent;
  const path = parent === null ? SearchPath.ofSys(m) : searchPathOf(m, parent);
  if (path === undefined) return undefined;
  const question = { name, site, parent: is(parent, "module") ? parent : null, searchPath: path?.folders ?? [] };
  if (path === null) {
    const lookup = noteMiss(m, { ...question, answer: { by: "nobody", reason: "plain-parent" } });
    return cannotFindSpec(
      m,
      name,
      `__path__ attribute not found on ${quote(parentName(name))} while trying to find ${quote(name)}`,
      lookup,
    );
  }
  // `find_spec` answers from sys.modules first.
  const loaded = name === "__main__" ? undefined : peek(m.sysModules.entries.get(name));
  const known =
    is(loaded, "module") && loaded.spec !== null
      ? ({ kind: "found", spec: loaded.spec, spelling: loaded.file } as const)
      : undefined;
  const answer = known ?? findSpec(m, name, path);
  if (answer.kind === "custom") return undefined;
  if (answer.kind === "missing") {
    const lookup = noteMiss(m, { ...question, answer: { by: "nobody", reason: "absent" } });
    if (m.world.isAssumedInstalled?.(name, site)) return undefined;
    return { ...refusal("no-module", `No module named ${name}`, lookup), doubt: answer.doubt ?? doubtAbout(m, lookup) };
  }
  const { spec, spelling } = answer;
  if (spec.searchPath !== null) return findPackageMain(m, name, site);
  if (spec.file !== null && spelling !== null && spec.kind !== "extension")
    return { spec, file: spec.file, spelling, question };
  return refusal("no-main", `No code object available for ${name}`);
}

/** runpy lets an ImportError that names the parent pass. It then tries again, and reports the second without a traceback. */
function importParent(m: Machine, name: string, site: ImportSite | null, tries: number = 2): Value | Refusal {
  const packageName = parentName(name);
  try {
    return importModule(m, packageName, { site, requested: name });
  } catch (thrown) {
    const raised = asRaised(thrown);
    const { cause, type, message } = raised.failure;
    const namesParent = (blamed: unknown): boolean =>
      typeof blamed === "string" && `${packageName}.`.startsWith(`${blamed}.`);
    if (cause.kind === "module-not-found" && namesParent(cause.lookup.name)) {
      return m.isPython2 ? refusal("no-module", message, cause.lookup) : cannotFindSpec(m, name, message, cause.lookup);
    }
    if (m.isPython2) throw thrown;
    if (tries > 1 && raised.isA("ImportError") && namesParent(raised.moduleName)) {
      // If the module itself got loaded on the way, its parent is not needed.
      return m.sysModules.entries.has(name) ? (m.packages.get(packageName) ?? UNKNOWN) : importParent(m, name, site, 1);
    }
    if (tries > 1 || !["ImportError", "AttributeError", "TypeError", "ValueError"].some((caught) => raised.isA(caught)))
      throw thrown;
    throw importFailure(m, { ...raised.failure, type: "", message: findingFailed(m, name, `${type}: ${message}`) });
  }
}

function findPackageMain(m: Machine, name: string, site: ImportSite | null): Runnable | Refusal | undefined {
  if (name === "__main__" || name.endsWith(".__main__"))
    return refusal("no-main", "Cannot use package as __main__ module");
  const main = findRunnable(m, `${name}.__main__`, site);
  if (main === undefined || !("problem" in main)) return main;
  return {
    ...main,
    problem: "no-main",
    message: `${main.message}; ${quote(name)} is a package and cannot be directly executed`,
  };
}

function cannotFindSpec(m: Machine, name: string, reason: string, lookup: Lookup): Refusal {
  return refusal(
    "no-module",
    m.isPython2 ? `No module named ${name}` : findingFailed(m, name, `ModuleNotFoundError: ${reason}`),
    lookup,
  );
}

function findingFailed(m: Machine, name: string, exception: string): string {
  const hint =
    name.endsWith(".py") && m.isAtLeast(9)
      ? `. Try using '${name.slice(0, -3)}' instead of '${name}' as the module name.`
      : "";
  return `Error while finding module specification for ${quote(name)} (${exception})${hint}`;
}

function refusal(problem: Refusal["problem"], message: string, lookup: Lookup | null = null): Refusal {
  return { problem, message, lookup, doubt: null };
}

function noteMiss(m: Machine, lookup: Lookup): Lookup {
  m.events.push({ kind: "lookup", lookup });
  return lookup;
}

export function prepareToRun(m: Machine, runName: string, { spec, file, spelling }: Runnable): ModuleValue {
  const module = createModule(runName, spec.kind, ownerOfSpec(m, spec), spec);
  module.file = file;
  module.namespace.entries
    .set("__file__", spelling)
    .set("__package__", parentName(spec.name))
    .set("__loader__", STDLIB_OBJECT)
    .set("__cached__", STDLIB_OBJECT);
  if (!m.isPython2) module.namespace.entries.set("__spec__", specObject(m, spec, spelling));
  return module;
}
