import type { ImportLine, Inspection } from "../../graph/inspect/index.js";
import type { Explanation } from "../../rules/explanation.js";

/** A finished `inspect`, ready for any format. */
export interface InspectReport {
  readonly inspection: Inspection;
  /** Its diagnostics say why the import fails, if it does. */
  readonly explanation: Explanation;
  /** Set under `--import-all`. */
  readonly lines: readonly ImportLine[] | undefined;
  /** Whether long lists are given whole. */
  readonly isWhole: boolean;
}
