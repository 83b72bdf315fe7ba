/** Tries each subject, and settles on the launch that suits it best. */
import { once } from "../../host/remember.js";
import type { Launches } from "../../project/launches/index.js";
import type { ProjectLaunch, Subject } from "../../project/launches/subject.js";
import type { Launch } from "../../simulator/launch.js";
import type { Failure, Run } from "../../simulator/run.js";
import { chainOf, dependsOnLayout, failureOf, getsFurther, missingTopName, signatureOf } from "./failures.js";

export interface Trial {
  readonly subject: Subject;
  readonly launch: ProjectLaunch;
  /** From a survey: a failure in it is yet to be confirmed. */
  readonly run: Run;
}

export type Surveyor = (launches: readonly Launch[]) => Run[];

type Attempt = Omit<Trial, "run">;

const MOST_VAIN_LAYOUTS = 3;

/** One trial for each subject: a launch that works, or else the one that gets furthest. */
export function trySubjects(launches: Launches, subjects: readonly Subject[], survey: Surveyor): Trial[] {
  const first = tryAll(
    subjects.map((subject) => ({ subject, launch: subject.launch })),
    survey,
  );
  const best = new Map(first.map((trial) => [trial.subject, trial]));
  const edits = first.flatMap(({ run }) => run.events.filter((event) => event.kind === "path-edit"));
  const isWorthMoving = layoutRationing(launches.project.files);
  const others = first.flatMap((trial) =>
    alternativesTo(trial, () => [
      ...(isWorthMoving(trial) ? (trial.subject.otherLayouts?.() ?? []) : []),
      ...launches.afterPathEdits(trial.subject, edits),
    ]),
  );
  for (const other of tryAll(others, survey)) {
    if (isBetter(other, best.get(other.subject))) best.set(other.subject, other);
  }
  return [...best.values()];
}

export function tryAll(attempts: readonly Attempt[], survey: Surveyor): Trial[] {
  const runs = attempts.length > 0 ? survey(attempts.map(({ launch }) => launch)) : [];
  return attempts.flatMap(({ subject, launch }, index) => (runs[index] ? [{ subject, launch, run: runs[index] }] : []));
}

/** No layout finds a module that no file or folder is named after. Where that stops many launches, a few try. */
function layoutRationing(files: readonly string[]): (trial: Trial) => boolean {
  const names = once(() => new Set(files.flatMap((file) => file.split(/[\\/.]/))));
  const counts = new Map<string, number>();
  return ({ run }) => {
    const failure = failureOf(run);
    const name = failure && chainOf(failure).map(missingTopName).find(Boolean);
    if (!failure || name === undefined || names().has(name)) return true;
    const signature = signatureOf(failure);
    const count = (counts.get(signature) ?? 0) + 1;
    counts.set(signature, count);
    return count <= MOST_VAIN_LAYOUTS;
  };
}

function alternativesTo({ subject, run }: Trial, otherLayouts: () => ProjectLaunch[]): Attempt[] {
  const failure = failureOf(run);
  if (!failure) return [];
  const layouts = dependsOnLayout(failure) ? otherLayouts() : [];
  return [...(subject.otherUses?.() ?? []), ...layouts].map((launch) => ({ subject, launch }));
}

function isBetter({ subject, run }: Trial, rival: Trial | undefined): boolean {
  const [failure, toBeat]: (Failure | undefined)[] = [failureOf(run), rival && failureOf(rival.run)];
  if (!toBeat) return false;
  return !failure || (dependsOnLayout(toBeat) && getsFurther(failure, toBeat, subject.file));
}
