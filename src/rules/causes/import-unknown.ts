import { topName } from "../../finders/dotted-names.js";
import type { Doubt, Failure } from "../../simulator/run.js";
import { type Finding, quoteLine } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { findRootCause } from "../root-cause.js";

export function describeDoubt(inquiry: Inquiry, doubt: Doubt, failure: Failure | null): Finding {
  const where = doubt.site ? [`that is at ${inquiry.where(doubt.site)}: \`${quoteLine(doubt.site)}\``] : [];
  if (!failure) {
    return {
      rule: "import-unknown",
      message:
        doubt.kind === "condition"
          ? `only running the program can tell ${doubt.what}`
          : `the replay stopped early, at ${doubt.what}`,
      subject: `${doubt.kind}:${inquiry.key(doubt.site?.file ?? "")}`,
      place: doubt.site ?? undefined,
      notes: ["no import fails up to that point; the rest was not examined"],
      help: "run the program to see the rest, or explain the later imports one at a time with -c",
    };
  }
  const otherwise = findRootCause(failure, inquiry);
  if (doubt.kind === "earlier-stop") {
    const notes = [`the program may not get this far, because of ${doubt.what}`, ...where, ...(otherwise.notes ?? [])];
    return { ...otherwise, notes };
  }
  const missing = failure.cause.kind === "module-not-found" ? failure.cause.lookup.name : undefined;
  const ifItWorks = missing
    ? [`if the program works, \`assume-installed = ["${topName(missing)}"]\` in the configuration says so`]
    : [];
  return {
    rule: "import-unknown",
    message: missing
      ? `only running the program can tell whether \`${missing}\` is found`
      : "only running the program can tell whether this fails",
    subject: `${otherwise.rule}:${otherwise.subject}`,
    label: missing ? "not found, as far as can be seen" : "may fail",
    notes: [`it depends on ${doubt.what}`, ...where, `unless that helps, ${otherwise.message}`, ...ifItWorks],
    help: otherwise.help.startsWith("if ") ? otherwise.help : `if it fails, ${otherwise.help}`,
  };
}
