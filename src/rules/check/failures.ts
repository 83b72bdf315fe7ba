/** Comparing the failures of different launches. */
import type { Failure, Run } from "../../simulator/run.js";

export function failureOf({ outcome }: Run): Failure | undefined {
  return outcome.status === "error" ? outcome.failure : undefined;
}

/** Equal where two launches trip over the same thing in the same place. */
export function signatureOf({ type, message, site, cause }: Failure): string {
  if (cause.kind === "syntax" || cause.kind === "unloadable") return `${cause.kind}\0${cause.file}`;
  const place = site && site.file !== "<string>" ? `${site.file}:${site.start}` : message;
  return `${type}\0${cause.kind}\0${place}`;
}

export function failsAlike(run: Run, failure: Failure): boolean {
  const own = failureOf(run);
  return own !== undefined && signatureOf(own) === signatureOf(failure);
}

/** The failure itself, then each one that was being handled. */
export function chainOf(failure: Failure): Failure[] {
  return failure.context ? [failure, ...chainOf(failure.context)] : [failure];
}

/** The top-level module that was found nowhere. */
export function missingTopName({ cause }: Failure): string | undefined {
  return cause.kind === "module-not-found" && cause.lookup.parent === null ? cause.lookup.name : undefined;
}

export function isCycle({ cause }: Failure): boolean {
  return cause.kind === "missing-name" && cause.cycle !== null;
}

/** The file that a cycle came back to too early. */
export function halfLoadedFile({ cause }: Failure): string | undefined {
  return cause.kind === "missing-name" && cause.cycle !== null ? (cause.module.file ?? undefined) : undefined;
}

/** Whether another sys.path, or another name for the file, might cure it. */
export function dependsOnLayout(failure: Failure): boolean {
  return chainOf(failure).some(({ cause }) =>
    ["module-not-found", "relative-no-parent", "relative-beyond-top", "launcher"].includes(cause.kind),
  );
}

/** Whether `later` comes from a launch of `file` that got past the place where `earlier` stopped. */
export function getsFurther(later: Failure, earlier: Failure, file: string): boolean {
  // A file with relative imports is not meant to be run by its path.
  if (later.cause.kind === "relative-no-parent") return false;
  for (const frame of earlier.frames) {
    const twin = later.frames.find((other) => other.file === frame.file);
    if (twin && frame.file !== "<string>" && twin.start !== frame.start) return twin.start > frame.start;
  }
  const last = earlier.frames.at(-1);
  const at = later.frames.findIndex((frame) => frame.file === last?.file && frame.start === last.start);
  const hasFoundIt = at >= 0 && (at < later.frames.length - 1 || later.cause.kind === "missing-name");
  if (hasFoundIt && last?.file !== "<string>") return true;
  // A launch that goes round a broken __init__.py has not got past it.
  return (
    later.frames.some((frame) => frame.file === file) && earlier.frames.every((frame) => frame.file === "<string>")
  );
}
