/** An error must be what the user gets, as things are or once the project's dependencies are installed. */
import { isOftenBroughtAlong } from "../../project/distributions.js";
import type { Subject } from "../../project/launches/subject.js";
import { replay } from "../../simulator/replay.js";
import type { Failure, ImportSite, Run } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import { listImports } from "../../syntax/imports.js";
import type { Diagnostic } from "../diagnostic.js";
import { topName } from "../evidence/names.js";
import { listed } from "../wording.js";
import type { Examination } from "./examination.js";
import { isExcused } from "./excuses.js";
import { chainOf, failsAlike, failureOf, missingTopName } from "./failures.js";
import { stopsEarlier } from "./reproduce.js";

export interface Evidence {
  readonly subject: Subject;
  /** A replay of its own, in `world`, which ends in `failure`. */
  readonly run: Run;
  readonly failure: Failure;
  readonly world: World;
}

/** Undefined where the failure is only a product of what we took to be installed. */
export function grade(
  examination: Examination,
  error: Diagnostic,
  { subject, run, failure, world }: Evidence,
  missing: ReadonlyMap<string, "reported" | "silenced">,
): Diagnostic | undefined {
  const noting = (note: string): Diagnostic => ({ ...error, notes: [...error.notes, note] });
  const warning = (note: string): Diagnostic => ({ ...noting(note), severity: "warning" });
  const assumed = run.loaded.filter(({ kind, importedAt }) => kind === "assumed" && importedAt !== null);
  const optional = assumed.filter(({ importedAt }) => isOptional(world, importedAt));
  if (optional.length > 0) {
    const without = replay(
      world.assuming((name, site) => !isOptional(world, site) && isAssumed(world, name, site)),
      run.launch,
    );
    const other = failureOf(without);
    if (!failsAlike(without, failure) && !(other && isExcused(examination, other))) {
      if (missingTopName(failure) !== undefined) return undefined;
      const names = new Set(optional.map(({ name }) => `\`${topName(name)}\``));
      return warning(`it fails only where ${listed([...names], 3)} can be imported`);
    }
  }
  if (subject.kind === "helper") return warning("no test imports this file, so perhaps nothing runs it");
  if (subject.kind === "suite" && !examination.launches.usesPytest(subject.file)) {
    return warning("it fails only where pytest collects both, and nothing shows that the project uses pytest");
  }
  if (assumed.length === 0) return error;

  const real = examination.project.world;
  const asItIs = replay(
    real.assuming((name, site) => (site === null ? name === "pytest" : isAssumed(real, name, site))),
    run.launch,
  );
  if (failsAlike(asItIs, failure)) return error;
  const earlier = failureOf(asItIs);
  if (!earlier) return warning("it fails only once the project's dependencies are installed");
  if (assumed.some(({ name }) => missing.get(name) === "reported")) {
    return warning("Python gets this far only once the missing module before it is there");
  }
  const { cause } = failure;
  if (error.rule === "submodule-not-imported" && cause.kind === "missing-name" && cause.module.owner !== "project") {
    return warning("it works if one of the dependencies that are not installed here happens to import it");
  }
  if (mayComeWithDependencies(examination, error, failure)) {
    return warning(
      "the project does not declare it, though a dependency that is not installed here may bring it along",
    );
  }
  const blocker = chainOf(earlier).map(missingTopName).find(Boolean);
  const wanted = blocker ? `\`${blocker}\`` : "a module that is not installed or built";
  return noting(stopsEarlier(wanted));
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
