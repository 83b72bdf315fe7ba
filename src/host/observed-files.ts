import type { PlatformPath } from "node:path";
import type { PlainFiles } from "./archive-file-system.js";
import { digest } from "./digest.js";
import { DiskFiles } from "./disk-files.js";
import type { EntryKind, ReadResult } from "./file-system.js";
import { journal, type Observation, type Question } from "./journal.js";
import { MAX_ARCHIVE_BYTES } from "./limits.js";
import { settledStampOf, stampOf } from "./stamp.js";

/** The real files. Where the journal is kept, each answer goes into it. */
export function openDiskFiles(): PlainFiles {
  return journal.isKept ? new ObservedFiles(new DiskFiles()) : new DiskFiles();
}

/** Asks the disk again. */
export function areStillTrue(observations: readonly Observation[]): boolean {
  const files = new DiskFiles();
  return observations.every(([question, path, answer]) => ANSWERS[question](files, path) === answer);
}

const ANSWERS: Readonly<Record<Question, (files: PlainFiles, path: string) => string>> = {
  list: (files, path) => describeListing(files.list(path)),
  kind: (files, path) => files.kind(path) ?? "",
  size: (files, path) => String(files.size(path)),
  realPath: (files, path) => files.realPath(path),
  stamp: (_, path) => stampOf(path),
  content: (files, path) => describeContent(files.read(path, MAX_ARCHIVE_BYTES)),
};

function describeListing(listing: ReadonlyMap<string, EntryKind> | undefined): string {
  if (!listing) return "";
  let text = "/";
  for (const [name, kind] of listing) text += kind === "file" ? `${name}/` : `${name}//${kind}/`;
  return text;
}

function describeContent(result: ReadResult): string {
  return result.ok ? digest(result.bytes).toString("hex") : `${result.problem}: ${result.detail}`;
}

class ObservedFiles implements PlainFiles {
  readonly paths: PlatformPath;
  private readonly listings = new Map<string, ReadonlyMap<string, EntryKind> | undefined>();
  private readonly kindsAsked = new Set<string>();
  private readonly realPathsAsked = new Set<string>();
  private readonly stampsTaken = new Map<string, string>();

  constructor(private readonly files: PlainFiles) {
    this.paths = files.paths;
  }

  list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    if (!this.listings.has(folder)) {
      const listing = this.files.list(folder);
      this.listings.set(folder, listing);
      journal.observe("list", folder, describeListing(listing));
    }
    return this.listings.get(folder);
  }

  kind(path: string): EntryKind | undefined {
    const kind = this.files.kind(path);
    if (isNewIn(this.kindsAsked, path) && (kind === undefined || kind !== this.listedKind(path))) {
      journal.observe("kind", path, kind ?? "");
    }
    return kind;
  }

  size(path: string): number | undefined {
    const size = this.files.size(path);
    journal.observe("size", path, String(size));
    return size;
  }

  realPath(path: string): string {
    const real = this.files.realPath(path);
    if (isNewIn(this.realPathsAsked, path)) journal.observe("realPath", path, real);
    return real;
  }

  read(path: string, maxBytes: number): ReadResult {
    // Taken first, so that an edit during the read makes the stamp stale and not the bytes.
    const stamp = settledStampOf(path);
    const result = this.files.read(path, maxBytes);
    if (stamp === undefined || (!result.ok && result.problem === "denied")) {
      journal.observe("content", path, describeContent(result));
    } else if (this.stampsTaken.get(path) !== stamp) {
      this.stampsTaken.set(path, stamp);
      journal.observe("stamp", path, stamp);
    }
    return result;
  }

  private listedKind(path: string): EntryKind | undefined {
    const cut = path.lastIndexOf(this.paths.sep);
    return this.listings.get(path.slice(0, cut))?.get(path.slice(cut + 1));
  }
}

function isNewIn(seen: Set<string>, path: string): boolean {
  return seen.size < seen.add(path).size;
}
