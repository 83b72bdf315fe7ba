import type { Interpreter } from "../host/interpreter.js";
import type { PathEntry, Run } from "../simulator/run.js";
import type { World } from "../simulator/world.js";
import type { Diagnostic } from "./diagnostic.js";
import { selectTrace, type TracedEvent } from "./trace.js";

export interface ListedEntry extends PathEntry {
  readonly exists: boolean;
  /** Whether the program took it off sys.path again. */
  readonly isRemoved: boolean;
}

/** All that `explain` reports, so that the reports need no file system. */
export interface Explanation {
  readonly interpreter: Interpreter;
  readonly run: Run;
  /** sys.path at the end, then the entries that it has lost since the start. */
  readonly sysPath: readonly ListedEntry[];
  /** What `--trace` named. */
  readonly focus: string | undefined;
  readonly trace: readonly TracedEvent[];
  readonly diagnostics: readonly Diagnostic[];
}

export function explainRun(world: World, run: Run, diagnostics: readonly Diagnostic[], focus?: string): Explanation {
  const removed = run.sysPath.filter(({ path }) => !run.finalSysPath.some((entry) => entry.path === path));
  const sysPath = [...run.finalSysPath, ...removed].map((entry) => ({
    ...entry,
    exists: world.fs.list(entry.path) !== undefined,
    isRemoved: removed.includes(entry),
  }));
  return {
    interpreter: world.interpreter,
    run,
    sysPath,
    focus,
    trace: selectTrace(world, run, diagnostics, focus),
    diagnostics,
  };
}
