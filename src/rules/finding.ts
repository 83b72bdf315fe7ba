import { topName } from "../finders/dotted-names.js";
import type { Failure, Site } from "../simulator/run.js";
import type { SourceText, Span } from "../syntax/ast.js";
import type { RuleName } from "./catalogue.js";
import type { Diagnostic, Severity } from "./diagnostic.js";
import type { Inquiry } from "./inquiry.js";
import type { Remedy } from "./remedy.js";
import { OR, shortened } from "./wording.js";

export interface SourcePlace extends Span {
  readonly file: string;
  readonly source: SourceText;
}

/** A span of source, or a whole file. */
export type Place = SourcePlace | { readonly file: string; readonly source?: undefined };

/** The facts behind a cause, what to do about it, and the same as data. */
export interface Advice {
  readonly notes?: readonly string[];
  readonly help: string;
  readonly remedies?: readonly Remedy[];
}

/** Advice that may come with a better headline than "not found". */
export interface Hint extends Advice {
  readonly message?: string;
  /** Set where the cause belongs to another rule than the symptom does. */
  readonly rule?: RuleName;
  readonly mayBeIntended?: boolean;
}

/** What a rule has to say. How severe it is depends on whether the run got there, which is not the rule's business. */
export interface Finding extends Advice {
  readonly rule: RuleName;
  readonly message: string;
  /** With the rule, it identifies the cause: no line numbers, and paths only through `Inquiry.key`. */
  readonly subject: string;
  /** Defaults to where the failure is. */
  readonly place?: Place;
  readonly label?: string;
  /** The file at fault, where that is not the one that fails. */
  readonly culprit?: string;
  /** Working programs hold such code on paths that they never take here, so it counts only where it is sure to run. */
  readonly mayBeIntended?: boolean;
  /** For a run that works: the author has most likely got what they asked for, so it is only worth a mention. */
  readonly isLikelyMeant?: boolean;
}

/** Recognises its own cause behind a failure. */
export type Explainer = (failure: Failure, inquiry: Inquiry) => Finding | undefined;

/** Asks each in turn, and no further than the first that has an answer. */
export function firstAnswer<Args extends unknown[], Answer>(
  askers: readonly ((...args: Args) => Answer | undefined)[],
  ...args: Args
): Answer | undefined {
  for (const ask of askers) {
    const answer = ask(...args);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

export function causeKey(rule: RuleName, subject: string): string {
  return `${rule}:${subject}`;
}

export function withNotes<Extended extends Advice>(advice: Extended, ...notes: string[]): Extended {
  return { ...advice, notes: [...(advice.notes ?? []), ...notes] };
}

/** The first piece of advice, with the second as the alternative. */
export function either(first: Advice, second: Advice): Advice {
  return {
    notes: [...(first.notes ?? []), ...(second.notes ?? [])],
    help: first.help + OR + second.help,
    remedies: [...(first.remedies ?? []), ...(second.remedies ?? [])],
  };
}

export function toDiagnostic(inquiry: Inquiry, finding: Finding, severity: Severity, failure?: Failure): Diagnostic {
  const { place, label, notes = [] } = anchor(inquiry, finding, failure);
  const { line, column } = place.source ? place.source.position(place.start) : { line: 1, column: 1 };
  return {
    rule: finding.rule,
    severity,
    message: finding.message,
    file: place.file,
    line,
    column,
    ...(place.source && { excerpt: excerptOf(place, line, label ?? "") }),
    ...(failure && { exception: { type: failure.type, message: failure.message } }),
    notes,
    help: finding.help,
    remedies: finding.remedies ?? [],
    fixes: [],
    causeKey: causeKey(finding.rule, finding.subject),
  };
}

type Anchored = Pick<Finding, "label" | "notes"> & { readonly place: Place };

/** A diagnostic points at something that the user can edit, wherever there is such a thing. */
function anchor(inquiry: Inquiry, finding: Finding, failure: Failure | undefined): Anchored {
  const { culprit, label, notes = [] } = finding;
  const place: Place = finding.place ?? failure?.site ?? { file: culprit ?? launchedFile(inquiry) };
  if (!place.source || inquiry.isOwn(place)) return { place, label, notes };
  const failsAt = `it fails at ${inquiry.where(place)}, in \`${quoteLine(place)}\``;
  if (culprit && inquiry.isOwn({ file: culprit })) return { place: { file: culprit }, notes: [...notes, failsAt] };
  const frame = failure?.frames.findLast((site) => site.file !== "<string>" && inquiry.isOwn(site));
  if (!frame) return { place, label, notes };
  const library = failure?.site && topName(failure.site.module.name);
  return { place: frame, label: library ? `fails inside \`${library}\`` : "", notes: [failsAt, ...notes] };
}

function launchedFile({ run, paths }: Inquiry): string {
  const { target, cwd } = run.launch;
  return run.main?.file ?? (target.kind === "script" ? paths.resolve(cwd, target.path) : "<command line>");
}

function excerptOf(place: SourcePlace, line: number, label: string): NonNullable<Diagnostic["excerpt"]> {
  const [marked = ""] = place.source.slice(place).split(/[\r\n]/, 1);
  return { text: place.source.lineText(line), length: Array.from(marked).length, label };
}

/** The line that a place starts on, short enough for a sentence. */
export function quoteLine({ source, start }: Pick<Site, "source" | "start">): string {
  return shortened(source.lineText(source.position(start).line));
}

export function describeException({ type, message }: Pick<Failure, "type" | "message">): string {
  return [type, message.trim().split("\n", 1).join()].filter(Boolean).join(": ");
}
