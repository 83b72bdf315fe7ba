import { tryLatentImports } from "./imports/latent.js";
import { createOpenModule } from "./imports/modules.js";
import type { Launch } from "./launch.js";
import { Machine } from "./machine.js";
import { fieldOf } from "./models/model.js";
import { isStackOverflow, outcomeOf } from "./outcome.js";
import type { ModuleRecord, Run, TraceEvent } from "./run.js";
import { type Progress, runLaunch } from "./start/launcher.js";
import { startUp } from "./start/start-up.js";
import { describeSysPath } from "./start/sys-path.js";
import type { ModuleValue } from "./values/module.js";
import { is, peek, type Value } from "./values/values.js";
import type { World } from "./world.js";

/** What a fresh interpreter would do with this launch. */
export function replay(world: World, launch: Launch): Run {
  return replayAnd(world, launch, (m, run) => ({ ...run, events: [...run.events, ...latentEvents(m, [...m.loaded])] }));
}

/** As `replay`, without trying the imports that the launch does not reach. */
export function replayReached(world: World, launch: Launch): Run {
  return replayAnd(world, launch, (_, run) => run);
}

function replayAnd(world: World, launch: Launch, unlessFailed: (m: Machine, run: Run) => Run): Run {
  const known = world.failedRuns.get(launch);
  if (known !== undefined) return known;
  const m = new Machine(world, launch);
  const reached = runToEnd(m);
  world.failedRuns.note(reached);
  const run = reached.outcome.status === "error" ? reached : unlessFailed(m, reached);
  m.stop();
  return run;
}

/** The launch itself, without trying the imports that it does not reach. */
export function runToEnd(m: Machine): Run {
  const progress: Progress = { sysPath: null, main: null };
  const outcome = outcomeOf(m, () => {
    startUp(m);
    runLaunch(m, progress);
  });
  const finalSysPath = describeSysPath(m);
  const { launch, events } = m;
  return {
    launch,
    sysPath: progress.sysPath ?? finalSysPath,
    finalSysPath,
    outcome,
    main: progress.main,
    modules: modulesOf(m),
    loaded: [...m.loaded],
    events,
  };
}

export function latentEvents(m: Machine, modules: readonly ModuleValue[]): TraceEvent[] {
  try {
    return m.isBroken ? [] : modules.flatMap((module) => tryLatentImports(m, module));
  } catch (thrown) {
    if (!isStackOverflow(thrown)) throw thrown;
    m.isBroken = true;
    return [];
  }
}

export function modulesOf(m: Machine): Map<string, ModuleRecord> {
  const modules = new Map<string, ModuleRecord>();
  for (const [name, slot] of m.sysModules.entries) {
    const value = peek(slot);
    if (value !== null && !name.startsWith("\0")) modules.set(name, recordOf(m, name, value));
  }
  return modules;
}

function recordOf(m: Machine, name: string, value: Value | undefined): ModuleRecord {
  // A script loses its `__file__` when it ends, which shows under a second name such as `__mp_main__`.
  const isFormerScript = is(value, "module") && value.name === "__main__" && name !== "__main__" && value.spec === null;
  if (is(value, "module") && !isFormerScript) return value;
  const record = createOpenModule(name, "synthetic");
  const file = isFormerScript ? undefined : fieldOf(value, "__file__");
  if (typeof file === "string") record.file = m.paths.resolve(m.cwd, file);
  return record;
}
