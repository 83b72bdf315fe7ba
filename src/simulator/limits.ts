/** How far the evaluator goes. Past a limit a value is unknown, or the outcome is. docs/limits.md lists them. */
export const LIMITS = {
  /** CPython's own default recursion limit gives out at about this many nested imports. */
  importDepth: 140,
  /** For one launch. A module that fails counts each time that it is tried. */
  modules: 30_000,
  callDepth: 32,
  /** Steps for one call that the launched script makes, for one that an imported project module makes, and for one into a library. */
  scriptCallSteps: 200_000,
  projectCallSteps: 2_000,
  libraryCallSteps: 1_000,
  /** Import hooks, and functions that touch import state, are worth more than other calls. */
  importantCallSteps: 20_000,
  /** Steps after which a function that has told us nothing is no longer followed. */
  wastedSteps: 300,
  /** Steps for one launch, after which no call is followed and no loop is unrolled. */
  launchSteps: 3_000_000,
  /** Further steps after which no more modules are loaded. */
  moduleSteps: 3_000_000,
  rangeLength: 1_000,
  loopRounds: 5_000,
  /** Characters in a computed string, and items in a computed list. */
  valueSize: 200_000,
  /** A step on a longer string or list is dear, so one module's code may read only so many of their characters or items. */
  bulkySize: 256,
  bulkRead: 20_000_000,
  /** Classes in a method resolution order. */
  ancestors: 200,
} as const;
