/** What the launches got away with. */
import type { Subject } from "../../project/launches/subject.js";
import type { Launch } from "../../simulator/launch.js";
import type { Run, TraceEvent } from "../../simulator/run.js";
import type { Diagnostic } from "../diagnostic.js";
import type { Examination } from "./examination.js";
import { isExcused } from "./excuses.js";
import {
  isArrangedByTest,
  isHarmlessRerun,
  isKnownToBeOptional,
  isReachedByReflection,
  mayBeInStubs,
  replacesStrayModule,
} from "./intent.js";
import type { Trial } from "./trials.js";

export function reportWarnings(examination: Examination, { subject, launch, run }: Trial): void {
  const events = run.events.filter((event) => matters(examination, event));
  const lucky = events.length > 0 ? examination.diagnose({ ...run, events, outcome: { status: "ok" } }, subject) : [];
  for (const diagnostic of [...uncertainEnding(examination, run, subject), ...lucky]) {
    if (diagnostic.rule !== "duplicate-module" || !isHarmlessRerun(examination, run))
      warn(examination, diagnostic, launch);
  }
}

export function warn(examination: Examination, diagnostic: Diagnostic, launch: Launch): void {
  const admitted = isUsersBusiness(examination, diagnostic) && examination.silencer.admit(diagnostic);
  if (admitted) examination.findings.add(admitted, launch);
}

/** A broken import that the launch may not get to is a warning. One that may not be broken at all is only a note. */
function uncertainEnding(examination: Examination, run: Run, subject: Subject): Diagnostic[] {
  if (run.outcome.status !== "unknown") return [];
  const { doubt, failure } = run.outcome;
  if (failure && isExcused(examination, failure)) return [];
  const isBroken = (doubt.kind === "condition" || doubt.kind === "earlier-stop") && failure !== null;
  const outcome = isBroken ? ({ status: "error", failure } as const) : run.outcome;
  const [found] = examination.diagnose({ ...run, events: [], loaded: [], outcome }, subject);
  if (!found) return [];
  if (!isBroken) return [{ ...found, severity: "info" }];
  const notes = [...found.notes, `it fails if the program gets this far, which depends on ${doubt.what}`];
  return [{ ...found, severity: "warning", notes }];
}

function isUsersBusiness({ project, world }: Examination, { file }: Pick<Diagnostic, "file">): boolean {
  if (!project.includes(file)) return false;
  return ["code", "tests"].includes(project.roleOf(world.fs.paths.dirname(file))) || project.isAskedFor(file);
}

function matters(examination: Examination, event: TraceEvent): boolean {
  switch (event.kind) {
    case "possible-failure":
      if (event.where === "typing" && mayBeInStubs(examination, event.failure)) return false;
      return ![isExcused, isArrangedByTest, isKnownToBeOptional, isReachedByReflection].some((spares) =>
        spares(examination, event.failure),
      );
    case "doubt":
      return event.failure === null || !isExcused(examination, event.failure);
    case "submodule-rebinds":
      // pytest has collected a package's own tests by the time that it loads the modules in it.
      return !event.name.startsWith("test_") && !replacesStrayModule(examination, event);
    case "lookup": {
      const { answer, site } = event.lookup;
      if (answer.by === "nobody") return false;
      if (answer.module.owner !== "project") return site?.module.owner === "project";
      return !examination.project.declaresPackage(event.lookup.name);
    }
    default:
      return true;
  }
}
