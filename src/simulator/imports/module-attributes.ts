/** `getattr` on a module, and the errors for a name that it lacks. */
import { ABSENT, Absent, callGetattr, type Found, UNSURE } from "../evaluate/attributes.js";
import { mayBeImportedUnseen, mayHoldUnseen } from "../evaluate/audit.js";
import { bindGlobal, readGlobal } from "../evaluate/names.js";
import type { Machine } from "../machine.js";
import { cannotImportName, missingAttribute, type MissingName } from "../messages.js";
import { fieldOf } from "../models/model.js";
import { failureAt, importFailure, Raised } from "../raised.js";
import type { Cause, ImportSite, Site } from "../run.js";
import { ModuleValue } from "../values/module.js";
import { peek, SOMETHING } from "../values/values.js";
import { importModule } from "./protocol.js";
import { currentName, noteNeed } from "./records.js";

/** What every module has from its class, or gains when asked. */
const INHERITED =
  /^__(?:class|dir|annotations|annotate|[gs]etattribute|setattr|delattr|repr|str|hash|eq|ne|[lg][te]|init|new|format|sizeof|reduce(?:_ex)?|getstate|init_subclass|subclasshook)__$/;

export function findModuleAttribute(m: Machine, module: ModuleValue, name: string): Found {
  const found = probeModuleAttribute(m, module, name);
  if (m.survey !== null && !isSubmodule(found, module, name)) noteNeed(m, module, name);
  return found instanceof Absent && mayBeThereUnseen(m, module, name) ? UNSURE : found;
}

export function isSubmodule(found: Found, parent: ModuleValue, name: string): found is ModuleValue {
  return found instanceof ModuleValue && found.name === `${parent.name}.${name}`;
}

/** Goes by what we have seen alone, so its `Absent` is no proof. */
export function probeModuleAttribute(m: Machine, module: ModuleValue, name: string): Found {
  const slot = readGlobal(m, module, name);
  if (slot !== undefined) {
    if (typeof slot !== "object" || slot === null || slot.tag !== "lazy") return slot;
    const value = slot.resolve();
    bindGlobal(m, module, name, value);
    return value;
  }
  if (name === "__dict__") return module.namespace;
  if (name.startsWith("__") && INHERITED.test(name)) return SOMETHING;
  if (m.lazySubmodules.size > 0 && m.lazySubmodules.delete(`${module.name}.${name}`)) {
    const [site, requested] = [m.here(), `${module.name}.${name}`];
    return importModule(m, requested, { site: site && { ...site, statement: null }, requested });
  }
  const hook = m.isPython2 ? undefined : peek(module.namespace.entries.get("__getattr__"));
  if (hook === undefined) return ABSENT;
  return module.owner === "stdlib" && module.parsed === null
    ? askDescribedModule(m, module, name)
    : callGetattr(m, hook, [name]);
}

/** A start-up module's `__getattr__` was never read. The stdlib's serve only old names, which they spell out. */
function askDescribedModule(m: Machine, { file }: ModuleValue, name: string): Found {
  const raw = file === null ? undefined : m.world.sources.parse(file)?.source.raw;
  return raw === undefined || raw.includes(`"${name}"`) || raw.includes(`'${name}'`) ? UNSURE : ABSENT;
}

export function mayBeThereUnseen(m: Machine, module: ModuleValue, name: string): boolean {
  if (name === "__path__" && module.parsed !== null) return false;
  return module.doubt !== null || mayHoldUnseen(m, module, name) || mayBeImportedUnseen(m, module, name);
}

export function missingModuleAttribute(
  m: Machine,
  module: ModuleValue,
  name: string,
  { raised }: Absent,
  site: Site,
  access: "attribute" | "all" = "attribute",
): Raised {
  const cause = causeOf(m, module, name, access);
  if (raised === null || raised.standing === "internal") {
    const message = missingAttribute(m.interpreter.version, describeMiss(m, module, name));
    return importFailure(m, failureAt(m, "AttributeError", message, cause, site));
  }
  // The module's `__getattr__` has worded it.
  return raised.failure.cause.kind === "raised"
    ? new Raised(raised.value, { ...raised.failure, cause, site }, "import")
    : raised;
}

export function cannotImport(m: Machine, module: ModuleValue, name: string, site: ImportSite): Raised {
  const message = cannotImportName(m.interpreter.version, describeMiss(m, module, name));
  return importFailure(
    m,
    failureAt(m, "ImportError", message, causeOf(m, module, name, "from-import"), site),
    currentName(module),
  );
}

function causeOf(m: Machine, module: ModuleValue, name: string, access: "from-import" | "attribute" | "all"): Cause {
  const halfLoaded = m.loading.lastIndexOf(loadingSubmodule(m, module, name) ?? module);
  const cycle = halfLoaded < 0 ? null : m.loading.slice(halfLoaded + 1).flatMap(({ importedAt }) => importedAt ?? []);
  return { kind: "missing-name", module, name, access, cycle };
}

function loadingSubmodule(m: Machine, module: ModuleValue, name: string): ModuleValue | undefined {
  return m.loading.find((candidate) => candidate.name === `${module.name}.${name}`);
}

function describeMiss(m: Machine, module: ModuleValue, name: string): MissingName {
  const [file, origin] = [fieldOf(module, "__file__"), fieldOf(fieldOf(module, "__spec__"), "origin")];
  const location = typeof origin === "string" && origin !== "built-in" && origin !== "frozen" ? origin : null;
  return {
    name,
    moduleName: currentName(module),
    file: typeof file === "string" ? file : null,
    origin: location,
    isInitializing: module.isInitializing,
    isLoadingSubmodule: loadingSubmodule(m, module, name) !== undefined,
    mayShadow:
      location !== null && liesInLaunchFolder(m, location)
        ? isStdlibName(m, currentName(module))
          ? "stdlib"
          : "library"
        : null,
  };
}

function liesInLaunchFolder(m: Machine, origin: string): boolean {
  const folder = origin.slice(0, Math.max(origin.lastIndexOf(m.paths.sep), 0));
  return (m.paths.basename(origin) === "__init__.py" ? m.paths.dirname(folder) : folder) === m.launchFolder;
}

/** As `sys.stdlib_module_names`, which leaves out the test suite. */
function isStdlibName(m: Machine, name: string): boolean {
  const { builtinModules, stdlibPath } = m.interpreter;
  if (name.includes(".") || name === "test") return false;
  return builtinModules.has(name) || Boolean(m.finder.findSpec(name, stdlibPath)?.file);
}
