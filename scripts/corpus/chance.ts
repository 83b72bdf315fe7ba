import { createHash } from "node:crypto";

/** Seeded choices. Each depends on its own question alone, so leaving a package out changes nothing for the others. */
export class Chance {
  constructor(private readonly seed: string) {}

  about(topic: string): Chance {
    return new Chance(`${this.seed}/${topic}`);
  }

  sample(items: readonly string[], count: number): string[] {
    const rank = (item: string): string => createHash("sha256").update(`${this.seed}/${item}`).digest("hex");
    const ranked = items.map((item) => ({ item, rank: rank(item) })).sort((a, b) => a.rank.localeCompare(b.rank));
    return ranked.slice(0, count).map(({ item }) => item);
  }

  pick(items: readonly string[]): string | undefined {
    return this.sample(items, 1)[0];
  }
}
