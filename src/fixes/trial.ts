import { diagnose } from "../rules/diagnose.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { type DiagnoseOptions, Inquiry } from "../rules/inquiry.js";
import type { Launch } from "../simulator/launch.js";
import { replay } from "../simulator/replay.js";
import type { Failure, Run } from "../simulator/run.js";
import { survey } from "../simulator/survey/index.js";
import type { World } from "../simulator/world.js";

/** One launch in one state of the project, with what it showed. */
export class Trial {
  private found: readonly Diagnostic[] | undefined;

  constructor(readonly inquiry: Inquiry) {}

  get diagnostics(): readonly Diagnostic[] {
    const { world, run, options } = this.inquiry;
    return (this.found ??= diagnose(world, run, options));
  }

  /** What ends the program, or will unless something unknown comes to the rescue. */
  get crash(): Failure | null {
    const { outcome } = this.inquiry.run;
    return outcome.status === "ok" ? null : outcome.failure;
  }

  /** The crash, then the failures in code that may not run. */
  get failures(): Failure[] {
    const possible = this.inquiry.events("possible-failure").map(({ failure }) => failure);
    return this.crash ? [this.crash, ...possible] : possible;
  }

  /** Whether a limit stopped the replay, so that it proves nothing. */
  get isCutShort(): boolean {
    return this.inquiry.run.outcome.status === "unknown" && this.crash === null;
  }
}

export interface BenchOptions extends DiagnoseOptions {
  /** Whether the user named the launch. Those of `check` are its own invention. */
  readonly isLaunchGiven?: boolean;
}

/** Runs the replays, and counts their cost in modules loaded, which is the same on every machine. */
export class Bench {
  private spent = 0;

  constructor(
    readonly options: BenchOptions,
    private readonly budget: number = Infinity,
  ) {}

  get isSpent(): boolean {
    return this.spent >= this.budget;
  }

  try(world: World, launch: Launch): Trial {
    return new Trial(new Inquiry(world, this.charged(replay(world, launch)), this.options));
  }

  /** Whether each launch may crash. Quicker than trying them one by one. */
  screen(world: World, launches: readonly Launch[]): boolean[] {
    return survey(world, launches).map((run) => this.charged(run).outcome.status === "error");
  }

  private charged(run: Run): Run {
    this.spent += run.loaded.length;
    return run;
  }
}
