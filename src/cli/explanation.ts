import { findOtherEnvironments } from "../host/environments.js";
import { applyIgnores, findIgnores } from "../project/ignores.js";
import { diagnose, type DiagnoseOptions } from "../rules/diagnose.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { type Explanation, explainRun } from "../rules/explanation.js";
import type { Launch } from "../simulator/launch.js";
import { replay } from "../simulator/replay.js";
import type { Context } from "./context.js";

/** Replays a launch and diagnoses it. What only some launches need is loaded only for those. */
export async function explainLaunch(context: Context, launch: Launch, focus?: string): Promise<Explanation> {
  const { world, interpreter } = context;
  const isPytest = launch.target.kind === "module" && launch.target.name === "pytest";
  const run = replay(
    world,
    isPytest ? (await import("../project/pytest/launch.js")).pytestLaunch(world, launch) : launch,
  );
  const options: DiagnoseOptions = {
    cwd: launch.cwd,
    otherEnvironments: () => findOtherEnvironments(context, interpreter),
  };
  const diagnostics = await keepWanted(context, diagnose(world, run, options));
  return explainRun(world, run, diagnostics, focus);
}

export function exitCodeOf({ diagnostics }: Explanation): number {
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
