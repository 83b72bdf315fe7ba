import { posix, win32, type PlatformPath } from "node:path";
import { ArchiveFileSystem, type PlainFiles } from "./archive-file-system.js";
import type { EntryKind, ReadResult } from "./file-system.js";
import { MAX_ARCHIVE_BYTES } from "./limits.js";
import { ancestorsOf, followLinks } from "./paths.js";
import { isIn, MISSING, NOT_A_FILE, tooLarge } from "./read-results.js";

/** By absolute path. A path that ends in a separator is an empty folder. */
export type MemoryFiles = Readonly<Record<string, string | Uint8Array | { readonly linkTo: string }>>;

export interface MemoryOptions {
  /** Default: `posix`. */
  readonly style?: "posix" | "win32";
  /** Default: as the style's usual file system. */
  readonly isCaseInsensitive?: boolean;
}

type Entry =
  | { readonly kind: "file"; readonly bytes: Buffer }
  | { readonly kind: "folder"; readonly names: Set<string> }
  | { readonly kind: "link"; readonly target: string };

/** Files that exist only in memory, laid out as on any platform. */
export class MemoryFileSystem extends ArchiveFileSystem {
  constructor(files: MemoryFiles, { style = "posix", isCaseInsensitive = style === "win32" }: MemoryOptions = {}) {
    const fold = (path: string): string => (isCaseInsensitive ? path.toLowerCase() : path);
    super(new MemoryTree(files, style === "win32" ? win32 : posix, fold));
  }
}

class MemoryTree implements PlainFiles {
  private readonly entries = new Map<string, Entry>();

  constructor(
    files: MemoryFiles,
    readonly paths: PlatformPath,
    private readonly fold: (path: string) => string,
  ) {
    for (const [path, content] of Object.entries(files)) {
      this.add(paths.resolve(path), paths.normalize(path).endsWith(paths.sep) ? emptyFolder() : entryOf(content));
    }
  }

  list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    const entry = this.follow(folder);
    if (entry?.kind !== "folder") return undefined;
    const names = [...entry.names].sort();
    return new Map(names.map((name) => [name, this.kind(this.paths.join(folder, name)) ?? "other"]));
  }

  kind(path: string): EntryKind | undefined {
    const entry = this.follow(path);
    if (entry) return entry.kind === "link" ? "other" : entry.kind;
    const unfollowed = this.paths.join(this.realPath(this.paths.dirname(path)), this.paths.basename(path));
    return this.entries.has(this.fold(unfollowed)) ? "other" : undefined;
  }

  read(path: string, maxBytes: number): ReadResult {
    const entry = this.follow(path);
    if (entry?.kind !== "file") return this.kind(path) ? NOT_A_FILE : MISSING;
    return entry.bytes.length > maxBytes ? tooLarge(maxBytes) : { ok: true, bytes: entry.bytes };
  }

  holds(path: string, text: string): boolean {
    return isIn(this.read(path, MAX_ARCHIVE_BYTES), text);
  }

  size(path: string): number | undefined {
    const entry = this.follow(path);
    return entry?.kind === "file" ? entry.bytes.length : undefined;
  }

  realPath(path: string): string {
    return followLinks(this.paths, path, (link) => {
      const entry = this.entries.get(this.fold(link));
      return entry?.kind === "link" ? entry.target : undefined;
    });
  }

  private follow(path: string): Entry | undefined {
    return this.entries.get(this.fold(this.realPath(path)));
  }

  private add(path: string, entry: Entry): void {
    let parent: Entry | undefined;
    for (const step of ancestorsOf(this.paths, path).reverse()) {
      const known = this.entries.get(this.fold(step));
      if (!known && parent?.kind === "folder") parent.names.add(this.paths.basename(step));
      parent = known ?? (step === path ? entry : emptyFolder());
      this.entries.set(this.fold(step), parent);
    }
  }
}

function emptyFolder(): Entry {
  return { kind: "folder", names: new Set() };
}

function entryOf(content: MemoryFiles[string]): Entry {
  if (typeof content === "object" && "linkTo" in content) return { kind: "link", target: content.linkTo };
  return { kind: "file", bytes: Buffer.from(content) };
}
