/** What the launches got away with. */
import type { TraceEvent } from "../../simulator/run.js";
import type { Diagnostic } from "../diagnostic.js";
import type { Examination } from "./examination.js";
import { isExcused } from "./excuses.js";
import type { Trial } from "./trials.js";

export function reportWarnings(examination: Examination, { subject, launch, run }: Trial): void {
  const events = run.events.filter((event) => matters(examination, event));
  if (events.length === 0 && run.outcome.status !== "unknown") return;
  const outcome = run.outcome.status === "unknown" ? run.outcome : ({ status: "ok" } as const);
  for (const diagnostic of examination.diagnose({ ...run, events, outcome }, subject)) {
    const admitted = isUsersBusiness(examination, diagnostic) && examination.silencer.admit(diagnostic);
    if (admitted) examination.findings.add(admitted, launch);
  }
}

export function isUsersBusiness({ project, world }: Examination, { file }: Pick<Diagnostic, "file">): boolean {
  if (!project.includes(file)) return false;
  return ["code", "tests"].includes(project.roleOf(world.fs.paths.dirname(file))) || project.isAskedFor(file);
}

function matters(examination: Examination, event: TraceEvent): boolean {
  switch (event.kind) {
    case "possible-failure":
      return !isExcused(examination, event.failure);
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
