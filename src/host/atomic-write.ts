import { chmodSync, chownSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt, codeOf, messageOf } from "./attempt.js";
import { realPathOnDisk } from "./disk-files.js";
import { UserError } from "./user-error.js";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

/**
 * Writes a file so that a reader sees the old content or the new, never a part. An existing file keeps its mode and
 * owner, and a link keeps pointing at it. On failure nothing has changed, and a UserError says why.
 */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const target = realPathOnDisk(path);
  const existing = attempt(() => statSync(target));
  if (existing && !existing.isFile()) throw new UserError(`cannot write ${path}: it is not a regular file`);
  const draft = join(dirname(target), `.pyimport-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    writeFileSync(draft, content, { flag: "wx", mode: existing?.mode });
    if (existing) {
      attempt(() => chownSync(draft, existing.uid, existing.gid));
      chmodSync(draft, existing.mode);
    }
    renameSync(draft, target);
  } catch (error) {
    attempt(() => rmSync(draft));
    throw new UserError(`cannot write ${path}: ${REASONS[codeOf(error) ?? ""] ?? messageOf(error)}`);
  }
}
