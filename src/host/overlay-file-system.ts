import type { PlatformPath } from "node:path";
import type { EntryKind, FileSystem, ReadResult } from "./file-system.js";
import { MISSING, NOT_A_FILE } from "./read-results.js";
import { remember } from "./remember.js";

/** Paths are absolute. `remove` and `rename` take a file or a whole folder; missing parent folders appear. */
export type FileChange =
  | { readonly kind: "write"; readonly path: string; readonly bytes: Buffer }
  | { readonly kind: "remove"; readonly path: string }
  | { readonly kind: "rename"; readonly from: string; readonly to: string };

/** Where the content of a path comes from. */
type Origin =
  | { readonly kind: "base"; readonly path: string }
  | { readonly kind: "written"; readonly bytes: Buffer }
  | { readonly kind: "parent-of-change" }
  | { readonly kind: "gone" };

/** A base file system as it would be after some changes, made in order. The base is never touched. */
export class OverlayFileSystem implements FileSystem {
  readonly paths: PlatformPath;
  /** Whether every change only rewrites a file, so that all folders are as the base has them. */
  private readonly keepsLayout: boolean;
  private readonly newestFirst: readonly FileChange[];
  private readonly origins = new Map<string, Origin>();
  private readonly listings = new Map<string, ReadonlyMap<string, EntryKind> | undefined>();

  constructor(
    private readonly base: FileSystem,
    changes: readonly FileChange[],
  ) {
    this.paths = base.paths;
    this.newestFirst = changes.map((change) => this.withRealPaths(change)).reverse();
    this.keepsLayout = changes.every((change) => change.kind === "write" && base.kind(change.path) === "file");
  }

  /** Whether the path leads to the very file that it does in the base. */
  isUntouched(path: string): boolean {
    const origin = this.originOf(path);
    return origin.kind === "base" && origin.path === path;
  }

  list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    if (this.keepsLayout && this.base.kind(folder) === "folder") return this.base.list(folder);
    return remember(this.listings, folder, () => {
      const origin = this.originOf(folder);
      if (origin.kind === "gone" || origin.kind === "written") return undefined;
      const names = this.possibleNames(this.base.realPath(folder));
      if (origin.kind === "base" && !this.base.list(origin.path)) return undefined;
      const entries = new Map<string, EntryKind>();
      for (const name of [...names].sort()) {
        const kind = this.kind(this.paths.join(folder, name));
        if (kind) entries.set(name, kind);
      }
      return entries;
    });
  }

  kind(path: string): EntryKind | undefined {
    if (this.keepsLayout && this.base.kind(path) === "folder") return "folder";
    const origin = this.originOf(path);
    switch (origin.kind) {
      case "base":
        return this.base.kind(origin.path);
      case "written":
        return "file";
      case "parent-of-change":
        return "folder";
      case "gone":
        return undefined;
    }
  }

  read(path: string): ReadResult {
    const origin = this.originOf(path);
    if (origin.kind === "base") return this.base.read(origin.path);
    if (origin.kind === "written") return { ok: true, bytes: origin.bytes };
    return origin.kind === "gone" ? MISSING : NOT_A_FILE;
  }

  holds(path: string, text: string): boolean {
    const origin = this.originOf(path);
    if (origin.kind === "base") return this.base.holds(origin.path, text);
    return origin.kind === "written" && origin.bytes.includes(text);
  }

  size(path: string): number | undefined {
    const origin = this.originOf(path);
    if (origin.kind === "base") return this.base.size(origin.path);
    return origin.kind === "written" ? origin.bytes.length : undefined;
  }

  realPath(path: string): string {
    return this.base.realPath(path);
  }

  archiveOf(path: string): string | undefined {
    const origin = this.originOf(path);
    if (origin.kind !== "base") return undefined;
    const archive = this.base.archiveOf(origin.path);
    return archive && this.paths.resolve(path, this.paths.relative(origin.path, archive));
  }

  isListedInArchive(folder: string): boolean {
    const origin = this.originOf(folder);
    return origin.kind === "base" && this.base.isListedInArchive(origin.path);
  }

  private originOf(path: string): Origin {
    return remember(this.origins, path, () => {
      const entry = this.entryPath(path);
      const origin = this.undoChanges(entry);
      if (origin.kind !== "base") return origin;
      // A link shows what happened to its target.
      const target = this.base.realPath(entry);
      const shown = target === entry ? origin : this.undoChanges(target);
      return shown.kind === "base" && shown.path === target ? origin : shown;
    });
  }

  private undoChanges(start: string): Origin {
    let path = start;
    for (const change of this.newestFirst) {
      if (change.kind === "write" && change.path === path) return { kind: "written", bytes: change.bytes };
      if (this.nameBelow(path, createdBy(change)) !== undefined) return { kind: "parent-of-change" };
      if (change.kind === "rename" && this.covers(change.to, path)) path = change.from + path.slice(change.to.length);
      else if (this.covers(removedBy(change), path)) return { kind: "gone" };
    }
    return { kind: "base", path };
  }

  /** Every name that the folder has had at some point. */
  private possibleNames(start: string): Set<string> {
    const names = new Set<string>();
    let folder = start;
    for (const change of this.newestFirst) {
      const name = this.nameBelow(folder, createdBy(change));
      if (name !== undefined) names.add(name);
      if (change.kind === "rename" && this.covers(change.to, folder)) {
        folder = change.from + folder.slice(change.to.length);
      }
    }
    for (const name of this.base.list(folder)?.keys() ?? []) names.add(name);
    return names;
  }

  private covers(folder: string | undefined, path: string): boolean {
    return folder !== undefined && (path === folder || this.nameBelow(folder, path) !== undefined);
  }

  /** The entry of `folder` that leads to `path`. */
  private nameBelow(folder: string, path: string | undefined): string | undefined {
    const { sep } = this.paths;
    const prefix = folder.endsWith(sep) ? folder : folder + sep;
    return path?.startsWith(prefix) ? path.slice(prefix.length).split(sep)[0] : undefined;
  }

  /** One spelling for a folder's entry, whichever links lead to that folder. */
  private entryPath(path: string): string {
    return this.paths.join(this.base.realPath(this.paths.dirname(path)), this.paths.basename(path));
  }

  private withRealPaths(change: FileChange): FileChange {
    switch (change.kind) {
      case "write":
        return { ...change, path: this.base.realPath(change.path) };
      case "remove":
        return { ...change, path: this.entryPath(change.path) };
      case "rename":
        return { ...change, from: this.entryPath(change.from), to: this.entryPath(change.to) };
    }
  }
}

function createdBy(change: FileChange): string | undefined {
  if (change.kind === "remove") return undefined;
  return change.kind === "write" ? change.path : change.to;
}

function removedBy(change: FileChange): string | undefined {
  if (change.kind === "write") return undefined;
  return change.kind === "remove" ? change.path : change.from;
}
