/** An error must be what the user gets, as things are or once the project's dependencies are installed. */
import { topName } from "../../finders/dotted-names.js";
import { isOftenBroughtAlong } from "../../project/suppliers.js";
import type { Subject } from "../../project/launches/subject.js";
import { replay } from "../../simulator/replay.js";
import type { Failure, ImportSite, ModuleRecord, Run } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import { listImports } from "../../syntax/imports.js";
import type { Diagnostic } from "../diagnostic.js";
import { listed } from "../wording.js";
import type { Examination } from "./examination.js";
import { chainOf, failsAlike, failureOf, halfLoadedFile, isCycle, missingTopName } from "./failures.js";
import { stopsEarlier } from "./reproduce.js";

export interface Evidence {
  readonly subject: Subject;
  /** A replay of its own, in `world`, which ends in `failure`. */
  readonly run: Run;
  readonly failure: Failure;
  readonly world: World;
}

type Missing = ReadonlyMap<string, "reported" | "silenced">;

/** Undefined where the failure is only a product of what we took to be installed. */
export function grade(
  examination: Examination,
  error: Diagnostic,
  evidence: Evidence,
  missing: Missing,
): Diagnostic | undefined {
  const { run, failure, world } = evidence;
  const optional = assumedIn(run).filter(({ importedAt }) => isOptional(world, importedAt));
  if (optional.length > 0) {
    const needed = world.assuming((name, site) => !isOptional(world, site) && isAssumed(world, name, site));
    const without = replay(needed, run.launch);
    if (!failsAlike(without, failure)) {
      const earlier = failureOf(without);
      if (missingTopName(failure) !== undefined && !earlier) return undefined;
      const blocker = earlier && blockerOf(earlier);
      const names = new Set(blocker ? [blocker] : optional.map(({ name }) => `\`${topName(name)}\``));
      return asWarning(error, `it fails only where ${listed([...names], 3)} can be imported`);
    }
  }
  const doubt = doubtAboutLaunch(examination, evidence);
  if (doubt !== undefined) return asWarning(error, doubt);
  return assumedIn(run).length === 0 ? error : gradeAsInstalled(examination, error, evidence, missing);
}

function doubtAboutLaunch(examination: Examination, { subject, failure, world }: Evidence): string | undefined {
  const { launches } = examination;
  if (subject.kind === "helper") return "no test imports this file, so perhaps nothing runs it";
  if (subject.kind === "suite" && !launches.usesPytest(subject.file)) {
    return "it fails only where pytest collects both, and nothing shows that the project uses pytest";
  }
  const halfLoaded = halfLoadedFile(failure);
  const direct = halfLoaded === undefined || halfLoaded === subject.file ? undefined : launches.subjectOf(halfLoaded);
  const first = direct?.kind === "module" ? failureOf(replay(world, direct.launch)) : undefined;
  const isHidden = first !== undefined && isCycle(first) && halfLoadedFile(first) !== halfLoaded;
  return isHidden
    ? "importing the module by itself crashes in another cycle first, and this one comes next"
    : undefined;
}

/** Holds the failure against the environment as it is, with no dependency assumed. */
function gradeAsInstalled(
  examination: Examination,
  error: Diagnostic,
  { run, failure }: Evidence,
  missing: Missing,
): Diagnostic {
  const real = examination.project.world;
  const withPytest = real.assuming((name, site) => (site === null ? name === "pytest" : isAssumed(real, name, site)));
  const asItIs = replay(withPytest, run.launch);
  if (failsAlike(asItIs, failure)) return error;
  const earlier = failureOf(asItIs);
  if (!earlier) return asWarning(error, "it fails only once the project's dependencies are installed");
  if (assumedIn(run).some(({ name }) => missing.get(name) === "reported")) {
    return asWarning(error, "Python gets this far only once the missing module before it is there");
  }
  const { cause } = failure;
  if (error.rule === "submodule-not-imported" && cause.kind === "missing-name" && cause.module.owner !== "project") {
    return asWarning(error, "it works if one of the dependencies that are not installed here happens to import it");
  }
  if (mayComeWithDependencies(examination, error, failure)) {
    return asWarning(error, "a dependency that is not installed here may bring it along");
  }
  const wanted = blockerOf(earlier) ?? "a module that is not installed or built";
  return { ...error, notes: [...error.notes, stopsEarlier(wanted)] };
}

function blockerOf(failure: Failure): string | undefined {
  const name = chainOf(failure).map(missingTopName).find(Boolean);
  return name && `\`${name}\``;
}

function asWarning(error: Diagnostic, reason: string): Diagnostic {
  return { ...error, severity: "warning", notes: [...error.notes, reason] };
}

function assumedIn({ loaded }: Run): ModuleRecord[] {
  return loaded.filter(({ kind, importedAt }) => kind === "assumed" && importedAt !== null);
}

/** A typo, or a file of the project, explains a missing module better. */
function mayComeWithDependencies(
  { dependencies }: Examination,
  { rule, remedies = [] }: Diagnostic,
  failure: Failure,
): boolean {
  const name = missingTopName(failure);
  if (name === undefined) return false;
  const isUnexplained = rule === "module-not-found" && remedies.every(({ kind }) => kind !== "rewrite");
  return isOftenBroughtAlong(name) || (isUnexplained && dependencies.areManyAbsent());
}

function isAssumed(world: World, name: string, site: ImportSite | null): boolean {
  return world.isAssumedInstalled?.(name, site) ?? false;
}

function isOptional({ sources }: World, site: ImportSite | null): boolean {
  const parsed = site?.statement && sources.parse(site.file);
  if (!parsed) return false;
  return listImports(parsed).some(
    ({ statement, isOptional }) => isOptional && statement.start === site.statement?.start,
  );
}
