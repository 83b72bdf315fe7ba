import type { PlatformPath } from "node:path";
import type { TakeGlimpse } from "./journal.js";

/** What a path is once links are followed. `other` is a FIFO, socket, device, dangling link or link loop. */
export type EntryKind = "file" | "folder" | "other";

export type ReadProblem = "missing" | "denied" | "not-a-file" | "too-large" | "corrupt";

export type ReadResult =
  | { readonly ok: true; readonly bytes: Buffer }
  | { readonly ok: false; readonly problem: ReadProblem; readonly detail: string };

/**
 * A read-only view of files. Paths are absolute. No method throws or blocks, and each folder is listed once.
 * Zip archives are seen through: `lib.zip` is a file, yet it can be listed, and `lib.zip/pkg/x.py` can be read.
 */
export interface FileSystem {
  readonly paths: PlatformPath;
  /** Entries under their exact spelling; undefined for what is no readable folder or archive. */
  list(folder: string): ReadonlyMap<string, EntryKind> | undefined;
  /** As `stat` would answer, so it ignores letter case where the file system does. */
  kind(path: string): EntryKind | undefined;
  /** With `takeGlimpse`, the caller can tell later how much of the file mattered. */
  read(path: string, takeGlimpse?: TakeGlimpse): ReadResult;
  /** Whether the file can be read and has this text in it, as UTF-8. Unlike `read`, it lets a saved run outlive edits. */
  holds(path: string, text: string): boolean;
  size(path: string): number | undefined;
  /** As `os.path.realpath`: a part that does not exist is kept as written. */
  realPath(path: string): string;
  /** The readable zip archive that `path` is, or lies inside. */
  archiveOf(path: string): string | undefined;
  /** Whether a folder in an archive has an entry of its own, which zipimport needs for a namespace package. */
  isListedInArchive(folder: string): boolean;
}
