import { closeSync, constants, fstatSync, lstatSync, openSync, readdirSync } from "node:fs";
import { readlinkSync, readSync, realpathSync, statSync, type Dirent, type Stats } from "node:fs";
import nodePaths from "node:path";
import type { PlainFiles } from "./archive-file-system.js";
import { attempt, codeOf, messageOf } from "./attempt.js";
import type { EntryKind, ReadResult } from "./file-system.js";
import { MAX_ARCHIVE_BYTES } from "./limits.js";
import { followLinks } from "./paths.js";
import { quickened } from "./quick-paths.js";
import { isIn, MISSING, NOT_A_FILE, tooLarge } from "./read-results.js";
import { remember } from "./remember.js";

const paths = quickened(nodePaths);

/** The real files, less what is inside archives. */
export class DiskFiles implements PlainFiles {
  readonly paths = paths;
  private readonly listings = new Map<string, ReadonlyMap<string, EntryKind> | undefined>();
  private readonly kinds = new Map<string, EntryKind | undefined>();
  private readonly realPaths = new Map<string, string>();
  private readonly listedLinks = new Set<string>();

  list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    return remember(this.listings, folder, () => this.listAfresh(folder));
  }

  kind(path: string): EntryKind | undefined {
    // A name that a listing lacks may still exist in another letter case, which only `stat` can tell.
    return remember(
      this.kinds,
      path,
      () => this.listings.get(paths.dirname(path))?.get(paths.basename(path)) ?? statKind(path),
    );
  }

  read(path: string, maxBytes: number): ReadResult {
    // Merely opening a FIFO or a device can block, or disturb whoever is at its other end.
    const kind = this.kind(path);
    return kind === undefined || kind === "file" ? readRegularFile(path, maxBytes) : NOT_A_FILE;
  }

  holds(path: string, text: string): boolean {
    return isIn(this.read(path, MAX_ARCHIVE_BYTES), text);
  }

  size(path: string): number | undefined {
    return this.kind(path) === "file" ? attempt(() => statSync(path).size) : undefined;
  }

  realPath(path: string): string {
    return remember(this.realPaths, path, () => {
      const [parent, name] = [paths.dirname(path), paths.basename(path)];
      const isPlainEntry = this.listings.get(parent)?.has(name) && !this.listedLinks.has(paths.join(parent, name));
      return isPlainEntry ? paths.join(this.realPath(parent), name) : realPathOnDisk(path);
    });
  }

  private listAfresh(folder: string): Map<string, EntryKind> | undefined {
    const entries = attempt(() => readdirSync(folder, { withFileTypes: true }));
    if (!entries) return undefined;
    const kinds = new Map<string, EntryKind>();
    for (const entry of entries) {
      if (entry.isSymbolicLink()) this.listedLinks.add(paths.join(folder, entry.name));
      // Not joined, which would tidy away a `..` that follows a link.
      kinds.set(
        entry.name,
        entry.isSymbolicLink() ? (statKind(folder + paths.sep + entry.name) ?? "other") : kindOf(entry),
      );
    }
    return kinds;
  }
}

export function realPathOnDisk(path: string): string {
  const real = attempt(() => realpathSync.native(path));
  return real ?? followLinks(paths, path, (link) => attempt(() => readlinkSync(link)));
}

function statKind(path: string): EntryKind | undefined {
  const own = attempt(() => lstatSync(path, { throwIfNoEntry: false }));
  if (!own) return undefined;
  const target = own.isSymbolicLink() ? attempt(() => statSync(path)) : own;
  return target ? kindOf(target) : "other";
}

function kindOf(entry: Dirent | Stats): EntryKind {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "folder" : "other";
}

function readRegularFile(path: string, maxBytes: number): ReadResult {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) return NOT_A_FILE;
    return stats.size > maxBytes ? tooLarge(maxBytes) : { ok: true, bytes: readUpTo(descriptor, stats.size) };
  } catch (error) {
    return readFailure(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function readUpTo(descriptor: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  let filled = 0;
  while (filled < size) {
    const count = readSync(descriptor, bytes, filled, size - filled, null);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

function readFailure(error: unknown): ReadResult {
  switch (codeOf(error)) {
    case "EACCES":
    case "EPERM":
      return { ok: false, problem: "denied", detail: "permission denied" };
    case "ENOENT":
    case "ENOTDIR":
    case "ENAMETOOLONG":
    case "ELOOP":
    case "ERR_INVALID_ARG_VALUE":
      return MISSING;
    default:
      return { ok: false, problem: "denied", detail: messageOf(error) };
  }
}
