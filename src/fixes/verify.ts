/** Tries edits in the overlay until one makes a finding go away and brings no new failure. */
import type { Diagnostic } from "../rules/diagnostic.js";
import { launchCommand, sameLaunch } from "../rules/evidence/commands.js";
import { describeException } from "../rules/finding.js";
import type { Remedy } from "../rules/remedy.js";
import { type Launch, launchWords } from "../simulator/launch.js";
import type { Failure } from "../simulator/run.js";
import { findSyntaxProblem } from "../syntax/index.js";
import { BeforeAfter, lineOf } from "./before-after.js";
import { brokenBystander, relaunched } from "./bystanders.js";
import { Draft } from "./draft.js";
import { type Edit, Refusal } from "./edit.js";
import { type Candidate, candidatesFor } from "./edits/index.js";
import type { Bench, Trial } from "./trial.js";

/** A fix can uncover a failure that needs a fix of its own, and so on: this many edits in all may be tried for one. */
const MAX_TRIES = 200;

/** Edits that are known to work together. */
export interface Cure {
  /** The first is for the finding; the others are for what that uncovers. */
  readonly edits: readonly Edit[];
  readonly isSafe: boolean;
  readonly draft: Draft;
  /** The launch in the draft. It may still crash, further on and for a reason of its own. */
  readonly after: Trial;
}

export interface Rejection {
  readonly description: string;
  readonly reason: string;
}

export class Verifier {
  /** What was tried for the finding itself, and why it is not offered. */
  readonly rejections: Rejection[] = [];
  private triesLeft = MAX_TRIES;

  /** `before` is a trial that shows `finding`. */
  constructor(
    private readonly bench: Bench,
    private readonly before: Trial,
    private readonly finding: Diagnostic,
  ) {}

  cure(remedy: Remedy): Cure | undefined {
    const { inquiry } = this.before;
    const start = { edits: [], draft: Draft.of(inquiry.world, inquiry.options.cwd), after: this.before };
    for (const candidate of candidatesFor(inquiry, remedy, this.finding.rule)) {
      const result = this.attempt(start, candidate);
      if (result && "draft" in result) return result;
      if (result && !this.rejections.some(({ description }) => description === result.description))
        this.rejections.push(result);
    }
    return undefined;
  }

  private attempt(state: Omit<Cure, "isSafe">, candidate: Candidate): Cure | Rejection | undefined {
    let description = this.finding.help ?? "";
    try {
      const edit = this.triesLeft-- > 0 ? candidate() : undefined;
      if (!edit) return undefined;
      description = edit.description;
      const edits = [...state.edits, edit];
      const draft = state.draft.with(edit);
      requireSameSyntax(state.draft, draft);
      const after = this.bench.try(draft.world, relaunched(this.before.inquiry.run.launch, edits));
      return this.judge({ edits, isSafe: edits.every(({ isSafe }) => isSafe), draft, after }, state);
    } catch (error) {
      if (error instanceof Refusal) return { description, reason: error.message };
      throw error;
    }
  }

  private judge(cure: Cure, previous: Omit<Cure, "isSafe">): Cure {
    const { draft, after, edits } = cure;
    const change = new BeforeAfter(draft);
    if (after.isCutShort && !this.before.isCutShort)
      throw new Refusal("the replay then meets a limit, and proves nothing");
    if (this.remains(after, change)) throw new Refusal("the failure stays");
    const failure = after.failures.find((each) => this.isNew(each, after, change));
    if (failure) {
      const isStuck = previous.edits.length > 0 && previous.after.failures.some((each) => isSameWording(each, failure));
      const further = isStuck ? undefined : this.cureNext(cure, failure);
      if (further) return further;
      throw new Refusal(`Python then raises ${describeFailure(after, failure)}`);
    }
    const broken = brokenBystander(this.bench, this.before.inquiry, draft, edits);
    if (broken?.trial.crash) {
      throw new Refusal(
        `it would break \`${this.commandFor(broken.launch)}\`, with ${describeFailure(broken.trial, broken.trial.crash)}`,
      );
    }
    return cure;
  }

  /** A chain of siblings that all import one another by their bare names can only be mended as a whole. */
  private cureNext(state: Cure, failure: Failure): Cure | undefined {
    const { after } = state;
    const diagnostic = after.diagnostics.find(({ exception }) => exception?.message === failure.message);
    const remedies = diagnostic?.remedies ?? [];
    for (const candidate of remedies.flatMap((remedy) =>
      candidatesFor(after.inquiry, remedy, diagnostic?.rule ?? ""),
    )) {
      // A guess must not lead to more guesses, or a failure could be edited into anything.
      const permitted = (): Edit | undefined => {
        const edit = candidate();
        return edit?.isSafe || diagnostic?.rule === "circular-import" || edit?.renames ? edit : undefined;
      };
      const result = this.bench.isSpent ? undefined : this.attempt(state, permitted);
      if (result && "draft" in result) return result;
    }
    return undefined;
  }

  private remains(after: Trial, change: BeforeAfter): boolean {
    const { causeKey, file, line, exception } = this.finding;
    return after.diagnostics.some((other) => {
      const place = change.formerLine(other);
      const isSameFailure = other.exception?.message === exception?.message;
      return other.causeKey === causeKey && place.file === file && place.line === line && isSameFailure;
    });
  }

  /** An old failure is one that was there before, or one that the crash kept out of sight. */
  private isNew(failure: Failure, after: Trial, change: BeforeAfter): boolean {
    const { crash, failures } = this.before;
    const others = failures.filter((other) => !this.isFinding(other));
    const isCrash = failure === after.crash;
    if (others.some((other) => change.isSame(other, failure) && (other === crash || !isCrash))) return false;
    if (!change.isUnrelated(failure)) return true;
    return isCrash && !(crash && change.getsFurther(crash, failure));
  }

  private isFinding(failure: Failure): boolean {
    const { exception, severity, file, line, excerpt } = this.finding;
    if (failure.message !== exception?.message) return false;
    if (severity === "error" && failure === this.before.crash) return true;
    const places = [...failure.frames, ...(failure.site ? [failure.site] : [])].map(lineOf);
    return !excerpt || places.some((place) => place.file === file && place.line === line);
  }

  private commandFor(launch: Launch): string {
    const { inquiry } = this.before;
    return launchCommand(inquiry, sameLaunch(inquiry, { words: launchWords(launch), folder: launch.cwd }));
  }
}

/** A replay does not compile the files that it does not reach. */
function requireSameSyntax(before: Draft, after: Draft): void {
  const isBroken = ({ world }: Draft, file: string): boolean => {
    const parsed = world.sources.parse(file);
    return parsed !== undefined && findSyntaxProblem(parsed, world.interpreter.version) !== null;
  };
  for (const { path } of after.writes.filter((write) => !before.writes.includes(write))) {
    if (isBroken(after, after.currentPath(path)) && !isBroken(before, before.currentPath(path))) {
      throw new Refusal("the result would not compile");
    }
  }
}

function isSameWording(a: Failure, b: Failure): boolean {
  const place = ({ site }: Failure): string => (site ? JSON.stringify(lineOf(site)) : "");
  return a.message === b.message && place(a) === place(b);
}

export function describeFailure({ inquiry }: Trial, failure: Failure): string {
  return describeException(failure) + (failure.site ? ` (at ${inquiry.where(failure.site)})` : "");
}
