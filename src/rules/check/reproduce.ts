/** Finds the words after `python` that raise an error from where the user stands. */
import { reproductions } from "../../project/launches/reproduction.js";
import type { ProjectLaunch } from "../../project/launches/subject.js";
import { type Launch, launchWords } from "../../simulator/launch.js";
import { replay } from "../../simulator/replay.js";
import type { Failure } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import type { Invocation } from "../../project/launches/launcher.js";
import { failsAlike } from "./failures.js";

/** `launch` is known to raise `failure`. The plainest launch that does the same stands for it. */
export function plainestLaunch(
  world: World,
  launch: ProjectLaunch,
  failure: Failure,
  invocation: Invocation,
): string[] {
  const raises = (candidate: Launch): boolean => failsAlike(replay(world, candidate), failure);
  const stand = launch.pytest?.withoutPytest;
  const meant = stand && !hasPytest(world, launch) && raises(stand) ? stand : launch;
  const candidates = reproductions(world, meant, invocation);
  // The last one spells out all that the launch relies on, and needs no trial.
  return launchWords(candidates.find((one) => one === candidates.at(-1) || raises(one)) ?? meant);
}

function hasPytest({ finder, interpreter }: World, { roots }: ProjectLaunch): boolean {
  return finder.findSpec("pytest", [...roots, ...interpreter.siteFolders.map(({ path }) => path)]) !== null;
}
