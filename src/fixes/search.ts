import type { Fix } from "../rules/diagnostic.js";
import { launchCommand, sameLaunch } from "../rules/evidence/commands.js";
import { counted } from "../rules/wording.js";
import { launchWords } from "../simulator/launch.js";
import { commandFor } from "./commands.js";
import { unifiedDiff } from "./diff.js";
import type { Bench, Trial } from "./trial.js";
import { type Cure, describeFailure, type Rejection, Verifier } from "./verify.js";
import type { Witness } from "./witness.js";

const MOST_LISTED = 4;

/** All that can be done about one finding. */
export interface Options {
  /** As they are reported, best first. */
  readonly fixes: readonly Fix[];
  /** The one edit among them. */
  readonly cure: Cure | undefined;
  readonly rejections: readonly Rejection[];
}

export function searchFixes(bench: Bench, { trial: before, finding }: Witness): Options {
  const verifier = new Verifier(bench, before, finding);
  const fixes: Fix[] = [];
  let cure: Cure | undefined;
  for (const remedy of finding.remedies ?? []) {
    const isLaunchAtFault = fixes.some(({ applicability, verified }) => applicability === "command" && verified);
    const command = commandFor(bench, before, finding, remedy);
    if (command) fixes.push(command);
    // Code that works under the right launch is left alone, but a name that clashes is a trap under any launch.
    if (cure || (isLaunchAtFault && remedy.kind !== "rename-module")) continue;
    cure = verifier.cure(remedy);
    if (cure) fixes.push(withOutlook(fixOf(bench, cure, before), cure, before));
  }
  return { fixes, cure, rejections: cure ? [] : verifier.rejections };
}

export function fixOf(bench: Bench, { edits, isSafe, draft, after }: Cure, before: Trial): Fix {
  const [first, ...rest] = edits.map(({ description }) => description);
  const { inquiry } = after;
  const isRelaunched = launchWords(inquiry.run.launch).join("\0") !== launchWords(before.inquiry.run.launch).join("\0");
  const notes = [
    ...rest.slice(0, MOST_LISTED).map((description) => `and ${description}`),
    ...(rest.length > MOST_LISTED ? [`and ${counted(rest.length - MOST_LISTED, "more change")}`] : []),
    ...(isRelaunched && (bench.options.isLaunchGiven || inquiry.run.launch.target.kind !== "code")
      ? [`from then on, start it with: ${launchCommand(inquiry, sameLaunch(inquiry))}`]
      : []),
    ...edits.flatMap((edit) => edit.notes ?? []),
  ];
  return {
    description:
      rest.length > 0 ? `${first}, with ${counted(rest.length, "more change")} that this calls for` : (first ?? ""),
    applicability: isSafe ? "safe" : "unsafe",
    verified: true,
    diff: unifiedDiff(draft, inquiry.options.cwd),
    ...(notes.length > 0 && { notes }),
  };
}

function withOutlook(fix: Fix, { after }: Cure, before: Trial): Fix {
  if (!after.crash || after.crash.message === before.crash?.message) return fix;
  const note = `further on, it meets another failure: ${describeFailure(after, after.crash)}`;
  return { ...fix, notes: [...(fix.notes ?? []), note] };
}
