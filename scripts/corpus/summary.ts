/** The tables, and the targets that decide the exit code. */
import type { ImportResult, ImportVerdict } from "./imports.js";
import { MISTAKE_KINDS } from "./mistakes.js";
import type { MistakeResult } from "./planting.js";

export interface Target {
  readonly text: string;
  readonly isMet: boolean;
}

function having<Result extends { readonly verdict: string }>(
  results: readonly Result[],
  verdict: Result["verdict"],
): number {
  return results.filter((result) => result.verdict === verdict).length;
}

function share(part: number, whole: number): string {
  return `${part} of ${whole}${whole === 0 ? "" : ` (${((100 * part) / whole).toFixed(1)}%)`}`;
}

function importFailures(results: readonly ImportResult[]): ImportResult[] {
  return results.filter(({ truth }) => truth === "import-failure");
}

export function importRow(results: readonly ImportResult[]): Record<string, number> {
  const faults: ImportVerdict[] = [
    "no message",
    "missed",
    "other exception",
    "false error",
    "false missing name",
    "unknown",
  ];
  return {
    modules: results.length,
    "import failures": importFailures(results).length,
    exact: having(importFailures(results), "right"),
    ...Object.fromEntries(faults.map((verdict) => [verdict, having(results, verdict)])),
  };
}

export function mistakeRows(results: readonly MistakeResult[]): Record<string, Record<string, number>> {
  const row = (some: readonly MistakeResult[]): Record<string, number> => ({
    planted: some.length,
    "break the import": some.filter(({ breaksTheImport }) => breaksTheImport).length,
    right: having(some, "right"),
    "false error": having(some, "false error"),
  });
  const rows = MISTAKE_KINDS.map((kind) => [kind, row(results.filter((result) => result.kind === kind))]);
  return { ...Object.fromEntries(rows), all: row(results) };
}

export function importTargets(results: readonly ImportResult[]): Target[] {
  const falseErrors = having(results, "false error") + having(results, "false missing name");
  const failures = importFailures(results);
  const exact = having(failures, "right");
  const predicted = exact + having(failures, "no message");
  const unknown = having(results, "unknown");
  return [
    { text: `false errors: ${falseErrors}, target 0`, isMet: falseErrors === 0 },
    {
      text: `import failures predicted: ${share(predicted, failures.length)}, target 98%; word for word: ${exact}`,
      isMet: predicted >= 0.98 * failures.length,
    },
    { text: `unknown: ${share(unknown, results.length)}, target under 1%`, isMet: unknown < 0.01 * results.length },
  ];
}

export function mistakeTarget(results: readonly MistakeResult[]): Target {
  const right = having(results, "right");
  return {
    text: `planted mistakes predicted exactly: ${share(right, results.length)}, target 95%`,
    isMet: right >= 0.95 * results.length,
  };
}
