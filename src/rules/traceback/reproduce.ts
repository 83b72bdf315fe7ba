/** `explain --traceback`: from a text to the replay that shows its failure. */
import { UserError } from "../../host/user-error.js";
import { pytestLaunch } from "../../project/pytest/launch.js";
import type { Launch } from "../../simulator/launch.js";
import { replay } from "../../simulator/replay.js";
import type { Failure, Run, Site } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import { listImports } from "../../syntax/imports.js";
import { Inquiry } from "../inquiry.js";
import { findRootCause } from "../root-cause.js";
import { gistOf, isImportError, isSameGist, mayStemFromImport } from "./gist.js";
import { type Guess, guessLaunches } from "./launches.js";
import { type LocatedFrame, Locator, type Mention, type PathMapping } from "./locate.js";
import { chainOf, type PrintedException } from "./parse.js";

/** Where a replay meets the traceback's failure. */
export type Sighting =
  | { readonly kind: "crash" | "uncertain"; readonly failure: Failure }
  | { readonly kind: "caught"; readonly failure: Failure; readonly handler: Site };

export interface Attempt {
  readonly exception: PrintedException;
  /** The import error in its chain, which may be itself. */
  readonly culprit: PrintedException;
  /** Of the whole chain, outermost first. */
  readonly frames: readonly LocatedFrame[];
  readonly mappings: readonly PathMapping[];
  /** Where the project names the missing module, if no frame shows that. */
  readonly mentions: readonly Mention[];
  /** The one that reproduces it, or else the likeliest. Undefined where nothing tells how it was started. */
  readonly replayed: (Guess & { readonly run: Run }) | undefined;
  readonly sighting: Sighting | undefined;
}

export interface Reproduction extends Attempt {
  /** The text's other import errors. */
  readonly others: readonly PrintedException[];
}

export interface Whereabouts extends Pick<Launch, "cwd" | "env"> {
  /** The launch, where the user names it. */
  readonly launch: Launch | undefined;
}

const MOST_ATTEMPTS = 5;

/** Undefined where none of the exceptions is about an import. */
export function reproduce(
  world: World,
  exceptions: readonly PrintedException[],
  where: Whereabouts,
): Reproduction | undefined {
  const failures = distinctFailures(exceptions.filter((exception) => chainOf(exception).some(isImportError)));
  const suspects = failures.length > 0 ? failures : exceptions.filter(mayStemFromImport).reverse();
  let chosen: Attempt | undefined;
  for (const exception of suspects.slice(0, MOST_ATTEMPTS)) {
    const result = attempt(world, exception, where);
    if (failures.length === 0 && !stemsFromImport(world, result, where.cwd)) continue;
    if (result.sighting || !chosen) chosen = result;
    if (result.sighting) break;
  }
  return chosen && { ...chosen, others: failures.filter((other) => other !== chosen.exception) };
}

/** A name that is merely misspelt has nothing to do with imports. */
function stemsFromImport(world: World, { replayed, sighting }: Attempt, cwd: string): boolean {
  if (!replayed || !sighting) return false;
  const { cause, site, context } = sighting.failure;
  if (cause.kind !== "unbound-name" || context !== null || !site) return true;
  const { remedies = [] } = findRootCause(sighting.failure, new Inquiry(world, replayed.run, { cwd }));
  if (remedies.some((remedy) => remedy.kind !== "rewrite" || remedy.reason !== "typo")) return true;
  const parsed = world.sources.parse(site.file);
  const words = (parsed ? listImports(parsed) : []).flatMap(({ statement }) =>
    site.source.slice(statement).split(/[\s.,()]+/),
  );
  return words.includes(cause.name) || words.includes("*");
}

export function culpritOf(exception: PrintedException): PrintedException {
  const chain = chainOf(exception);
  return chain.find((link) => gistOf(link).kind !== "other") ?? chain.find(isImportError) ?? exception;
}

/** The newest first, but pytest's in its own order. A line without frames may only repeat what a traceback says. */
function distinctFailures(exceptions: readonly PrintedException[]): PrintedException[] {
  const isTraced = ({ frames, type }: PrintedException): boolean => frames.length > 0 || /^(CollectError)?$/.test(type);
  const traced = exceptions.some(isTraced) ? exceptions.filter(isTraced) : exceptions;
  const ordered = traced.every(({ hints }) => hints.pytest) ? traced : traced.toReversed();
  const seen = new Set<string>();
  return ordered.filter((exception) => {
    const { type, message, frames } = culpritOf(exception);
    const key = JSON.stringify([type, message, frames.at(-1)?.file]);
    return !seen.has(key) && seen.add(key);
  });
}

function attempt(world: World, exception: PrintedException, { launch, cwd, env }: Whereabouts): Attempt {
  const locator = new Locator(world, cwd);
  const chain = chainOf(exception);
  const frames = locator.locate(chain.flatMap((link) => link.frames));
  const culprit = culpritOf(exception);
  const start = chain.slice(0, chain.indexOf(culprit)).reduce((sum, link) => sum + link.frames.length, 0);
  const way = frames.slice(0, start + culprit.frames.length);
  const innermost = way.slice(start).findLast(({ local }) => local)?.local;
  const facts = { exception, culprit, frames, mappings: locator.mappings, mentions: [] };
  const guesses: Guess[] = launch
    ? [{ launch, basis: "stated" }]
    : guessLaunches({ world, locator, cwd, env }, { ...culprit, hints: exception.hints }, way);
  let likeliest: Attempt["replayed"];
  for (const guess of guesses) {
    const run = replayGuess(world, guess, launch !== undefined);
    const sighting = run && sight(world, run, culprit, guess.basis === "message" ? undefined : innermost);
    if (run && sighting) {
      const { kind, subject } = gistOf(culprit);
      const mentions = guess.basis === "message" && kind === "module" ? locator.mentionsOf(subject) : [];
      return { ...facts, mentions, replayed: { ...guess, run }, sighting };
    }
    likeliest ??= run && { ...guess, run };
  }
  return { ...facts, replayed: likeliest, sighting: undefined };
}

function replayGuess(world: World, { launch }: Guess, isUsers: boolean): Run | undefined {
  try {
    return replay(world, pytestLaunch(world, launch));
  } catch (error) {
    // A command in a log may name tests that this checkout lacks.
    if (error instanceof UserError && !isUsers) return undefined;
    throw error;
  }
}

/** `file` is the innermost of the user's own on the way to the exception. */
function sight(world: World, run: Run, printed: PrintedException, file: string | undefined): Sighting | undefined {
  const real = file && world.fs.realPath(file);
  const passes = ({ frames, cause }: Failure): boolean =>
    !real || [...frames, ...("file" in cause ? [cause] : [])].some((place) => world.fs.realPath(place.file) === real);
  const isIt = (failure: Failure | null): boolean =>
    failure !== null && ((isSameGist(failure, printed) && passes(failure)) || isIt(failure.context));
  const { outcome, events } = run;
  if (outcome.status !== "ok" && outcome.failure && isIt(outcome.failure)) {
    return { kind: outcome.status === "error" ? "crash" : "uncertain", failure: outcome.failure };
  }
  for (const event of events) {
    if (!("failure" in event) || !event.failure || !isIt(event.failure)) continue;
    const { failure } = event;
    if (event.kind !== "swallowed") return { kind: "uncertain", failure };
    // Libraries try and catch many an import, and print nothing.
    if (real) return { kind: "caught", failure, handler: event.handler };
  }
  return undefined;
}
