/** Modules that have no source: built-in, extension and bytecode. */
import type { Constant, ModuleFacts } from "../../host/interpreter.js";
import { Absent, findAttribute } from "../evaluate/attributes.js";
import { perhaps } from "../evaluate/branches.js";
import { guessExtensionImports } from "./extension-imports.js";
import type { Machine } from "../machine.js";
import { quote, quoteBytes } from "../messages.js";
import { entryFor } from "../models/model.js";
import { asRaised, failureAt, importFailure, type Raised } from "../raised.js";
import type { ModuleValue } from "../values/module.js";
import { is, listOf, peek, STDLIB_OBJECT, tupleOf, type Value } from "../values/values.js";
import { missingModuleAttribute } from "./module-attributes.js";
import { createOpenModule } from "./modules.js";
import { findAndLoad, raiseUnlessDoubted } from "./protocol.js";

/** What the stdlib's native modules read from the modules that they import, which a file of the same name will lack. */
const NATIVE_NEEDS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  _decimal: { numbers: "Number", collections: "namedtuple" },
  _elementtree: { copy: "deepcopy" },
  _pickle: { copyreg: "dispatch_table", functools: "partial" },
};

const SMALLEST_REAL_EXTENSION = 2048;
const ELF_HEADER_SIZE = 64;

export function unloadable(m: Machine, file: string, type: string, message: string, detail: string): Raised {
  return importFailure(
    m,
    failureAt(m, type, message, { kind: "unloadable", file, detail }, m.loading.length === 0 ? null : m.here()),
  );
}

/** Fills a module in from what the interpreter said of it. */
export function describeModule(m: Machine, module: ModuleValue, facts: ModuleFacts): void {
  const { entries } = module.namespace;
  for (const name of facts.names) {
    if (entries.has(name)) continue;
    const [constant, moduleName] = [facts.constants[name], facts.modules[name]];
    if (constant !== undefined)
      entries.set(name, name === "__all__" && Array.isArray(constant) ? listOf(constant) : fromConstant(constant));
    else
      entries.set(
        name,
        (moduleName === undefined ? undefined : peek(m.sysModules.entries.get(moduleName))) ?? STDLIB_OBJECT,
      );
  }
}

function fromConstant(constant: Constant): Value {
  return typeof constant === "object" && constant !== null ? tupleOf(constant.map(fromConstant)) : constant;
}

/** A built-in or extension module of the stdlib. */
export function loadNative(m: Machine, module: ModuleValue): void {
  const facts = m.interpreter.describe(module.name);
  if (facts === undefined) {
    module.namespace.isOpen = true;
    return;
  }
  for (const name of facts.imports) {
    const imported = findAndLoad(m, name, { site: module.importedAt, requested: name });
    const needed = entryFor(entryFor(NATIVE_NEEDS, module.name) ?? {}, name);
    const site = m.here();
    if (needed === undefined || site === null || !is(imported as Value, "module")) continue;
    const found = findAttribute(m, imported as Value, needed);
    if (found instanceof Absent) throw missingModuleAttribute(m, imported as ModuleValue, needed, found, site);
  }
  for (const name of facts.registers) m.sysModules.entries.set(name, createOpenModule(name, "synthetic"));
  describeModule(m, module, facts);
}

export function loadExtension(m: Machine, module: ModuleValue): void {
  module.namespace.isOpen = true;
  m.unseenImporters.add(module.family);
  const { spec } = module;
  if (!spec?.file) return;
  checkIsLibrary(m, spec.file);
  const { likely, possible, registers } = guessExtensionImports(m.world, spec);
  for (const name of registers)
    if (!m.sysModules.entries.has(name)) m.sysModules.entries.set(name, createOpenModule(name, "synthetic"));
  for (const name of likely) {
    importForExtension(m, name, module);
    checkIsNotShadowed(m, name, module, spec.file);
  }
  for (const name of possible) {
    m.mayBeImported.add(name);
    m.lateImports.push({ name, extension: module });
  }
  // It may add names to the Python modules of its own package, as NumPy's does to `numpy.dtypes`.
  for (const name of possible.filter((candidate) => candidate.startsWith(`${module.family}.`)))
    m.namedByExtensions.add(name);
}

/** What an extension wants from a module we cannot see, unless it names a capsule such as `datetime.datetime_CAPI`. */
function checkIsNotShadowed(m: Machine, name: string, extension: ModuleValue, file: string): void {
  const [imported, site] = [m.sysModules.entries.get(name), m.here()];
  if (!is(imported, "module") || imported.owner !== "project" || imported.family === extension.family || site === null)
    return;
  if (!m.finder.findSpec(name, m.interpreter.stdlibPath)?.file) return;
  const [capsule, result] = [`${name}_CAPI`, m.world.fs.read(file)];
  const found =
    result.ok && result.bytes.includes(`${name}.${capsule}\0`) ? findAttribute(m, imported, capsule) : undefined;
  if (found instanceof Absent) throw missingModuleAttribute(m, imported, capsule, found, site);
  m.cutShort ??= { kind: "condition", what: `what the compiled module ${extension.name} needs from \`${name}\``, site };
}

/** A guess may be wrong, so whatever comes of it is not certain. */
export function importForExtension(m: Machine, name: string, extension: ModuleValue): void {
  if (m.sysModules.entries.has(name)) return;
  const [pending, events, loaded] = [m.pending.length, m.events.length, m.loaded.length];
  const failures: Raised[] = [];
  perhaps(m, () => {
    try {
      findAndLoad(m, name, { site: extension.importedAt, requested: name });
    } catch (thrown) {
      failures.push(asRaised(thrown));
    }
  });
  m.pending.length = pending;
  const [shadowed] = failures.filter(isCausedByShadowing);
  if (shadowed !== undefined) {
    const what = `whether the compiled module ${extension.name} imports ${name}, as it seems to`;
    raiseUnlessDoubted(m, shadowed, { kind: "condition", what, site: extension.importedAt });
  }
  for (const module of m.loaded.slice(loaded))
    if (module.importedAt === extension.importedAt) module.loadedByExtension ??= extension;
  if (!m.sysModules.entries.has(name)) m.events.length = events;
}

function isCausedByShadowing({ standing, failure: { cause, site } }: Raised): boolean {
  const culprit =
    cause.kind === "missing-name" ? cause.module : cause.kind === "module-not-found" ? cause.lookup.parent : null;
  return standing === "import" && site?.module.owner === "stdlib" && culprit?.owner === "project";
}

/** Catches what is plainly no shared library, such as a Git LFS pointer. */
function checkIsLibrary(m: Machine, file: string): void {
  const { fs } = m.world;
  if (m.interpreter.platform !== "linux" || (fs.size(file) ?? 0) >= SMALLEST_REAL_EXTENSION) return;
  const result = fs.read(file);
  if (!result.ok || result.bytes.toString("latin1", 0, 4) === "\x7fELF") return;
  const problem = result.bytes.length < ELF_HEADER_SIZE ? "file too short" : "invalid ELF header";
  throw unloadable(m, file, "ImportError", `${file}: ${problem}`, "it is not a compiled library");
}

export function loadBytecode(m: Machine, module: ModuleValue, file: string): void {
  module.namespace.isOpen = true;
  m.unseenImporters.add(module.family);
  const result = m.world.fs.read(file);
  const magic = result.ok ? result.bytes.subarray(0, 4) : undefined;
  if (
    magic === undefined ||
    magic.toString("hex") === m.interpreter.bytecodeMagic ||
    m.world.fs.archiveOf(file) !== undefined
  )
    return;
  const message = m.isPython2
    ? `Bad magic number in ${file}`
    : `bad magic number in ${quote(module.name)}: ${quoteBytes(magic)}`;
  throw unloadable(m, file, "ImportError", message, "it was compiled by another version of Python");
}
