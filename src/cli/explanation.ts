import { findOtherEnvironments } from "../host/environments.js";
import { applyIgnores, findIgnores } from "../project/ignores.js";
import { diagnose, type DiagnoseOptions } from "../rules/diagnose.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { type Explanation, explainRun } from "../rules/explanation.js";
import type { Launch } from "../simulator/launch.js";
import { replay } from "../simulator/replay.js";
import type { Run } from "../simulator/run.js";
import type { World } from "../simulator/world.js";
import type { Context } from "./context.js";

/** Replays a launch and diagnoses it. What only some launches need is loaded only for those. */
export async function explainLaunch(context: Context, launch: Launch, focus?: string): Promise<Explanation> {
  const { world } = context;
  const run = await replayLaunch(world, launch);
  return explainRun(world, run, await withFixes(context, run, await diagnoseRun(context, run)), focus);
}

export async function replayLaunch(world: World, launch: Launch): Promise<Run> {
  const isPytest = launch.target.kind === "module" && launch.target.name === "pytest";
  if (!isPytest) return replay(world, launch);
  const run = replay(world, (await import("../project/pytest/launch.js")).pytestLaunch(world, launch));
  // With no pytest there is no collection, and Python gives up as it does for any module after -m.
  const cause = run.outcome.status === "error" ? run.outcome.failure.cause : undefined;
  const isAbsent = cause?.kind === "module-not-found" && cause.lookup.name === "pytest" && !cause.lookup.site;
  return isAbsent ? replay(world, launch) : run;
}

/** Less what comments and the configuration silence. */
export function diagnoseRun(context: Context, run: Run): Promise<Diagnostic[]> {
  return keepWanted(context, diagnose(context.world, run, diagnoseOptions(context)));
}

export async function withFixes(context: Context, run: Run, diagnostics: Diagnostic[]): Promise<Diagnostic[]> {
  if (!diagnostics.some(({ remedies }) => remedies?.length)) return diagnostics;
  const { offerLaunchFixes } = await import("../fixes/offer.js");
  return offerLaunchFixes(context.world, run, diagnostics, diagnoseOptions(context));
}

export function diagnoseOptions(context: Context): DiagnoseOptions {
  return { cwd: context.cwd, otherEnvironments: () => findOtherEnvironments(context, context.interpreter) };
}

export function exitCodeOf({ diagnostics }: Pick<Explanation, "diagnostics">): number {
  return diagnostics.some(({ severity }) => severity === "error") ? 1 : 0;
}

async function keepWanted({ world, config, fs }: Context, diagnostics: readonly Diagnostic[]): Promise<Diagnostic[]> {
  const ignores = [...new Set(diagnostics.map(({ file }) => file))].flatMap((file) => {
    const parsed = fs.paths.isAbsolute(file) ? world.sources.parse(file) : undefined;
    return parsed ? findIgnores(file, parsed) : [];
  });
  const { kept } = applyIgnores(diagnostics, ignores);
  if (config.file === null || kept.length === 0) return kept;
  return (await import("../project/config-filter.js")).applyConfig(kept, config, fs.paths);
}
