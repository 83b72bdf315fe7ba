import type { Launch } from "../launch.js";
import { replay } from "../replay.js";
import type { Run } from "../run.js";
import { findOrderFailures } from "./confirmation.js";
import { Session } from "./session.js";
import { type Family, groupLaunches } from "./vantage.js";
import type { World } from "../world.js";

/**
 * Many launches, in about the time that it takes to load each module once. It differs from `replay` thus:
 * - a module's events, and its place in `loaded`, go to the first launch that loads it;
 * - `modules` holds what all of the launches loaded;
 * - a failure may be another launch's, or be caused by one, so replay a launch before calling it broken.
 */
export function survey(world: World, launches: readonly Launch[], onEach?: (done: number) => void): Run[] {
  return surveyAll(world, launches, onEach, (session) => session.tryLatentImports());
}

/** As `survey`, without trying the imports that no launch reaches. */
export function surveyReached(world: World, launches: readonly Launch[], onEach?: (done: number) => void): Run[] {
  return surveyAll(world, launches, onEach, () => undefined);
}

function surveyAll(
  world: World,
  launches: readonly Launch[],
  onEach: ((done: number) => void) | undefined,
  conclude: (session: Session) => void,
): Run[] {
  const runs: Run[] = [];
  let done = 0;
  for (const family of groupLaunches(world, launches)) {
    for (const session of surveyFamily(world, launches, family, runs, () => onEach?.(++done))) {
      conclude(session);
      session.close();
    }
  }
  return runs;
}

function surveyFamily(
  world: World,
  launches: readonly Launch[],
  { start, vantages }: Family,
  runs: Run[],
  onEach: () => void,
): Session[] {
  const sessions = [new Session(world, start)];
  const canShare = sessions[0]?.isUsable;
  const places = new Map<Run, number>();
  for (const vantage of vantages.values()) {
    for (const index of vantage.members) {
      const launch = launches[index] as Launch;
      if (canShare && !sessions[0]?.isUsable) sessions.unshift(new Session(world, start));
      const run = canShare ? (sessions[0] as Session).run(launch, vantage) : replay(world, launch);
      runs[index] = run;
      places.set(run, index);
      onEach();
    }
  }
  for (const session of sessions) {
    const failures = findOrderFailures(world, session.drafts);
    session.publishModules();
    for (const [draft, outcome] of failures) runs[places.get(draft) as number] = { ...draft, outcome };
  }
  return sessions;
}
