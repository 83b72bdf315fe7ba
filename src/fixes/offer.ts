import { remember } from "../host/remember.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import type { DiagnoseOptions } from "../rules/inquiry.js";
import type { Launch } from "../simulator/launch.js";
import type { World } from "../simulator/world.js";
import { searchFixes } from "./search.js";
import { Bench, type Trial } from "./trial.js";

/** How many modules the replays may load before no further finding is taken up. `pyimport fix` has no such limit. */
const BUDGET_IN_MODULES = 2000;

/** Fills in the `fixes` of each diagnostic, errors first. `launchOf` gives the launch that shows it in `world`. */
export function offerFixes(
  world: World,
  diagnostics: readonly Diagnostic[],
  launchOf: (diagnostic: Diagnostic) => Launch | undefined,
  options: DiagnoseOptions,
): Diagnostic[] {
  const bench = new Bench(options, BUDGET_IN_MODULES);
  const trials = new Map<Launch, Trial>();
  const offered = new Map<Diagnostic, Diagnostic>();
  for (const diagnostic of mendable(diagnostics)) {
    const launch = launchOf(diagnostic);
    if (!launch || bench.isSpent) continue;
    const before = remember(trials, launch, () => bench.try(world, launch));
    offered.set(diagnostic, { ...diagnostic, fixes: searchFixes(bench, before, diagnostic).fixes });
  }
  return diagnostics.map((diagnostic) => offered.get(diagnostic) ?? diagnostic);
}

/** Those that have a remedy, errors first. */
export function mendable(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const withRemedy = diagnostics.filter(({ remedies = [] }) => remedies.length > 0);
  return withRemedy.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
}
