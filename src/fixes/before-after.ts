import { remember } from "../host/remember.js";
import type { Cause, Failure, Site } from "../simulator/run.js";
import { diffLibrary } from "./diff.js";
import type { Draft } from "./draft.js";

export interface Line {
  readonly file: string;
  readonly line: number;
}

interface FileHistory {
  /** For each line now, from the first: the line that it was, or for a new one the first that it replaces. */
  readonly lines: readonly { readonly was: number; readonly isNew: boolean }[];
  /** The words of the lines that came or went. */
  readonly words: readonly string[];
}

/** Relates what a replay meets in a draft to the project as it was before. */
export class BeforeAfter {
  private readonly histories = new Map<string, FileHistory>();
  private readonly renamedWords: ReadonlySet<string>;
  private readonly changedWords: ReadonlySet<string>;

  constructor(private readonly draft: Draft) {
    const { paths } = draft.base.fs;
    const renamed = draft.renames.flatMap(({ from, to }) => [from, to]).map((path) => paths.parse(path).name);
    const edited = draft.writes.flatMap(({ path }) => this.historyOf(draft.currentPath(path)).words);
    this.renamedWords = new Set(renamed);
    this.changedWords = new Set([...renamed, ...edited]);
  }

  formerLine({ file, line }: Line): Line {
    return { file: this.draft.originalPath(file), line: this.historyOf(file).lines[line - 1]?.was ?? line };
  }

  /** Whether two failures are one, though its line may have moved. */
  isSame(before: Failure, after: Failure): boolean {
    const [then, now] = [before.site && lineOf(before.site), after.site && this.formerLine(lineOf(after.site))];
    const names = ({ cause }: Failure): string => `${cause.kind} ${namesIn(cause).at(-1)}`;
    return (
      before.type === after.type &&
      names(before) === names(after) &&
      then?.file === now?.file &&
      then?.line === now?.line
    );
  }

  /** Whether the edit has no part in a failure: nothing on the way to it is new, and it is about no name that changed. */
  isUnrelated({ frames, cause }: Failure): boolean {
    if (cause.kind === "missing-name" && cause.cycle?.some(({ file }) => this.historyOf(file).lines.length > 0))
      return false;
    if (cause.kind === "syntax" && this.historyOf(cause.file).lines.length > 0) return false;
    const isNew = (site: Site): boolean => this.historyOf(site.file).lines[lineOf(site).line - 1]?.isNew ?? false;
    // No edit to an import makes a module vanish; only a rename does.
    const words = cause.kind === "module-not-found" ? this.renamedWords : this.changedWords;
    return !frames.some(isNew) && !namesIn(cause).some((name) => words.has(name));
  }

  /** Whether the program gets past the place where it used to fail. */
  getsFurther(before: Failure, after: Failure): boolean {
    for (const [depth, frame] of after.frames.entries()) {
      const earlier = before.frames[depth];
      if (!earlier) return true;
      const [then, now] = [lineOf(earlier), this.formerLine(lineOf(frame))];
      if (then.file !== now.file) return true;
      if (then.line !== now.line) return now.line > then.line;
    }
    return false;
  }

  /** Empty for a file whose text is as it was. */
  private historyOf(file: string): FileHistory {
    return remember(this.histories, file, () => {
      const { base, world, writes } = this.draft;
      const original = this.draft.originalPath(file);
      const isEdited = file !== "<string>" && writes.some(({ path }) => path === base.fs.realPath(original));
      const texts = isEdited ? [base.sources.parse(original), world.sources.parse(file)] : [];
      const [before = "", after = ""] = texts.map((parsed) =>
        parsed?.source.slice({ start: 0, end: parsed.source.raw.length }),
      );
      return isEdited ? compare(before, after) : { lines: [], words: [] };
    });
  }
}

function compare(before: string, after: string): FileHistory {
  const lines: FileHistory["lines"][number][] = [];
  const words: string[] = [];
  let next = 1;
  let replaced = 0;
  const changes = diffLibrary().diffArrays(before.split(/\r\n?|\n/), after.split(/\r\n?|\n/));
  for (const { added, removed, value } of changes) {
    if (added || removed) words.push(...value.flatMap((line) => line.match(/\p{ID_Continue}+/gu) ?? []));
    if (added)
      for (const index of value.keys())
        lines.push({ was: next - Math.max(replaced - index, replaced ? 1 : 0), isNew: true });
    else if (!removed) for (const index of value.keys()) lines.push({ was: next + index, isNew: false });
    if (!added) next += value.length;
    replaced = removed ? value.length : 0;
  }
  return { lines, words };
}

export function lineOf({ file, source, start }: Site): Line {
  return { file, line: source.position(start).line };
}

/** What a failure is about: the last part of a module's name, and then a name in it. */
function namesIn(cause: Cause): string[] {
  const last = (name: string): string[] => name.split(".").slice(-1);
  switch (cause.kind) {
    case "module-not-found":
      return last(cause.lookup.name);
    case "missing-name":
      return [...last(cause.module.name), cause.name];
    case "module-called":
      return last(cause.module.name);
    case "unbound-name":
    case "placeholder-used":
      return [cause.name];
    default:
      return [];
  }
}
