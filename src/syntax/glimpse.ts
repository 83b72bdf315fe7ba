/**
 * All that a run has seen of a source. It never reads most function bodies, nor the comments between top-level
 * statements. If those alone are edited, and each question about the text still has its answer, the run goes the same.
 */
import { digest } from "../host/digest.js";
import type { Version } from "../host/interpreter.js";
import type { FunctionBody, ParsedModule, Pattern, Position, Span, Statement } from "./ast.js";
import { findSyntaxProblem, parseModule } from "./index.js";
import type { Source } from "./text/source.js";
import { walkScope } from "./walk.js";

type Search = readonly [pattern: string | { readonly source: string; readonly flags: string }, answer: boolean];

/** It holds no offsets, which an edit would shift. Bodies and pieces go by their number. */
interface Glimpse {
  readonly version: Version;
  readonly openedBodies: readonly number[];
  /** Of the pieces: the top-level statements, less the bodies that were not opened. */
  readonly digest: string;
  readonly searches: readonly Search[];
  readonly searchesInBodies: readonly (readonly [body: number, searches: readonly Search[]])[];
  readonly positions: readonly (readonly [piece: number, distance: number, position: Position])[];
  readonly lines: readonly (readonly [line: number, text: string])[];
}

/** As JSON; undefined where any edit could matter. */
export function takeGlimpse(parsed: ParsedModule, version: Version): string | undefined {
  const source = parsed.source as Source;
  const { usage } = source;
  if (usage.isWhole || parsed.problems.length > 0) return undefined;
  const statements = parsed.body.map(extentOf);
  const seen = [...usage.spans].map(([start, end]) => ({ start, end }));
  for (const offset of usage.offsets) seen.push({ start: offset, end: offset });
  if (seen.some((span) => indexAround(statements, span) < 0)) return undefined;

  const bodies = bodiesIn(parsed.body);
  const opened = new Set(seen.flatMap((span) => indexesOverlapping(bodies, span)));
  const pieces = piecesOf(statements, bodies, opened);
  const glimpse: Glimpse = {
    version,
    openedBodies: [...opened],
    digest: digestOf(parsed, pieces, bodies),
    searches: written(usage.searches),
    searchesInBodies: bodies.flatMap(({ start }, index) => {
      const searches = opened.has(index) ? undefined : usage.searchesInBodies.get(start);
      return searches ? [[index, written(searches)] as const] : [];
    }),
    positions: [...usage.offsets].map((offset) => {
      const index = indexAround(pieces, { start: offset, end: offset });
      return [index, offset - (pieces[index] as Span).start, source.position(offset)];
    }),
    lines: [...usage.lines].map((line) => [line, source.lineText(line)]),
  };
  return JSON.stringify(glimpse);
}

/** Whether a run that saw only that of a file would see the same of these bytes. */
export function looksTheSame(json: string, bytes: Buffer): boolean {
  const glimpse = JSON.parse(json) as Glimpse;
  const parsed = parseModule(bytes, glimpse.version);
  const { source } = parsed;
  const bodies = bodiesIn(parsed.body);
  const pieces = piecesOf(parsed.body.map(extentOf), bodies, new Set(glimpse.openedBodies));
  return (
    parsed.problems.length === 0 &&
    digestOf(parsed, pieces, bodies) === glimpse.digest &&
    answersAlike(source, glimpse.searches) &&
    glimpse.searchesInBodies.every(([index, searches]) => answersAlike(bodies[index] as FunctionBody, searches)) &&
    glimpse.positions.every(([index, distance, then]) => {
      const now = source.position((pieces[index] as Span).start + distance);
      return now.line === then.line && now.column === then.column;
    }) &&
    glimpse.lines.every(([line, text]) => source.lineText(line) === text) &&
    findSyntaxProblem(parsed, glimpse.version) === null
  );
}

function extentOf(statement: Statement): Span {
  const [decorator] = statement.kind === "FunctionDef" || statement.kind === "ClassDef" ? statement.decorators : [];
  return decorator ? { start: decorator.start, end: statement.end } : statement;
}

/** The outermost, in source order. */
function bodiesIn(statements: readonly Statement[], bodies: FunctionBody[] = []): FunctionBody[] {
  walkScope(statements, (statement) => {
    if (statement.kind === "FunctionDef") bodies.push(statement.body);
    else if (statement.kind === "ClassDef") bodiesIn(statement.body, bodies);
  });
  return bodies;
}

function piecesOf(statements: readonly Span[], bodies: readonly Span[], opened: ReadonlySet<number>): Span[] {
  return statements.flatMap((statement) => {
    const holes = indexesOverlapping(bodies, statement).flatMap((index) =>
      opened.has(index) ? [] : (bodies[index] as Span),
    );
    const starts = [statement.start, ...holes.map(({ end }) => end)];
    return starts.map((start, index) => ({ start, end: holes[index]?.start ?? statement.end }));
  });
}

/** With what the tree tells of a body that nobody has opened. */
function digestOf(parsed: ParsedModule, pieces: readonly Span[], bodies: readonly FunctionBody[]): string {
  const { latin1, encoding, hasBom } = parsed.source as Source;
  const lengths = pieces.map(({ start, end }) => end - start);
  const facts = [encoding, hasBom, [...parsed.globalNames], bodies.map(({ hasImport }) => Number(hasImport)), lengths];
  const text = pieces.map(({ start, end }) => latin1.slice(start, end)).join("");
  return digest(JSON.stringify(facts), text).toString("base64");
}

function written(searches: ReadonlyMap<Pattern, boolean>): Search[] {
  return [...searches].map(([pattern, answer]) => [
    typeof pattern === "string" ? pattern : { source: pattern.source, flags: pattern.flags },
    answer,
  ]);
}

function answersAlike(text: Pick<FunctionBody, "mentions">, searches: readonly Search[]): boolean {
  return searches.every(
    ([pattern, answer]) =>
      text.mentions(typeof pattern === "string" ? pattern : new RegExp(pattern.source, pattern.flags)) === answer,
  );
}

/** Of spans that are in order and apart: how many end before the offset. */
function countBefore(spans: readonly Span[], offset: number): number {
  let low = 0;
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((spans[middle] as Span).end < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** -1 where none holds all of `inner`. */
function indexAround(spans: readonly Span[], inner: Span): number {
  const index = countBefore(spans, inner.end);
  return (spans[index]?.start ?? Infinity) <= inner.start ? index : -1;
}

function indexesOverlapping(spans: readonly Span[], { start, end }: Span): number[] {
  const indexes: number[] = [];
  for (let index = countBefore(spans, start + 1); (spans[index]?.start ?? Infinity) < end; index++) indexes.push(index);
  return indexes;
}
