/** `pyimport check`: which imports of a whole project are broken. */
import { topName } from "../../finders/dotted-names.js";
import type { Config } from "../../project/config.js";
import type { Launches } from "../../project/launches/index.js";
import type { Invocation } from "../../project/launches/launcher.js";
import { Project } from "../../project/project.js";
import type { Launch } from "../../simulator/launch.js";
import { replay } from "../../simulator/replay.js";
import type { ModuleRecord, Run } from "../../simulator/run.js";
import { survey } from "../../simulator/survey/index.js";
import type { Assumption, World } from "../../simulator/world.js";
import type { Diagnostic } from "../diagnostic.js";
import type { DiagnoseOptions } from "../inquiry.js";
import { absentDependencies } from "./absent-dependencies.js";
import { reportBrokenExports } from "./broken-exports.js";
import { type Crash, Errors } from "./errors.js";
import { Examination } from "./examination.js";
import { loadedFiles } from "./excuses.js";
import { failureOf, missingTopName } from "./failures.js";
import { inReadingOrder } from "./findings.js";
import { latentShadows } from "./latent-shadows.js";
import { tryAll, type Surveyor, type Trial, trySubjects } from "./trials.js";
import { reportWarnings, warn } from "./warnings.js";

export type { Crash };

export interface CheckRequest extends DiagnoseOptions, Invocation {
  readonly config: Config;
  /** Absolute files and folders to report on. None stands for the whole project. */
  readonly selection?: readonly string[];
  readonly onProgress?: (text: string) => void;
}

export interface CheckResult {
  readonly project: Project;
  readonly launches: Launches;
  /** Takes the absent dependencies to be installed. */
  readonly world: World;
  /** One for each cause, in order, less those that comments or the configuration silence. */
  readonly diagnostics: readonly Diagnostic[];
  /** By `causeKey`, the launch in which a diagnostic arises. */
  readonly launchOf: ReadonlyMap<string, Launch>;
  /** Every subject that crashes, silenced or not. */
  readonly crashes: readonly Crash[];
}

/** How many missing modules, one behind the other, a single check uncovers. */
const MOST_ROUNDS = 8;

export function checkProject(given: World, request: CheckRequest): CheckResult {
  const project = new Project(given, request.config, request.selection);
  const examination = new Examination(project, { cwd: request.cwd, env: request.env }, request);
  const { launches, world, findings, silencer } = examination;
  const subjects = launches.subjects();
  const trials = trySubjects(launches, subjects, surveyorIn(world, request));
  const errors = new Errors(examination, loadedFiles(trials));
  errors.report(trials, world);
  const later = lookPastMissingModules(errors, trials, world, request);
  for (const trial of [...trials, ...later]) reportWarnings(examination, trial);
  for (const [shadow, { launch }] of latentShadows(examination, trials)) warn(examination, shadow, launch);
  reportBrokenExports(examination, trials);
  const notes = [
    ...absentDependencies(examination).flatMap((note) => silencer.admit(note) ?? []),
    ...silencer.unusedIgnores([...new Set(subjects.map(({ file }) => file))].filter((file) => project.includes(file))),
  ];
  const diagnostics = inReadingOrder([...findings.diagnostics(), ...notes]);
  return { project, launches, world, diagnostics, launchOf: findings.launches(), crashes: errors.crashes };
}

/** A module that is nowhere, even one that the user has silenced, must not hide what comes after it. */
function lookPastMissingModules(errors: Errors, first: readonly Trial[], base: World, request: CheckRequest): Trial[] {
  const isAssumed: Assumption = (name, site) =>
    errors.missing.has(topName(name)) || (base.isAssumedInstalled?.(name, site) ?? false);
  const isBlocked = ({ run }: Trial): boolean => {
    const failure = failureOf(run);
    return failure !== undefined && errors.missing.has(missingTopName(failure) ?? "");
  };
  const all: Trial[] = [];
  let blocked = first.filter(isBlocked);
  for (let round = 0; round < MOST_ROUNDS && blocked.length > 0; round++) {
    // A world remembers its failures, so each round needs a new one.
    const world = base.assuming(isAssumed);
    const trials = tryAll(blocked, surveyorIn(world, request));
    errors.report(trials, world);
    all.push(...trials);
    blocked = trials.filter(isBlocked);
  }
  return all;
}

function surveyorIn(world: World, { onProgress }: CheckRequest): Surveyor {
  return (launches) =>
    survey(world, launches, (done) => onProgress?.(`Checking imports: ${done} of ${launches.length}`)).map((run) =>
      borrowsAssumption(world, run) ? replay(world, run.launch) : run,
    );
}

/** A module may be assumed for one file alone, as `nox` is for noxfile.py, and a survey leaves it there for the next. */
function borrowsAssumption(world: World, { events }: Run): boolean {
  const own = new Set<ModuleRecord>();
  return events.some((event) => {
    if (event.kind !== "lookup" || event.lookup.answer.by === "nobody") return false;
    const { name, site, answer } = event.lookup;
    if (answer.by === "assumption") own.add(answer.module);
    if (answer.module.kind !== "assumed" || own.has(answer.module) || site?.module.owner !== "project") return false;
    return !world.isAssumedInstalled?.(name, site);
  });
}
