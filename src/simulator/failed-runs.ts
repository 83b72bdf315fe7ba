import type { Launch } from "./launch.js";
import type { Run } from "./run.js";

/** A run keeps all of its modules' values alive. */
const MOST_MODULES = 2500;

/** The latest replays that ended in an error. Finding it, confirming it and curing it each ask for the same one. */
export class FailedRuns {
  private readonly runs = new Map<Launch, Run>();
  private modules = 0;

  get(launch: Launch): Run | undefined {
    return this.runs.get(launch);
  }

  /** Passes over a run that did not fail. */
  note(run: Run): void {
    if (run.outcome.status !== "error" || this.runs.has(run.launch)) return;
    this.runs.set(run.launch, run);
    this.modules += run.loaded.length;
    for (const [launch, oldest] of this.runs) {
      if (this.modules <= MOST_MODULES) break;
      this.runs.delete(launch);
      this.modules -= oldest.loaded.length;
    }
  }
}
