import { statSync, type Stats } from "node:fs";
import { attempt } from "./attempt.js";
import { journal } from "./journal.js";

/** The coarsest file systems keep times to 2 s, so a second edit that soon after the first may leave the same stamp. */
const SETTLING_MS = 3000;

/** Text that changes whenever a file or folder does, for use in a key. */
export function stampOf(path: string): string {
  const stamp = describe(statOf(path));
  journal.observe("stamp", path, stamp);
  return stamp;
}

/** A stamp that no later edit can leave as it is; undefined for what is absent, or was changed just now. */
export function settledStampOf(path: string): string | undefined {
  const settledBefore = Date.now() - SETTLING_MS;
  const stats = statOf(path);
  // Any program can set a file's mtime. Only the kernel sets its ctime, though not on every file system.
  return stats && stats.ctimeMs < settledBefore && stats.mtimeMs < settledBefore ? describe(stats) : undefined;
}

function statOf(path: string): Stats | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false }));
}

function describe(stats: Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : "absent";
}
