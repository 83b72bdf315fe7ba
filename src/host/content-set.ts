import type { Cache } from "./cache.js";
import { digest, DIGEST_BYTES } from "./digest.js";

const MOST_MEMBERS = 50_000;

/** File contents that are known to have some quality, kept as digests in one entry of the cache. */
export class ContentSet {
  private readonly members = new Set<string>();
  private hasGrown = false;

  /** `key` names the quality, and all that it depends on besides the contents. */
  constructor(
    private readonly cache: Cache,
    private readonly key: string,
  ) {
    const saved = cache.get(key) ?? Buffer.alloc(0);
    for (let at = 0; at < saved.length; at += DIGEST_BYTES)
      this.members.add(saved.toString("latin1", at, at + DIGEST_BYTES));
  }

  /** Asks `test` only about contents that have not passed it before. */
  admits(contents: Uint8Array, test: () => boolean): boolean {
    const member = digest(contents).toString("latin1");
    if (this.members.has(member)) return true;
    if (!test()) return false;
    this.members.add(member);
    return (this.hasGrown = true);
  }

  /** Keeps the latest. */
  save(): void {
    if (this.hasGrown) this.cache.put(this.key, Buffer.from([...this.members].slice(-MOST_MEMBERS).join(""), "latin1"));
  }
}
