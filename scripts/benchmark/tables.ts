/** The results as Markdown, in the form that docs/speed.md has them. */
import type { Target } from "./contests.js";
import type { Result } from "./timing.js";

export function resultTable(results: ReadonlyMap<string, Result>): string {
  const rows = [...results].map(([name, { seconds, cpuSeconds, megabytes, runs, hasTimedOut }]) => [
    name,
    `${hasTimedOut ? "stopped at " : ""}${seconds.toPrecision(3)}`,
    cpuSeconds.toPrecision(3),
    megabytes.toFixed(0),
    String(runs),
  ]);
  return table(["Run", "Wall, s", "CPU, s", "Peak MB", "Runs"], rows);
}

export function ratioTable(targets: readonly Target[], results: ReadonlyMap<string, Result>): string {
  const rows = targets.flatMap(({ entrant, against, atMost }) => {
    const [ours, theirs] = [results.get(entrant), results.get(against)];
    if (!ours || !theirs) return [];
    const ratio = ours.seconds / theirs.seconds;
    const goal = atMost === undefined ? "" : `${formatRatio(atMost)}, ${ratio <= atMost ? "met" : "missed"}`;
    return [[entrant, against, formatRatio(ratio), formatRatio(ours.megabytes / theirs.megabytes), goal]];
  });
  return table(["Run", "Against", "Wall ratio", "Memory ratio", "Wall goal"], rows);
}

function formatRatio(ratio: number): string {
  return ratio < 0.1 ? `1/${(1 / ratio).toFixed(0)}` : ratio.toFixed(2);
}

function table(header: readonly string[], rows: readonly string[][]): string {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`);
  return rows.length > 0 ? lines.join("") : "";
}
