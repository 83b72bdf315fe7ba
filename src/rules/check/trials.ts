/** Tries each subject, and settles on the launch that suits it best. */
import type { Launches } from "../../project/launches/index.js";
import type { ProjectLaunch, Subject } from "../../project/launches/subject.js";
import type { Launch } from "../../simulator/launch.js";
import type { Failure, Run } from "../../simulator/run.js";
import { dependsOnLayout, failureOf, getsFurther } from "./failures.js";

export interface Trial {
  readonly subject: Subject;
  readonly launch: ProjectLaunch;
  /** From a survey: a failure in it is yet to be confirmed. */
  readonly run: Run;
}

export type Surveyor = (launches: readonly Launch[]) => Run[];

type Attempt = Omit<Trial, "run">;

/** One trial for each subject: a launch that works, or else the one that gets furthest. */
export function trySubjects(launches: Launches, subjects: readonly Subject[], survey: Surveyor): Trial[] {
  const first = attempt(
    subjects.map((subject) => ({ subject, launch: subject.launch })),
    survey,
  );
  const best = new Map(first.map((trial) => [trial.subject, trial]));
  const edits = first.flatMap(({ run }) => run.events.filter((event) => event.kind === "path-edit"));
  const others = first.flatMap((trial) => alternativesTo(trial, () => launches.afterPathEdits(trial.subject, edits)));
  for (const other of attempt(others, survey)) {
    if (isBetter(other, best.get(other.subject))) best.set(other.subject, other);
  }
  return [...best.values()];
}

export function attempt(attempts: readonly Attempt[], survey: Surveyor): Trial[] {
  const runs = attempts.length > 0 ? survey(attempts.map(({ launch }) => launch)) : [];
  return attempts.flatMap(({ subject, launch }, index) => (runs[index] ? [{ subject, launch, run: runs[index] }] : []));
}

function alternativesTo({ subject, run }: Trial, afterPathEdits: () => ProjectLaunch[]): Attempt[] {
  const failure = failureOf(run);
  if (!failure) return [];
  const layouts = dependsOnLayout(failure) ? [...(subject.otherLayouts?.() ?? []), ...afterPathEdits()] : [];
  return [...(subject.otherUses?.() ?? []), ...layouts].map((launch) => ({ subject, launch }));
}

function isBetter({ subject, run }: Trial, rival: Trial | undefined): boolean {
  const [failure, toBeat]: (Failure | undefined)[] = [failureOf(run), rival && failureOf(rival.run)];
  if (!toBeat) return false;
  return !failure || (dependsOnLayout(toBeat) && getsFurther(failure, toBeat, subject.file));
}
