import type { Cache } from "./cache.js";
import type { Journal, Observation, Printed } from "./journal.js";
import { areStillTrue } from "./observed-files.js";

export interface SavedRun {
  readonly exitCode: number;
  readonly printed: readonly Printed[];
  readonly observations: readonly Observation[];
}

const MAX_PRINTED_CHARACTERS = 16 * 1024 * 1024;

/** An earlier run under this key, if all that it observed is still so. */
export function findSavedRun(cache: Cache, key: string): SavedRun | undefined {
  const entry = cache.get(key);
  const run = entry && (JSON.parse(entry.toString()) as SavedRun);
  return run && areStillTrue(run.observations) ? run : undefined;
}

export function saveRun(cache: Cache, key: string, { isKept, printed, observations }: Journal, exitCode: number): void {
  if (!isKept || printed.reduce((sum, [, text]) => sum + text.length, 0) > MAX_PRINTED_CHARACTERS) return;
  cache.put(key, JSON.stringify({ exitCode, printed, observations } satisfies SavedRun));
}
