/** Finds the words after `python` that raise an error from where the user stands. */
import type { Invocation } from "../../project/launches/launcher.js";
import { reproductions } from "../../project/launches/reproduction.js";
import type { ProjectLaunch } from "../../project/launches/subject.js";
import { type Launch, launchWords } from "../../simulator/launch.js";
import { replay } from "../../simulator/replay.js";
import type { Failure } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import type { Diagnostic } from "../diagnostic.js";
import { failsAlike, failureOf } from "./failures.js";

type Reproduction = Required<Pick<Diagnostic, "launch" | "exception" | "notes">>;

/** `launch` is known to raise `failure`. The plainest launch that does the same stands for it. */
export function reproduce(world: World, launch: ProjectLaunch, failure: Failure, invocation: Invocation): Reproduction {
  const attempt = (candidate: Launch): Failure | undefined => {
    if (isSame(candidate, launch)) return failure;
    const run = replay(world, candidate);
    return failsAlike(run, failure) ? failureOf(run) : undefined;
  };
  const stand = launch.pytest?.withoutPytest;
  const lacksPytest = launch.pytest !== undefined && !hasPytest(world, launch);
  const meant = stand && lacksPytest && attempt(stand) ? stand : launch;
  const notes = lacksPytest && meant === launch ? [stopsEarlier("`pytest`")] : [];
  const candidates = reproductions(world, meant, invocation);
  for (const candidate of candidates) {
    // A message may hold a path, spelt as this launch spells it.
    const raised = attempt(candidate);
    if (raised) return { ...describe(candidate, raised), notes };
  }
  return { ...describe(candidates.at(-1) ?? meant, failure), notes };
}

export function stopsEarlier(wanted: string): string {
  return `in this environment Python stops earlier, for want of ${wanted}`;
}

function describe(launch: Launch, { type, message }: Failure): Omit<Reproduction, "notes"> {
  return { launch: launchWords(launch), exception: { type, message } };
}

function isSame(a: Launch, b: Launch): boolean {
  return a.cwd === b.cwd && a.env === b.env && launchWords(a).join("\0") === launchWords(b).join("\0");
}

function hasPytest({ finder, interpreter }: World, { roots }: ProjectLaunch): boolean {
  return finder.findSpec("pytest", [...roots, ...interpreter.siteFolders.map(({ path }) => path)]) !== null;
}
