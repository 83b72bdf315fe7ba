import type { Interpreter } from "../../host/interpreter.js";
import type { Diagnostic, Severity } from "../../rules/diagnostic.js";

/** A finished `check`, ready for any format. */
export interface CheckReport {
  readonly interpreter: Pick<Interpreter, "version" | "executable" | "label" | "platform">;
  readonly cwd: string;
  /** The top of the checkout, or else `cwd`. CI services look for files from there. */
  readonly repository: string;
  /** In the order in which they are shown. */
  readonly diagnostics: readonly Diagnostic[];
  /** How many were checked. */
  readonly files: number;
  readonly strict: boolean;
  /** Set where a baseline is in use: the findings that it holds, and its entries that no longer occur. */
  readonly baseline?: { readonly known: number; readonly stale: number };
}

export function countBySeverity({ diagnostics }: CheckReport): Record<Severity, number> {
  const counts = { error: 0, warning: 0, info: 0 };
  for (const { severity } of diagnostics) counts[severity]++;
  return counts;
}
