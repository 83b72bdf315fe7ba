/** What the interpreter does before it looks at the program: its first modules, sys.path, and `site`. */
import type { ModuleSpec } from "../../finders/spec.js";
import type { StartupModule } from "../../host/interpreter.js";
import { describeModule } from "../imports/compiled.js";
import { moduleFromSpec } from "../imports/modules.js";
import { importModule } from "../imports/protocol.js";
import type { Launch } from "../launch.js";
import type { Machine } from "../machine.js";
import { applyModels } from "../models/registry.js";
import { asRaised, failureAt, importFailure } from "../raised.js";
import type { ModuleValue } from "../values/module.js";
import { is, listOf, peek } from "../values/values.js";
import { runSite } from "./site.js";
import { addToSysPath, isOnSysPath, restoreSysPath } from "./sys-path.js";
import { hasFlag, pythonVariable, withImpliedFlags } from "./variables.js";

/** What `site` adds to the built-ins. */
const SITE_BUILTINS = ["exit", "quit", "help", "copyright", "credits", "license"];

export function startUp(m: Machine): void {
  const { interpreter } = m;
  const launch = withImpliedFlags(m.world, m.launch);
  for (const [name, value] of Object.entries(launch.env)) if (value !== undefined) m.environ.entries.set(name, value);
  const pythonPath = setUpSysPath(m, launch);
  const hasSite = !hasFlag(launch, "S");
  const wanted = interpreter.startupModules.filter(({ stage }) => hasSite || stage === "core");
  const shadowed = wanted.filter((module) => isShadowed(m, module, pythonPath));
  installModules(
    m,
    wanted.filter(({ name }) => !shadowed.some((hidden) => name === hidden.name || name.startsWith(`${hidden.name}.`))),
  );
  m.sys.namespace.entries.set("argv", listOf(launch.args));
  if (!hasSite) for (const name of SITE_BUILTINS) m.builtins.namespace.entries.delete(name);
  for (const { name } of shadowed) loadUsurper(m, name);
  if (hasSite && !shadowed.some(({ name }) => name === "site")) runSite(m);
  m.isStarting = false;
}

/** Gives the folders of PYTHONPATH. */
function setUpSysPath(m: Machine, launch: Launch): string[] {
  restoreSysPath(m, []);
  const folders = (pythonVariable(launch, "PYTHONPATH")?.split(m.paths.delimiter) ?? []).map((entry) =>
    m.paths.resolve(m.cwd, entry),
  );
  for (const [entries, kind] of [
    [folders, "pythonpath"],
    [m.interpreter.stdlibPath, "stdlib"],
  ] as const) {
    for (const folder of entries) if (!isOnSysPath(m, folder)) addToSysPath(m, folder, "back", { kind });
  }
  return folders;
}

function isShadowed(m: Machine, { name, kind }: StartupModule, pythonPath: readonly string[]): boolean {
  if (kind === "builtin" || kind === "frozen" || name.includes(".")) return false;
  const file = m.finder.findSpec(name, pythonPath)?.file;
  return Boolean(file) && m.world.ownerOf(file as string) !== "stdlib";
}

/** These come as the interpreter described them, so their source is never read. */
function installModules(m: Machine, wanted: readonly StartupModule[]): void {
  const made = new Map(
    wanted.filter(({ aliasOf }) => aliasOf === undefined).map((entry) => [entry.name, createStartupModule(m, entry)]),
  );
  for (const { name, aliasOf } of wanted) {
    const module = made.get(aliasOf ?? name);
    if (module !== undefined) m.sysModules.entries.set(name, module);
  }
  for (const module of made.values()) {
    const facts = m.interpreter.describe(module.name);
    if (facts === undefined) module.namespace.isOpen = true;
    else describeModule(m, module, facts);
    module.loadedAtStartup = true;
    m.loaded.push(module);
  }
  for (const module of made.values()) applyModels(m, module);
}

function createStartupModule(m: Machine, { name, kind, file, searchPath }: StartupModule): ModuleValue {
  const existing = [m.sys, m.builtins].find((module) => module.name === name);
  const folder =
    file === null || kind === "frozen"
      ? undefined
      : m.interpreter.stdlibPath.find((entry) => file.startsWith(entry + m.paths.sep));
  const spec: ModuleSpec = { name, kind, file, searchPath, entry: folder ?? null };
  return existing ?? moduleFromSpec(m, spec, file);
}

/** A file on PYTHONPATH takes the place of a module that the interpreter needs. Only `site` can be done without. */
function loadUsurper(m: Machine, name: string): void {
  const first = m.loaded.length;
  let context = null;
  try {
    const module = importModule(m, name, { site: null, requested: name });
    const needed = m.interpreter.describe(name)?.names.filter((key) => !key.startsWith("_")) ?? [];
    const isCopy =
      !is(module, "module") ||
      module.namespace.isOpen ||
      needed.filter((key) => peek(module.namespace.entries.get(key)) !== undefined).length * 2 > needed.length;
    if (name === "site" || isCopy) return;
  } catch (thrown) {
    context = asRaised(thrown).failure;
  }
  const culprit = m.loaded[first] ?? m.builtins;
  const message = `Fatal Python error: the interpreter cannot start without its own '${name}' module`;
  throw importFailure(m, { ...failureAt(m, "", message, { kind: "fatal-startup", culprit }, null), context });
}
