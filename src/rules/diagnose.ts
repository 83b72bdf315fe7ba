/** From a finished run to its diagnostics. */
import type { Failure, Run } from "../simulator/run.js";
import type { World } from "../simulator/world.js";
import { warnOfDuplicates } from "./causes/duplicate-module.js";
import { describeDoubt } from "./causes/import-unknown.js";
import { warnOfMisnamedInits } from "./causes/misnamed-init.js";
import { warnOfClashes } from "./causes/shadowing.js";
import { warnOfBorrowedSubmodules } from "./causes/submodule-loaded-elsewhere.js";
import { warnOfRebinds } from "./causes/submodule-rebinds-name.js";
import type { Diagnostic, Severity } from "./diagnostic.js";
import { isKnownToBeOptional } from "./evidence/handlers.js";
import { isKnownToTypeCheckers } from "./evidence/stubs.js";
import { causeKey, type Finding, toDiagnostic, withNotes } from "./finding.js";
import { type DiagnoseOptions, type EventOf, Inquiry } from "./inquiry.js";
import { findRootCause } from "./root-cause.js";
import { OR } from "./wording.js";

export type { DiagnoseOptions };

/** Each finds what a run got away with. */
const WARNERS: readonly ((inquiry: Inquiry) => Finding[])[] = [
  warnOfClashes,
  warnOfMisnamedInits,
  warnOfRebinds,
  warnOfBorrowedSubmodules,
  warnOfDuplicates,
];

const WHEN_IT_RUNS: Readonly<Record<EventOf<"possible-failure">["where"], string>> = {
  branch: "it fails only if this branch is taken, which depends on something known only at run time",
  function: "this is in a function, so it fails only when that is called",
  typing: "this is under TYPE_CHECKING, so only a type checker follows it",
  lazy: "this import is lazy, so it fails only when its name is first used",
};

interface Graded {
  readonly finding: Finding;
  readonly severity: Severity;
  readonly failure?: Failure | undefined;
}

/** One diagnostic for each cause. A run has at most one error, the exception that ends it, and that comes first. */
export function diagnose(world: World, run: Run, options: DiagnoseOptions): Diagnostic[] {
  const inquiry = new Inquiry(world, run, options);
  const graded: Graded[] = [
    ...gradeOutcome(inquiry),
    ...gradeStartupComplaints(inquiry),
    ...gradePossibleFailures(inquiry),
    ...gradeWarnings(inquiry),
    ...gradeDoubts(inquiry),
  ];
  return oncePerCause(graded).map(({ finding, severity, failure }) =>
    toDiagnostic(inquiry, finding, severity, failure),
  );
}

function gradeOutcome(inquiry: Inquiry): Graded[] {
  const { outcome } = inquiry.run;
  if (outcome.status === "ok") return [];
  if (outcome.status === "error") {
    return [{ finding: findRootCause(outcome.failure, inquiry), severity: "error", failure: outcome.failure }];
  }
  const finding = describeDoubt(inquiry, outcome.doubt, outcome.failure);
  return [{ finding, severity: "warning", failure: outcome.failure ?? undefined }];
}

function gradeStartupComplaints(inquiry: Inquiry): Graded[] {
  return inquiry.events("startup-complaint").map(({ failure, file }) => {
    const note = `${inquiry.show(file)} runs this at every start; Python prints the error and goes on`;
    const cause = findRootCause(failure, inquiry);
    const help = `if you no longer need it, delete ${inquiry.show(file)}${OR}${cause.help}`;
    const finding = { ...withNotes(cause, note), help, place: cause.place ?? failure.site ?? { file } };
    return { finding, severity: "warning", failure };
  });
}

function gradePossibleFailures(inquiry: Inquiry): Graded[] {
  return inquiry.events("possible-failure").flatMap(({ failure, where }): Graded[] => {
    const isOwn = failure.site !== null && inquiry.isOwn(failure.site);
    // Libraries guard their optional imports with conditions that we can't always decide.
    if (!isOwn && (where === "branch" || !failure.frames.some((frame) => inquiry.isOwn(frame)))) return [];
    if (where === "typing" && isKnownToTypeCheckers(inquiry, failure)) return [];
    if (isKnownToBeOptional(inquiry, failure)) return [];
    const finding = findRootCause(failure, inquiry);
    if (finding.mayBeIntended) return [];
    return [{ finding: withNotes(finding, WHEN_IT_RUNS[where]), severity: "warning", failure }];
  });
}

/** What the author most likely meant is only mentioned: `fix` must not undo it. */
function gradeWarnings(inquiry: Inquiry): Graded[] {
  return WARNERS.flatMap((warn) => warn(inquiry)).map((finding) =>
    finding.isLikelyMeant
      ? { finding: { ...finding, remedies: [] }, severity: "info" }
      : { finding, severity: "warning" },
  );
}

function gradeDoubts(inquiry: Inquiry): Graded[] {
  return inquiry
    .events("doubt")
    .filter(({ failure }) => failure?.site && inquiry.isOwn(failure.site))
    .map(({ doubt, failure }) => ({
      finding: describeDoubt(inquiry, doubt, failure),
      severity: "info",
      failure: failure ?? undefined,
    }));
}

/** The first wins. A file that is blamed already needs no second finding for being loaded twice. */
function oncePerCause(graded: readonly Graded[]): Graded[] {
  const causes = new Set<string>();
  const culprits = new Set<string | undefined>();
  return graded.filter(({ finding: { rule, subject, culprit } }) => {
    const cause = causeKey(rule, subject);
    if (causes.has(cause) || (rule === "duplicate-module" && culprits.has(culprit))) return false;
    causes.add(cause);
    culprits.add(culprit);
    return true;
  });
}
