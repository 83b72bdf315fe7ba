import type { PlatformPath } from "node:path";
import type { EntryKind, FileSystem, ReadResult } from "./file-system.js";
import type { TakeGlimpse } from "./journal.js";
import { MAX_ARCHIVE_BYTES, MAX_FILE_BYTES } from "./limits.js";
import { isIn } from "./read-results.js";
import { remember } from "./remember.js";
import { END_RECORD, ZipArchive } from "./zip-archive.js";

/** Files and folders, with no knowledge of archives. */
export interface PlainFiles extends Pick<FileSystem, "paths" | "list" | "kind" | "holds" | "size" | "realPath"> {
  read(path: string, maxBytes: number, takeGlimpse?: TakeGlimpse): ReadResult;
}

interface ArchivePlace {
  readonly file: string;
  readonly archive: ZipArchive;
  readonly member: string;
}

/** Makes a FileSystem of plain files by seeing through the zip archives among them. */
export class ArchiveFileSystem implements FileSystem {
  readonly paths: PlatformPath;
  private readonly archives = new Map<string, ZipArchive | undefined>();

  constructor(private readonly plain: PlainFiles) {
    this.paths = plain.paths;
  }

  list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    const entries = this.plain.list(folder);
    if (entries) return entries;
    const place = this.placeOf(folder);
    return place?.archive.list(place.member);
  }

  kind(path: string): EntryKind | undefined {
    const kind = this.plain.kind(path);
    if (kind) return kind;
    const place = this.placeOf(path);
    return place?.archive.kind(place.member);
  }

  read(path: string, takeGlimpse?: TakeGlimpse): ReadResult {
    const result = this.plain.read(path, MAX_FILE_BYTES, takeGlimpse);
    const place = !result.ok && result.problem === "missing" ? this.placeOf(path) : undefined;
    return place ? place.archive.read(place.member) : result;
  }

  holds(path: string, text: string): boolean {
    return this.plain.kind(path) ? this.plain.holds(path, text) : isIn(this.read(path), text);
  }

  size(path: string): number | undefined {
    if (this.plain.kind(path)) return this.plain.size(path);
    const place = this.placeOf(path);
    return place?.archive.size(place.member);
  }

  realPath(path: string): string {
    return this.plain.realPath(path);
  }

  archiveOf(path: string): string | undefined {
    return this.placeOf(path)?.file;
  }

  isListedInArchive(folder: string): boolean {
    const place = this.placeOf(folder);
    return place?.archive.isListed(place.member) ?? false;
  }

  /** As zipimport does: back up to the first part of the path that exists, which must be a zip file. */
  private placeOf(path: string): ArchivePlace | undefined {
    let file = path;
    while (this.plain.kind(file) === undefined) {
      const parent = this.paths.dirname(file);
      if (parent === file) return undefined;
      file = parent;
    }
    const archive = this.plain.kind(file) === "file" ? this.open(file) : undefined;
    return archive && { file, archive, member: this.paths.relative(file, path).replaceAll(this.paths.sep, "/") };
  }

  private open(file: string): ZipArchive | undefined {
    return remember(this.archives, file, () => {
      // Python tries every script as an archive, whatever its name.
      if (file.endsWith(".py") && !this.plain.holds(file, END_RECORD)) return undefined;
      const result = this.plain.read(file, MAX_ARCHIVE_BYTES);
      return result.ok ? ZipArchive.open(result.bytes) : undefined;
    });
  }
}
