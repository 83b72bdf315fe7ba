import { attempt } from "./attempt.js";
import type { Cache } from "./cache.js";
import { DiskFiles } from "./disk-files.js";
import type { Journal, Observation, Printed } from "./journal.js";
import { MAX_FILE_BYTES } from "./limits.js";
import { isStillTrue } from "./observed-files.js";
import { once } from "./remember.js";

export interface SavedRun {
  readonly exitCode: number;
  readonly printed: readonly Printed[];
  readonly observations: readonly Observation[];
  /** One for each file of which the run saw only a part. */
  readonly witnesses: readonly Observation[];
}

/** That part. */
interface Seen {
  readonly texts: readonly (readonly [text: string, isThere: boolean])[];
  readonly glimpses: readonly string[];
}

/** Whether what a glimpse describes is also true of these bytes. */
export type LooksTheSame = (glimpse: string, bytes: Buffer) => boolean;

const MAX_PRINTED_CHARACTERS = 16 * 1024 * 1024;

/** An earlier run under this key, if all that it observed is still so. */
export function findSavedRun(cache: Cache, key: string, looksTheSame: LooksTheSame): SavedRun | undefined {
  const entry = cache.get(key);
  if (entry === undefined) return undefined;
  const files = new DiskFiles();
  // The second line is needed only after an edit.
  const lineEnd = entry.indexOf("\n");
  const run = JSON.parse(entry.toString("utf8", 0, lineEnd)) as SavedRun;
  const allSeen = once(() => JSON.parse(entry.toString("utf8", lineEnd)) as readonly Seen[]);
  const isEditHarmless = (path: string, { texts, glimpses }: Seen): boolean => {
    const read = files.read(path, MAX_FILE_BYTES);
    return (
      read.ok &&
      texts.every(([text, isThere]) => read.bytes.includes(text) === isThere) &&
      glimpses.every((glimpse) => attempt(() => looksTheSame(glimpse, read.bytes)))
    );
  };
  const isValid =
    run.observations.every((observation) => isStillTrue(files, observation)) &&
    run.witnesses.every(
      (witness, index) => isStillTrue(files, witness) || isEditHarmless(witness[1], allSeen()[index] as Seen),
    );
  return isValid ? run : undefined;
}

export function saveRun(cache: Cache, key: string, journal: Journal, exitCode: number): void {
  const { isKept, printed } = journal;
  if (!isKept || printed.reduce((sum, [, text]) => sum + text.length, 0) > MAX_PRINTED_CHARACTERS) return;
  const observations = [...journal.observations.values()];
  const witnesses: Observation[] = [];
  const allSeen: Seen[] = [];
  for (const glance of journal.glances.values()) {
    const glimpses = glance.glimpses.map((take) => take());
    if (glimpses.every((glimpse) => glimpse !== undefined)) {
      witnesses.push(glance.witness);
      allSeen.push({ texts: [...glance.texts], glimpses });
    } else observations.push(glance.witness);
  }
  const run: SavedRun = { exitCode, printed, observations, witnesses };
  cache.put(key, `${JSON.stringify(run)}\n${JSON.stringify(allSeen)}`);
}
