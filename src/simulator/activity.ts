import type { ModuleValue } from "./values/module.js";
import type { Value } from "./values/values.js";

/** A `try` or `suppress` that the running code is inside; gives what its handlers catch. */
export type Guard = () => readonly Value[];

/** What the running module body sets aside when it imports another, which starts from a clean slate. */
export class Activity {
  guards: Guard[] = [];
  /** The place in the heap's log where unseen code first may have raised, or -1. */
  raisePoint = -1;
  /** Whose code that may have been. */
  mayHaveRaised: "nobody" | "stdlib" | "anybody" = "nobody";
  callDepth = 0;
  /** The step at which the outermost call stops following others. */
  deadline = 0;
  /** Above 0 inside an import hook or a module's `__getattr__`, where every call is worth following. */
  importance = 0;
  /** The sizes of the long strings and lists that were read, summed. */
  bulkRead = 0;

  constructor(
    /** The module whose body this is. */
    readonly module: ModuleValue | null,
    readonly baseUncertainty: number,
  ) {}
}
