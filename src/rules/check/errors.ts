/** From the failures of a survey to errors, each confirmed by a replay of its own. */
import { remember } from "../../host/remember.js";
import type { Subject } from "../../project/launches/subject.js";
import { isTooOld } from "../../project/manifest/markers.js";
import type { Launch } from "../../simulator/launch.js";
import { replay } from "../../simulator/replay.js";
import type { Failure, Run } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import type { Diagnostic } from "../diagnostic.js";
import { listed } from "../wording.js";
import type { Examination } from "./examination.js";
import { isExcused, isMisjudged } from "./excuses.js";
import { failureOf, halfLoadedFile, isCycle, missingTopName, signatureOf } from "./failures.js";
import { grade } from "./grade.js";
import { reproduce } from "./reproduce.js";
import type { Trial } from "./trials.js";

export interface Crash {
  readonly subject: Subject;
  readonly launch: Launch;
  readonly failure: Failure;
}

type Suspect = Trial & Crash;

/** Whose launch shows a failure best. */
const PREFERENCE: readonly Subject["kind"][] = [
  "configured",
  "module",
  "script",
  "entry-point",
  "test",
  "suite",
  "helper",
];
/** Where so many replays disagree with the survey, the rest of the launches that fail alike are not tried. */
const MOST_REPLAYS = 5;

export class Errors {
  readonly crashes: Crash[] = [];
  /** The modules that are nowhere, each with whether the user has silenced the finding. */
  readonly missing = new Map<string, "reported" | "silenced">();

  constructor(
    private readonly examination: Examination,
    private readonly loaded: ReadonlySet<string>,
  ) {}

  /** `world` is the one that the trials ran in. */
  report(trials: readonly Trial[], world: World): void {
    const groups = new Map<string, Suspect[]>();
    for (const suspect of this.suspectsAmong(trials)) {
      remember(groups, signatureOf(suspect.failure), () => []).push(suspect);
    }
    for (const group of groups.values()) this.reportGroup(group, world);
  }

  /** The best witnesses come first: those that fail in a file of the project, by the shortest way. */
  private suspectsAmong(trials: readonly Trial[]): Suspect[] {
    const isOutside = ({ failure }: Suspect): number =>
      Number(failure.site?.module.owner !== "project" || failure.site.file === "<string>");
    const rank = ({ subject }: Suspect): number => PREFERENCE.indexOf(subject.kind);
    const isDetour = ({ subject, failure }: Suspect): number =>
      Number(isCycle(failure) && halfLoadedFile(failure) !== subject.file);
    return trials
      .flatMap((trial) => {
        const failure = failureOf(trial.run);
        return failure && !isExcused(this.examination, failure) ? [{ ...trial, failure }] : [];
      })
      .sort(
        (a, b) =>
          isOutside(a) - isOutside(b) ||
          rank(a) - rank(b) ||
          isDetour(a) - isDetour(b) ||
          a.failure.frames.length - b.failure.frames.length,
      );
  }

  private reportGroup(group: readonly Suspect[], world: World): void {
    const { silencer, findings } = this.examination;
    let replays = 0;
    for (const [index, suspect] of group.entries()) {
      if (isMisjudged(this.examination, suspect, this.loaded)) continue;
      const likely = this.errorIn(suspect.run, suspect.subject);
      const isKnown = likely !== undefined && findings.has(likely);
      if (isKnown && silencer.admit(likely)) findings.addPlace(likely);
      if (isKnown || this.confirm(suspect, group, world)) {
        this.crashes.push(...group.slice(index).map(({ subject, launch, failure }) => ({ subject, launch, failure })));
        return;
      }
      if (++replays === MOST_REPLAYS) return;
    }
  }

  private confirm({ subject, launch }: Suspect, group: readonly Suspect[], world: World): boolean {
    const { examination } = this;
    const run = replay(world, launch);
    const failure = failureOf(run);
    const error = failure && !isExcused(examination, failure) ? this.errorIn(run, subject) : undefined;
    if (!failure || !error) return false;
    const notes = [
      ...error.notes,
      ...(isCycle(failure) ? this.waysIn(group) : []),
      ...this.circumstances(error, failure),
    ];
    const graded = grade(examination, { ...error, notes }, { subject, run, failure, world }, this.missing);
    const admitted = graded && examination.silencer.admit(graded);
    const name = error.rule === "module-not-found" ? missingTopName(failure) : undefined;
    if (name !== undefined) this.missing.set(name, admitted ? "reported" : "silenced");
    if (admitted) {
      const reproduction = graded.severity === "error" && reproduce(world, launch, failure, examination.invocation);
      const more = reproduction ? reproduction.notes : [];
      examination.findings.add({ ...admitted, ...reproduction, notes: [...admitted.notes, ...more] }, launch);
    }
    return true;
  }

  private errorIn(run: Run, subject: Subject): Diagnostic | undefined {
    return this.examination.diagnose(run, subject).find(({ severity }) => severity === "error");
  }

  private circumstances({ rule, file }: Diagnostic, failure: Failure): string[] {
    const { project, dependencies, world } = this.examination;
    const { requiresPython } = project.subprojectOf(world.fs.paths.dirname(file)).manifest;
    if (requiresPython !== undefined && isTooOld(requiresPython, world.interpreter)) {
      return [`the project requires Python ${requiresPython}, so name a newer interpreter with --python`];
    }
    const isUndeclared =
      rule === "module-not-found" && missingTopName(failure) !== undefined && dependencies.declared().size > 0;
    return isUndeclared ? ["it is not among the dependencies that the project declares"] : [];
  }

  /** A cycle may crash from one side only. */
  private waysIn(group: readonly Suspect[]): string[] {
    const { project } = this.examination;
    const modules = group.flatMap(({ subject }) =>
      subject.kind === "module" ? (project.moduleOf(subject.file)?.name ?? []) : [],
    );
    return modules.length > 1 ? [`it crashes when any of these is imported first: ${listed(modules.sort(), 8)}`] : [];
  }
}
