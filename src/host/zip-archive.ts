import { createRequire } from "node:module";
import { posix } from "node:path";
import type { UnzipFileFilter, Unzipped } from "fflate";
import { attempt, messageOf } from "./attempt.js";
import type { EntryKind, ReadResult } from "./file-system.js";
import { describeLimit, MAX_FILE_BYTES, MAX_UNPACKED_BYTES } from "./limits.js";
import { MISSING, NOT_A_FILE, tooLarge } from "./read-results.js";

const require = createRequire(import.meta.url);

/** How the record starts that ends every archive. */
export const END_RECORD = "PK\x05\x06";
const END_RECORD_BYTES = 22;
const MAX_COMMENT_BYTES = 0xffff;
const MIN_DIRECTORY_ENTRY_BYTES = 46;
const MAX_NEIGHBOUR_BYTES = 256 * 1024;

/** A zip file's members. Names use `/`, and the top folder is the empty name. */
export class ZipArchive {
  private readonly folders = new Map([["", new Map<string, EntryKind>()]]);
  private readonly listedFolders = new Set<string>();
  private readonly sizes = new Map<string, number>();
  private readonly unpacked = new Map<string, Buffer>();
  private unpackedBytes = 0;

  private constructor(private readonly bytes: Buffer) {}

  /** Undefined for what is not a zip file, or has a corrupt table of contents. */
  static open(file: Buffer): ZipArchive | undefined {
    const bytes = withoutPrefix(file);
    return bytes && attempt(() => new ZipArchive(bytes).readContents());
  }

  list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    return this.folders.get(folder);
  }

  kind(name: string): EntryKind | undefined {
    if (this.sizes.has(name)) return "file";
    return this.folders.has(name) ? "folder" : undefined;
  }

  size(name: string): number | undefined {
    return this.sizes.get(name);
  }

  isListed(folder: string): boolean {
    return this.listedFolders.has(folder);
  }

  read(name: string): ReadResult {
    const size = this.sizes.get(name);
    if (size === undefined) return this.folders.has(name) ? NOT_A_FILE : MISSING;
    if (size > MAX_FILE_BYTES) return tooLarge(MAX_FILE_BYTES);
    try {
      if (!this.unpacked.has(name)) attempt(() => this.unpack((other) => this.isWorthUnpackingWith(name, other)));
      if (!this.unpacked.has(name)) this.unpack((other) => other === name);
    } catch (error) {
      return { ok: false, problem: "corrupt", detail: `corrupt zip member (${messageOf(error)})` };
    }
    const bytes = this.unpacked.get(name);
    if (bytes) return { ok: true, bytes };
    const detail = `its archive unpacks to more than the limit of ${describeLimit(MAX_UNPACKED_BYTES)}`;
    return { ok: false, problem: "too-large", detail };
  }

  /** Each pass walks the whole table of contents, so one pass takes a folder's small modules together. */
  private isWorthUnpackingWith(wanted: string, name: string): boolean {
    const isSmall = (this.sizes.get(name) ?? Infinity) <= MAX_NEIGHBOUR_BYTES;
    return isSmall && name.endsWith(".py") && posix.dirname(name) === posix.dirname(wanted);
  }

  private unpack(isWanted: (name: string) => boolean): void {
    let total = this.unpackedBytes;
    const members = unzip(this.bytes, ({ name, originalSize }) => {
      if (!isWanted(name) || this.unpacked.has(name) || total + originalSize > MAX_UNPACKED_BYTES) return false;
      total += originalSize;
      return true;
    });
    this.unpackedBytes = total;
    for (const [name, data] of Object.entries(members)) {
      this.unpacked.set(name, Buffer.from(data.buffer, data.byteOffset, data.byteLength));
    }
  }

  private readContents(): this {
    let room = this.bytes.length;
    unzip(this.bytes, ({ name, originalSize }) => {
      room -= MIN_DIRECTORY_ENTRY_BYTES;
      if (room < 0) throw new RangeError("the archive claims more members than it has room for");
      this.addMember(name, originalSize);
      return false;
    });
    return this;
  }

  private addMember(name: string, size: number): void {
    const isFolder = name.endsWith("/");
    const parts = (isFolder ? name.slice(0, -1) : name).split("/");
    // No import can spell such a name, and listing it would lead a walk out of the archive.
    if (parts.some((part) => part === "" || part === "." || part === "..")) return;
    let path = "";
    for (const [index, part] of parts.entries()) {
      const kind = isFolder || index < parts.length - 1 ? "folder" : "file";
      this.folders.get(path)?.set(part, kind);
      path = path === "" ? part : `${path}/${part}`;
      if (kind === "folder" && !this.folders.has(path)) this.folders.set(path, new Map());
    }
    if (isFolder) this.listedFolders.add(path);
    else this.sizes.set(path, size);
  }
}

function unzip(bytes: Buffer, filter: UnzipFileFilter): Unzipped {
  const { unzipSync } = require("fflate") as typeof import("fflate");
  return unzipSync(bytes, { filter });
}

/** Drops what was put in front of a finished archive, such as a shebang line. Undefined if there is no archive. */
function withoutPrefix(file: Buffer): Buffer | undefined {
  const tailStart = Math.max(0, file.length - END_RECORD_BYTES - MAX_COMMENT_BYTES);
  const found = file.subarray(tailStart).lastIndexOf(END_RECORD);
  const end = tailStart + found;
  if (found < 0 || end + END_RECORD_BYTES > file.length) return undefined;
  const directorySize = file.readUInt32LE(end + 12);
  const directoryOffset = file.readUInt32LE(end + 16);
  const isZip64 = end >= 20 && file.toString("latin1", end - 20, end - 16) === "PK\x06\x07";
  const prefixBytes = isZip64 ? 0 : end - directorySize - directoryOffset;
  return prefixBytes < 0 ? undefined : file.subarray(prefixBytes);
}
