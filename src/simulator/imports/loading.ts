/** `_load_unlocked`: from a finder's answer to a module in sys.modules. */
import { parentName } from "../../finders/dotted-names.js";
import { kindOfFile } from "../../finders/path-finder.js";
import { attributeValue } from "../evaluate/attributes.js";
import type { Machine } from "../machine.js";
import { fieldOf, pathText } from "../models/model.js";
import { applyModels } from "../models/registry.js";
import { asRaised } from "../raised.js";
import type { Lookup } from "../run.js";
import type { ModuleValue } from "../values/module.js";
import { type Instance, is, isOpaque, peek, UNKNOWN, type Value } from "../values/values.js";
import { bindOnParent } from "./binding.js";
import { loadBytecode, loadExtension, loadNative } from "./compiled.js";
import type { Answer } from "./finding.js";
import { callHook } from "./hooks.js";
import { knownFailure, noteFailure } from "./known-failures.js";
import { runModuleFile } from "./module-body.js";
import { createModule, createOpenModule, moduleFromSpec } from "./modules.js";
import type { Question } from "./protocol.js";
import { noteImport } from "./records.js";
import { plainSpecOf } from "./specs.js";

type Finder = Exclude<Lookup["answer"]["by"], "nobody" | "sys.modules">;

/** Gives what sys.modules holds afterwards, which the module may have replaced. */
export function load(m: Machine, answer: Exclude<Answer, { kind: "missing" }>, question: Question): Value {
  if (answer.kind === "custom") return loadWithLoader(m, answer.object, question);
  const { spec, spelling, object, doubt = null } = answer;
  const module = moduleFromSpec(m, spec, spelling, object);
  if (module.owner !== "stdlib") module.doubt = doubt;
  const by = object !== undefined ? "hook" : spec.kind === "builtin" || spec.kind === "frozen" ? spec.kind : "path";
  return install(m, module, question, by, () => {
    const known = knownFailure(m, module);
    if (known !== undefined) throw known;
    if (spec.file !== null) executeModule(m, module, spec.file);
    else if (spec.kind !== "namespace") loadNative(m, module);
  });
}

/** Goes on as though a dependency that is absent were there. */
export function loadAssumed(m: Machine, question: Question): Value {
  const module = install(m, createOpenModule(question.name, "assumed"), question, "assumption", () => undefined);
  if (question.parent !== null) bindOnParent(m, question.parent as ModuleValue, question.name, module, question.site);
  return module;
}

/** The module is in sys.modules while `execute` runs, and is taken out again if that raises. */
function install(m: Machine, module: ModuleValue, question: Question, by: Finder, execute: () => void): Value {
  const { name } = question;
  begin(m, module, question, by);
  return m.heap.unrecorded(() => {
    m.sysModules.entries.set(name, module);
    if (module.searchPath !== null) m.packages.set(name, module);
    module.state = "loading";
    module.isInitializing = true;
    try {
      execute();
    } catch (thrown) {
      module.state = "failed";
      module.loadedUntil = m.loaded.length;
      m.sysModules.entries.delete(name);
      noteFailure(m, module, asRaised(thrown));
      throw thrown;
    } finally {
      module.isInitializing = false;
    }
    module.state = "loaded";
    applyModels(m, module);
    if (!m.sysModules.entries.has(name)) noteRemoval(m, module, name);
    const result = m.sysModules.entries.get(name) ?? module;
    m.sysModules.entries.delete(name);
    m.sysModules.entries.set(name, result);
    return peek(result) as Value;
  });
}

/** Python raises for want of that entry, unless code that we did not follow has put something there. */
export function noteRemoval(m: Machine, remover: ModuleValue, name: string): void {
  // A survey removes modules of its own accord.
  if (remover.owner !== "project" || m.survey !== null) return;
  const what = `\`${remover.name}\`, which takes \`${name}\` out of sys.modules`;
  m.cutShort ??= { kind: "sys-modules", what, site: remover.importedAt };
}

function begin(m: Machine, module: ModuleValue, { name, site, parent, searchPath }: Question, by: Finder): void {
  module.importedAt = site;
  module.loadedAtStartup = m.isStarting;
  module.isCertain = m.uncertainty === 0;
  m.effects++;
  m.loaded.push(module);
  m.events.push({ kind: "lookup", lookup: { name, site, parent, searchPath, answer: { by, module } } });
  noteImport(m, module);
}

/** `exec_module` of the standard loaders. */
export function executeModule(m: Machine, module: ModuleValue, file: string): void {
  const kind = kindOfFile(file);
  if (kind === "source") runModuleFile(m, module, file);
  else if (kind === "bytecode") loadBytecode(m, module, file);
  else if (module.owner === "stdlib") loadNative(m, module);
  else loadExtension(m, module);
}

/** `module_from_spec`. */
export function moduleFromSpecObject(m: Machine, object: Instance): Value {
  const plain = plainSpecOf(m, object);
  if (plain !== undefined) {
    const module = moduleFromSpec(m, plain.spec, plain.spelling, object);
    m.loaded.push(module);
    return module;
  }
  const create = attributeValue(m, fieldOf(object, "loader") ?? null, "create_module");
  const created = create === undefined || isOpaque(create) ? null : callHook(m, create, object);
  return created ?? blankModule(m, object);
}

function blankModule(m: Machine, object: Instance): Value {
  const [name, loader, locations = null] = ["name", "loader", "submodule_search_locations"].map((field) =>
    fieldOf(object, field),
  );
  if (typeof name !== "string") return UNKNOWN;
  const spelling = pathText(fieldOf(loader, "path"));
  const file = spelling === undefined ? null : m.paths.resolve(m.cwd, spelling);
  const module = createModule(name, "synthetic", file === null ? "library" : m.world.ownerOf(file));
  const { entries } = module.namespace;
  entries
    .set("__spec__", object)
    .set("__loader__", loader ?? null)
    .set("__package__", locations === null ? parentName(name) : name);
  if (locations !== null) entries.set("__path__", locations);
  if (spelling !== undefined) entries.set("__file__", spelling);
  module.file = file;
  // What a loader of the program's own puts there, we may not see.
  module.namespace.isOpen = true;
  return module;
}

function loadWithLoader(m: Machine, object: Instance, question: Question): Value {
  const { name } = question;
  const loader = fieldOf(object, "loader") ?? UNKNOWN;
  const execute = m.isPython2 ? undefined : attributeValue(m, loader, "exec_module");
  const legacy = execute === undefined || isOpaque(execute) ? attributeValue(m, loader, "load_module") : undefined;
  const isLegacy = legacy !== undefined && !isOpaque(legacy);
  const made = m.heap.unrecorded(() => (isLegacy ? callHook(m, legacy, name) : moduleFromSpecObject(m, object)));
  const isNew = is(made, "module") && made.kind === "synthetic" && !m.loaded.includes(made);
  const record = isNew ? made : createOpenModule(name, "synthetic");
  const registered = isLegacy ? peek(m.sysModules.entries.get(name)) : undefined;
  return install(m, record, question, "hook", () => {
    const value = registered ?? (isOpaque(made) || made === null ? record : made);
    m.sysModules.entries.set(name, value);
    if (isLegacy) record.namespace.isOpen = true;
    else callHook(m, execute ?? UNKNOWN, value);
  });
}
