import type { Pattern, Span } from "../ast.js";

/** What has been asked about one source besides its tree. glimpse.ts works out from this which edits can't matter. */
export class Usage {
  /** Someone has had all of the text. */
  isWhole = false;
  readonly searches = new Map<Pattern, boolean>();
  /** By the start of a function's body. */
  readonly searchesInBodies = new Map<number, Map<Pattern, boolean>>();
  /** The ends of the spans that were read, by their starts. */
  readonly spans = new Map<number, number>();
  /** Those whose position was asked for. */
  readonly offsets = new Set<number>();
  readonly lines = new Set<number>();

  noteSpan({ start, end }: Span): void {
    this.spans.set(start, Math.max(end, this.spans.get(start) ?? end));
  }
}

/** Searches `text` only if `answers` has none for the pattern. */
export function searchOnce(answers: Map<Pattern, boolean>, pattern: Pattern, text: string): boolean {
  let answer = answers.get(pattern);
  if (answer === undefined) {
    answer = typeof pattern === "string" ? text.includes(pattern) : text.search(pattern) >= 0;
    answers.set(pattern, answer);
  }
  return answer;
}
