import type { Launch } from "./launch.js";
import type { Run } from "./run.js";

/** A run keeps its modules' records and events alive. */
const MOST_MODULES = 5000;

/** The latest replays that ended in an error. Finding it, confirming it and curing it each ask for the same one. */
export class FailedRuns {
  private readonly runs: Run[] = [];
  private modules = 0;

  get(launch: Launch): Run | undefined {
    const run = this.runs.find((known) => isSameLaunch(known.launch, launch));
    return run && { ...run, launch };
  }

  /** Passes over a run that did not fail. */
  note(run: Run): void {
    if (run.outcome.status !== "error") return;
    this.runs.push(run);
    this.modules += run.loaded.length;
    while (this.modules > MOST_MODULES) this.modules -= (this.runs.shift() as Run).loaded.length;
  }
}

function isSameLaunch(a: Launch, b: Launch): boolean {
  const textOf = ({ target, flags, args }: Launch): string => JSON.stringify([target, flags, args]);
  return a.env === b.env && a.cwd === b.cwd && textOf(a) === textOf(b);
}
