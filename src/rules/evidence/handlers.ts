/** Failures that a handler caught, and the later failures that they lead to. */
import type { Failure, Site } from "../../simulator/run.js";
import type { Handler, ParsedModule, Statement } from "../../syntax/ast.js";
import { type Advice, describeException } from "../finding.js";
import type { EventOf, Inquiry } from "../inquiry.js";
import { bindingsOf, contains, moduleStatements } from "./bindings.js";

export interface EarlierFailure {
  readonly failure: Failure;
  /** How it led to the later one. */
  readonly note: string;
  /** Whether the code foresaw it, as with an optional dependency. */
  readonly isHandled: boolean;
}

/** The failure that this one is only the consequence of. */
export function earlierFailureBehind(failure: Failure, inquiry: Inquiry): EarlierFailure | undefined {
  const { cause, context, site } = failure;
  if (!site) return undefined;
  const here = inquiry.where(site);
  if (context && cause.kind === "raised") {
    const reaction = failure.type === "" || failure.type === "SystemExit" ? "exits" : `raises its own ${failure.type}`;
    return { failure: context, note: `${account(context, inquiry)}; ${here} then ${reaction}`, isHandled: true };
  }
  if (context && cause.kind === "placeholder-used") {
    const note = `${account(context, inquiry)}; a handler sets \`${cause.name}\` to None, and ${here} uses it all the same`;
    return { failure: context, note, isHandled: true };
  }
  if (context && cause.kind === "module-not-found" && isRaisedFurtherIn(context, failure)) {
    return {
      failure: context,
      note: `${account(context, inquiry)}; the fallback at ${here} then fails too, and hides that`,
      isHandled: false,
    };
  }
  if (cause.kind !== "unbound-name" && (cause.kind !== "missing-name" || cause.access === "all")) return undefined;
  const swallowed =
    cause.kind === "unbound-name"
      ? swallowedBinding(inquiry, site.file, cause.name)
      : (swallowedBinding(inquiry, cause.module.file, cause.name) ??
        swallowedLoad(inquiry, `${cause.module.name}.${cause.name}`));
  if (!swallowed || swallowed.failure === failure) return undefined;
  const hides = `${inquiry.where(swallowed.handler)} hides that, so \`${cause.name}\` is never bound, and ${here} fails`;
  return { failure: swallowed.failure, note: `${account(swallowed.failure, inquiry)}; ${hides}`, isHandled: true };
}

/** The file has tried for the same missing library under a handler, so its other imports of it are guarded somehow. */
export function isKnownToBeOptional(inquiry: Inquiry, { cause, site }: Failure): boolean {
  if (cause.kind !== "module-not-found" || cause.lookup.parent) return false;
  return inquiry
    .events("swallowed")
    .some(
      ({ failure: { cause: tried }, handler }) =>
        handler.file === site?.file && tried.kind === "module-not-found" && tried.lookup.name === cause.lookup.name,
    );
}

/** For a fallback that fails: the imports that were tried before it. */
export function failedAttemptNotes({ context }: Failure, inquiry: Inquiry): string[] {
  return context ? [...failedAttemptNotes(context, inquiry), `before this, ${account(context, inquiry)}`] : [];
}

/** `except ModuleNotFoundError` lets a missing name, and a relative import without a package, through. */
export function narrowHandlerAround({ type, site }: Failure, inquiry: Inquiry): Advice | undefined {
  const body = site && type === "ImportError" && inquiry.isOwn(site) ? inquiry.parse(site.file)?.body : undefined;
  if (!site || !body) return undefined;
  const handlers = moduleStatements(body).flatMap((statement) =>
    statement.kind === "Try" && statement.body.some((inner) => contains(inner, site)) ? statement.handlers : [],
  );
  const caughtBy = (handler: Handler): string => (handler.type ? site.source.slice(handler.type) : "BaseException");
  // A handler that is wide enough has raised it again.
  if (handlers.some((each) => /\b(ImportError|Exception|BaseException)\b/.test(caughtBy(each)))) return undefined;
  const handler = handlers.find((each) => caughtBy(each).includes("ModuleNotFoundError"));
  if (!handler) return undefined;
  const where = inquiry.where({ ...site, start: handler.start });
  return {
    notes: [`${where} catches only ModuleNotFoundError, and this is a plain ImportError`],
    help: `write \`except ImportError\` at ${where}`,
  };
}

function account(failure: Failure, inquiry: Inquiry): string {
  return `${failure.site ? inquiry.where(failure.site) : "an import"} raises ${describeException(failure)}`;
}

/** The first choice was found and broke while loading, so it is not the absence that the fallback was written for. */
function isRaisedFurtherIn(first: Failure, fallback: Failure): boolean {
  return first.frames.length > fallback.frames.length && first.site?.file !== fallback.site?.file;
}

/** The swallowed failure that cut short the block which would have bound `name`. */
function swallowedBinding(inquiry: Inquiry, file: string | null, name: string): EventOf<"swallowed"> | undefined {
  const events = inquiry.events("swallowed").filter(({ handler }) => handler.file === file);
  const parsed = events.length > 0 ? inquiry.parse(file) : undefined;
  if (!parsed) return undefined;
  const guards = guardsAround(parsed, name);
  const candidates = guards.length > 0 ? guards : guardsAround(parsed, "*");
  return events.findLast(({ handler }) => candidates.some((guard) => isHandlerOf(guard, handler)));
}

/** The swallowed failure in the midst of loading a submodule, which is therefore never set on its package. */
function swallowedLoad(inquiry: Inquiry, name: string): EventOf<"swallowed"> | undefined {
  const module = inquiry.moduleNamed(name);
  if (module?.state !== "failed") return undefined;
  return inquiry
    .events("swallowed")
    .findLast(
      ({ failure, handler }) => handler.module !== module && failure.frames.some((frame) => frame.module === module),
    );
}

function guardsAround(parsed: ParsedModule, name: string): Statement[] {
  return bindingsOf(parsed, name)
    .filter(({ effect }) => effect === "binds")
    .flatMap(({ within }) => within.filter(({ kind }) => kind === "Try" || kind === "With"));
}

function isHandlerOf(guard: Statement, handler: Site): boolean {
  if (guard.kind === "Try") return guard.handlers.some((own) => contains(own, handler));
  return guard.kind === "With" && contains({ start: guard.start, end: guard.body[0]?.start ?? guard.end }, handler);
}
