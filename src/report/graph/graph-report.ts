import type { Graph } from "../../graph/model.js";
import type { Interpreter } from "../../host/interpreter.js";

/** A finished `graph`, ready for any format. */
export interface GraphReport {
  readonly graph: Graph;
  readonly interpreter: Pick<Interpreter, "version" | "executable" | "label" | "platform">;
  readonly cwd: string;
  /** Whether the user narrowed the graph, and so wants to see each import that is left. */
  readonly isNarrowed: boolean;
}
