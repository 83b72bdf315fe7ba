import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { writeAtomically } from "./atomic-write.js";
import { attempt } from "./attempt.js";
import { isInCheckout } from "./project-root.js";
import { homeFolder, type Surroundings, type Variables } from "./surroundings.js";

/** A store that may forget anything at any time, and never fails. A key must hold all that its value depends on. */
export interface Cache {
  get(key: string): Buffer | undefined;
  put(key: string, value: string | Uint8Array): void;
}

export interface CacheBounds {
  readonly bytes: number;
  readonly entries: number;
}

export const NO_CACHE: Cache = { get: () => undefined, put: () => undefined };

const DEFAULT_BOUNDS: CacheBounds = { bytes: 256 * 1024 * 1024, entries: 512 };
const DIGEST_BYTES = 20;
const HOUR_MS = 3_600_000;
/** Entries, and the drafts of them that a killed run left behind. Nothing else in the folder is ever removed. */
const OWN_FILE = /^([0-9a-f]{40}|\.pyimport-.*\.tmp)$/;

/** The user's cache, unless it lies where the checkout or another user could have planted entries. */
export function openCache(surroundings: Surroundings): Cache {
  const folder = cacheFolder(surroundings.env);
  return isAbsolute(folder) && !isInCheckout(surroundings, folder) ? new FolderCache(folder) : NO_CACHE;
}

export function cacheFolder(env: Variables): string {
  if (env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME)) return join(env.XDG_CACHE_HOME, "pyimport");
  const home = homeFolder(env);
  if (process.platform === "win32")
    return join(env.LOCALAPPDATA ?? join(home, "AppData", "Local"), "pyimport", "Cache");
  return join(home, process.platform === "darwin" ? "Library/Caches" : ".cache", "pyimport");
}

/** One file an entry, headed by a digest of its key and value. The least recently used go first. */
export class FolderCache implements Cache {
  constructor(
    private readonly folder: string,
    private readonly bounds: CacheBounds = DEFAULT_BOUNDS,
  ) {}

  get(key: string): Buffer | undefined {
    return attempt(() => {
      const file = this.fileFor(key);
      const stats = statSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile() || !this.isPrivate()) return undefined;
      const entry = readFileSync(file);
      const value = entry.subarray(DIGEST_BYTES);
      if (!digest(key, value).equals(entry.subarray(0, DIGEST_BYTES))) return undefined;
      if (Date.now() - stats.mtimeMs > HOUR_MS) attempt(() => utimesSync(file, new Date(), new Date()));
      return value;
    });
  }

  put(key: string, value: string | Uint8Array): void {
    attempt(() => {
      const bytes = typeof value === "string" ? Buffer.from(value) : value;
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      if (bytes.length > this.bounds.bytes || !this.isPrivate()) return;
      writeAtomically(this.fileFor(key), Buffer.concat([digest(key, bytes), bytes]));
      this.evict();
    });
  }

  private fileFor(key: string): string {
    return join(this.folder, digest(key, Buffer.alloc(0)).toString("hex"));
  }

  private isPrivate(): boolean {
    if (!process.getuid) return true;
    const { uid, mode } = statSync(this.folder);
    return uid === process.getuid() && (mode & 0o022) === 0;
  }

  private evict(): void {
    const files = readdirSync(this.folder)
      .filter((name) => OWN_FILE.test(name))
      .flatMap((name) => {
        const path = join(this.folder, name);
        const stats = statSync(path, { throwIfNoEntry: false });
        return stats ? [{ path, size: stats.size, usedAt: stats.mtimeMs }] : [];
      })
      .sort((a, b) => b.usedAt - a.usedAt);
    let total = 0;
    for (const [index, { path, size }] of files.entries()) {
      total += size;
      if (index >= this.bounds.entries || total > this.bounds.bytes) rmSync(path, { force: true });
    }
  }
}

function digest(key: string, value: Uint8Array): Buffer {
  return createHash("sha1").update(key).update(value).digest();
}

/** Text that changes whenever a file or folder does, for use in a key. */
export function stampOf(path: string): string {
  const stats = attempt(() => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeNs}:${stats.ctimeNs}` : "absent";
}
