import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { writeAtomically } from "./atomic-write.js";
import { attempt } from "./attempt.js";
import { digest, DIGEST_BYTES } from "./digest.js";
import { isInCheckout, type Checkout } from "./project-root.js";
import { homeFolder, type Variables } from "./surroundings.js";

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
/** Also tells backup tools to skip the folder. */
const TAG_FILE = "CACHEDIR.TAG";
const TAG_TEXT = "Signature: 8a477f597d28d172789f06886806bc55\n";
const HOUR_MS = 3_600_000;
/** Entries, and the drafts of them that a killed run left behind. Nothing else in the folder is ever removed. */
const OWN_FILE = /^([0-9a-f]{40}|\.pyimport-.*\.tmp)$/;

/** The user's cache, unless it lies where the checkout or another user could have planted entries. */
export function openCache(checkout: Checkout): Cache {
  const folder = cacheFolder(checkout.env);
  return isAbsolute(folder) && !isInCheckout(checkout, folder) ? new FolderCache(folder) : NO_CACHE;
}

function cacheFolder(env: Variables): string {
  if (env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME)) return join(env.XDG_CACHE_HOME, "pyimport");
  const home = homeFolder(env);
  if (process.platform === "win32")
    return join(env.LOCALAPPDATA ?? join(home, "AppData", "Local"), "pyimport", "Cache");
  return join(home, process.platform === "darwin" ? "Library/Caches" : ".cache", "pyimport");
}

/**
 * One file an entry, headed by a digest of its key and value. The least recently used go first.
 * Each digest is salted with the time at which the folder's tag file was made. Only the kernel sets that, so entries
 * that were copied, cloned or unpacked into the folder are never believed.
 */
export class FolderCache implements Cache {
  private salt: string | undefined;

  constructor(
    private readonly folder: string,
    private readonly bounds: CacheBounds = DEFAULT_BOUNDS,
  ) {}

  get(key: string): Buffer | undefined {
    return attempt(() => {
      const name = this.nameFor(key);
      const file = join(this.folder, name);
      const stats = lstatSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile()) return undefined;
      const entry = readFileSync(file);
      const value = entry.subarray(DIGEST_BYTES);
      if (!digest(name, value).equals(entry.subarray(0, DIGEST_BYTES))) return undefined;
      if (Date.now() - stats.mtimeMs > HOUR_MS) attempt(() => utimesSync(file, new Date(), new Date()));
      return value;
    });
  }

  put(key: string, value: string | Uint8Array): void {
    const bytes = typeof value === "string" ? Buffer.from(value) : value;
    if (bytes.length > this.bounds.bytes) return;
    attempt(() => {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      attempt(() => writeFileSync(join(this.folder, TAG_FILE), TAG_TEXT, { flag: "wx" }));
      const name = this.nameFor(key);
      writeAtomically(join(this.folder, name), Buffer.concat([digest(name, bytes), bytes]));
      this.evict();
    });
  }

  /** Throws where the folder is absent, or open to other users. */
  private nameFor(key: string): string {
    if (this.salt === undefined) {
      const { uid, mode } = statSync(this.folder);
      const tag = lstatSync(join(this.folder, TAG_FILE), { bigint: true });
      const isPrivate = !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);
      if (!isPrivate) throw new Error(`others can write to ${this.folder}`);
      this.salt = `${tag.ino}:${tag.ctimeNs}`;
    }
    return digest(this.salt, key).toString("hex");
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
