/** The fixes that `explain` and `check` show beside their diagnostics. */
import { remember } from "../host/remember.js";
import type { Diagnostic, Fix } from "../rules/diagnostic.js";
import { type DiagnoseOptions, Inquiry } from "../rules/inquiry.js";
import { changeFolder, shellCommand } from "../rules/shell.js";
import { displayPath } from "../rules/wording.js";
import { type Launch, launchWords } from "../simulator/launch.js";
import type { Run } from "../simulator/run.js";
import type { World } from "../simulator/world.js";
import { searchFixes } from "./search.js";
import { Bench, Trial } from "./trial.js";
import { witnessOf } from "./witness.js";

/** How many modules the replays may load before no further finding is taken up. `pyimport fix` has no such limit. */
const BUDGET_IN_MODULES = 2000;

/** Fills in the `fixes` of a whole project's diagnostics. `launchOf` gives the launch that shows one in `world`. */
export function offerFixes(
  world: World,
  diagnostics: readonly Diagnostic[],
  launchOf: (diagnostic: Diagnostic) => Launch | undefined,
  options: DiagnoseOptions,
): Diagnostic[] {
  const bench = new Bench(options, BUDGET_IN_MODULES);
  const trials = new Map<Launch, Trial>();
  const trialOf = (diagnostic: Diagnostic): Trial | undefined => {
    // The help has these commands already, and a replay for each missing dependency would slow `check` down.
    const isAboutInstalling = diagnostic.remedies?.every(
      ({ kind }) => kind === "install" || kind === "use-interpreter",
    );
    const launch = isAboutInstalling ? undefined : launchOf(diagnostic);
    return launch && remember(trials, launch, () => bench.try(world, launch));
  };
  return offer(bench, diagnostics, trialOf, (fix) => fixCommand(world, fix, undefined, options.cwd));
}

/** The same for the diagnostics of one run. */
export function offerLaunchFixes(
  world: World,
  run: Run,
  diagnostics: readonly Diagnostic[],
  options: DiagnoseOptions,
): Diagnostic[] {
  const trial = new Trial(new Inquiry(world, run, options));
  const commandFor = (fix: Fix): string => fixCommand(world, fix, run.launch, options.cwd);
  return offer(new Bench({ ...options, isLaunchGiven: true }, BUDGET_IN_MODULES), diagnostics, () => trial, commandFor);
}

/** Those that have a remedy, errors first. */
export function mendable(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const withRemedy = diagnostics.filter(({ remedies = [] }) => remedies.length > 0);
  return withRemedy.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
}

function offer(
  bench: Bench,
  diagnostics: readonly Diagnostic[],
  trialOf: (diagnostic: Diagnostic) => Trial | undefined,
  commandFor: (fix: Fix) => string,
): Diagnostic[] {
  const withHowTo = (fix: Fix): Fix =>
    fix.diff === undefined ? fix : { ...fix, notes: [...(fix.notes ?? []), `to apply it: ${commandFor(fix)}`] };
  const offered = new Map<Diagnostic, Diagnostic>();
  for (const diagnostic of mendable(diagnostics)) {
    const trial = bench.isSpent ? undefined : trialOf(diagnostic);
    const witness = trial && witnessOf(bench, trial, diagnostic);
    if (witness) offered.set(diagnostic, { ...diagnostic, fixes: searchFixes(bench, witness).fixes.map(withHowTo) });
  }
  return diagnostics.map((diagnostic) => offered.get(diagnostic) ?? diagnostic);
}

function fixCommand(
  { interpreter, fs }: World,
  { applicability }: Fix,
  launch: Launch | undefined,
  cwd: string,
): string {
  const { label, executable, platform } = interpreter;
  const folder = launch?.cwd ?? cwd;
  const words = [
    ...(launch ? launchWords({ ...launch, args: [] }) : []),
    ...(label.startsWith("--") ? ["--python", displayPath(executable, folder, fs.paths)] : []),
    "--write",
    ...(applicability === "unsafe" ? ["--unsafe-fixes"] : []),
    ...(launch?.args.length ? ["--", ...launch.args] : []),
  ];
  const move = changeFolder(displayPath(folder, cwd, fs.paths), platform);
  return move + shellCommand(["pyimport", "fix", ...words], platform);
}
