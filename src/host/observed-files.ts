import type { PlatformPath } from "node:path";
import type { PlainFiles } from "./archive-file-system.js";
import { digest } from "./digest.js";
import { DiskFiles } from "./disk-files.js";
import type { EntryKind, ReadResult } from "./file-system.js";
import { journal, type Observation, type Question, type TakeGlimpse } from "./journal.js";
import { MAX_ARCHIVE_BYTES } from "./limits.js";
import { describeVariables } from "./passing-variables.js";
import { isIn } from "./read-results.js";
import { settledStampOf, stampOf } from "./stamp.js";

/** The real files. Where the journal is kept, each answer goes into it. */
export function openDiskFiles(): PlainFiles {
  return journal.isKept ? new ObservedFiles(new DiskFiles()) : new DiskFiles();
}

/** Asks the disk again. */
export function isStillTrue(files: PlainFiles, [question, subject, answer]: Observation): boolean {
  return ANSWERS[question](files, subject) === answer;
}

const ANSWERS: Readonly<Record<Question, (files: PlainFiles, path: string) => string>> = {
  list: (files, path) => describeListing(files.list(path)),
  kind: (files, path) => files.kind(path) ?? "",
  size: (files, path) => String(files.size(path)),
  realPath: (files, path) => files.realPath(path),
  stamp: (_, path) => stampOf(path),
  content: (files, path) => describeContent(files.read(path, MAX_ARCHIVE_BYTES)),
  variables: () => describeVariables(process.env, "passing"),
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

  read(path: string, maxBytes: number, takeGlimpse?: TakeGlimpse): ReadResult {
    const { result, witness } = this.readWitnessed(path, maxBytes);
    if (takeGlimpse && result.ok) journal.glanceAt(witness).glimpses.push(takeGlimpse);
    else journal.observe(...witness);
    return result;
  }

  holds(path: string, text: string): boolean {
    const { result, witness } = this.readWitnessed(path, MAX_ARCHIVE_BYTES);
    const answer = isIn(result, text);
    journal.glanceAt(witness).texts.set(text, answer);
    return answer;
  }

  private readWitnessed(path: string, maxBytes: number): { result: ReadResult; witness: Observation } {
    // Taken first, so that an edit during the read makes the stamp stale and not the bytes.
    const stamp = settledStampOf(path);
    const result = this.files.read(path, maxBytes);
    const isStampEnough = stamp !== undefined && (result.ok || result.problem !== "denied");
    return { result, witness: isStampEnough ? ["stamp", path, stamp] : ["content", path, describeContent(result)] };
  }

  private listedKind(path: string): EntryKind | undefined {
    const cut = path.lastIndexOf(this.paths.sep);
    return this.listings.get(path.slice(0, cut))?.get(path.slice(cut + 1));
  }
}

function isNewIn(seen: Set<string>, path: string): boolean {
  return seen.size < seen.add(path).size;
}
