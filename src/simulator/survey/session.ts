/** One simulated interpreter that serves many launches in turn, each finding the earlier ones' modules loaded. */
import { createOpenModule } from "../imports/modules.js";
import type { Launch } from "../launch.js";
import { Machine, type StandingDoubt } from "../machine.js";
import { outcomeOf } from "../outcome.js";
import { latentEvents, modulesOf } from "../replay.js";
import type { ModuleRecord, PathEntry, Run, TraceEvent } from "../run.js";
import { type Progress, runLaunch } from "../start/launcher.js";
import { startUp } from "../start/start-up.js";
import { describeSysPath, restoreSysPath } from "../start/sys-path.js";
import type { ModuleValue } from "../values/module.js";
import type { World } from "../world.js";
import { evictLeftoversOfFailures, evictOutOfReach } from "./eviction.js";
import { Sharing } from "./sharing.js";
import type { Vantage } from "./vantage.js";

/** A run while its survey is still at work. */
export interface Draft extends Run {
  readonly vantage: Vantage;
  readonly main: ModuleValue | null;
  readonly loaded: readonly ModuleValue[];
  readonly events: TraceEvent[];
}

export class Session {
  readonly drafts: Draft[] = [];
  private readonly m: Machine;
  private readonly sharing: Sharing;
  private readonly modules = new Map<string, ModuleRecord>();
  private readonly startingPath: readonly PathEntry[];
  private readonly startingDoubts: readonly StandingDoubt[];
  private readonly hasStarted: boolean;
  private vantage: Vantage | null = null;

  constructor(world: World, start: Launch) {
    const m = (this.m = new Machine(world, start));
    this.hasStarted = outcomeOf(m, () => startUp(m)).status === "ok";
    this.startingPath = describeSysPath(m);
    this.startingDoubts = [...m.doubts];
    this.sharing = m.survey = new Sharing(m);
  }

  get isUsable(): boolean {
    return this.hasStarted && !this.m.isBroken;
  }

  run(launch: Launch, vantage: Vantage): Draft {
    const { m } = this;
    const added = vantage.pythonPath.map((path): PathEntry => ({ path, origin: { kind: "pythonpath" } }));
    this.prepare(launch, vantage, [
      ...added,
      ...this.startingPath.filter(({ path }) => !vantage.pythonPath.includes(path)),
    ]);
    const progress: Progress = { sysPath: null, main: null };
    const outcome = outcomeOf(m, () => runLaunch(m, progress));
    m.sysModules.entries.delete("__main__");
    evictLeftoversOfFailures(m);
    const finalSysPath = describeSysPath(m);
    const draft = {
      launch,
      vantage,
      sysPath: progress.sysPath ?? finalSysPath,
      finalSysPath,
      outcome,
      main: progress.main,
      modules: this.modules,
      ...m.takeTrace(),
    };
    this.drafts.push(draft);
    return draft;
  }

  publishModules(): void {
    for (const [name, module] of modulesOf(this.m)) this.modules.set(name, module);
  }

  /** This loads modules out of turn, so it comes last. */
  tryLatentImports(): void {
    const { m } = this;
    m.sysModules.entries.set("__main__", createOpenModule("__main__", "synthetic"));
    const tried = new Set<string | null>();
    for (const draft of this.drafts) {
      const fresh = draft.loaded.filter(
        ({ owner, state, file }) => owner === "project" && state === "loaded" && file !== null && !tried.has(file),
      );
      const modules = fresh.filter((module) => module !== draft.main || draft.outcome.status !== "error");
      if (modules.length === 0) continue;
      for (const { file } of modules) tried.add(file);
      this.prepare(draft.launch, draft.vantage, draft.finalSysPath);
      draft.events.push(...latentEvents(m, modules));
      evictLeftoversOfFailures(m);
      m.takeTrace();
    }
  }

  close(): void {
    this.m.stop();
  }

  private prepare(launch: Launch, vantage: Vantage, sysPath: readonly PathEntry[]): void {
    const { m } = this;
    m.beginLaunch(launch);
    m.doubts = m.doubts.filter((standing) => standing.prefix !== "" || this.startingDoubts.includes(standing));
    restoreSysPath(m, sysPath);
    this.sharing.beginLaunch();
    if (vantage !== this.vantage)
      evictOutOfReach(m, [...vantage.folders, ...this.startingPath.map(({ path }) => path)]);
    this.vantage = vantage;
  }
}
