/** What a tool such as pytest does on the way to the user's code. */
import { parentName } from "../../finders/dotted-names.js";
import { Absent, findAttribute } from "../evaluate/attributes.js";
import { load } from "../imports/loading.js";
import { bindOnParent } from "../imports/binding.js";
import { missingModuleAttribute } from "../imports/module-attributes.js";
import { importModule } from "../imports/protocol.js";
import { noteCachedImport } from "../imports/records.js";
import { SearchPath } from "../imports/search-path.js";
import type { PlanStep } from "../launch.js";
import type { Machine } from "../machine.js";
import { asRaised, failureAt, importFailure, Raised } from "../raised.js";
import { is, Maybe, peek, type Value } from "../values/values.js";
import type { Progress } from "./launcher.js";
import { callPytestHooks } from "./pytest-hooks.js";
import { addToSysPath, describeSysPath, isOnSysPath } from "./sys-path.js";

export function runPlan(m: Machine, steps: readonly PlanStep[], progress: Progress): void {
  const isPytest = m.launch.target.kind === "plan" && m.launch.target.words[1] === "pytest";
  for (const step of steps) {
    try {
      runStep(m, step);
      if (isPytest && (step.kind === "import" || step.kind === "import-file"))
        callPytestHooks(m, peek(m.sysModules.entries.get(step.name)) ?? null);
    } catch (thrown) {
      // A test module that skips itself ends only its own step.
      if (asRaised(thrown).standing !== "exit") throw thrown;
    }
    if (step.kind === "add-path") progress.sysPath = describeSysPath(m);
  }
}

function runStep(m: Machine, step: PlanStep): void {
  switch (step.kind) {
    case "add-path": {
      const isThere = step.at === "front" ? SearchPath.ofSys(m).folders[0] === step.path : isOnSysPath(m, step.path);
      if (!isThere) addToSysPath(m, step.path, step.at, { kind: "tool", description: step.origin });
      return;
    }
    case "import":
      return readAttributes(
        m,
        importModule(m, step.name, { site: null, requested: step.name }),
        step.attribute?.split(".") ?? [],
      );
    case "import-file":
      return importFile(m, step.name, step.file);
    case "forget":
      m.sysModules.entries.delete(step.name);
      return;
    case "fail":
      throw importFailure(m, failureAt(m, step.type, step.message, { kind: "tool", file: step.file }, null));
  }
}

function readAttributes(m: Machine, module: Value, names: readonly string[]): void {
  let owner = module;
  for (const name of names) {
    const found = findAttribute(m, owner, name);
    if (!(found instanceof Absent)) owner = found instanceof Maybe ? found.value : found;
    else if (is(owner, "module")) {
      const { value, failure } = missingModuleAttribute(m, owner, name, found, m.frame.siteOf(m.frame.at));
      throw new Raised(value, { ...failure, site: null }, "import");
    } else return;
  }
}

/** A folder becomes an empty package. */
function importFile(m: Machine, name: string, file: string): void {
  const cached = m.sysModules.entries.get(name);
  if (cached !== undefined && (m.survey?.isCurrent(name, cached, file) ?? true))
    return noteCachedImport(m, name, null, false);
  const isFolder = m.world.fs.kind(file) === "folder";
  const searchPath = isFolder ? [file] : m.paths.basename(file) === "__init__.py" ? [m.paths.dirname(file)] : null;
  const spelling = isFolder ? null : file;
  const spec = { name, kind: isFolder ? "namespace" : "source", file: spelling, searchPath, entry: null } as const;
  const parent = peek(m.sysModules.entries.get(parentName(name)));
  const module = load(
    m,
    { kind: "found", spec, spelling },
    { name, site: null, parent: is(parent, "module") ? parent : null, searchPath: [] },
  );
  if (parent !== undefined) bindOnParent(m, parent, name, module, null);
}
