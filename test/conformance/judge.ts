import type { Case } from "./case-format.js";
import { faultsOf } from "./compare.js";
import { observe, truthWord } from "./cpython.js";
import { explain } from "./explain.js";
import type { Sandbox } from "./sandbox.js";

export interface Verdict {
  /** What CPython did, as a `truth` header spells it. */
  readonly truth: string;
  /** Empty where pyimport predicted it. */
  readonly faults: readonly string[];
}

/** Runs a case under CPython and under pyimport, and holds the one against the other. */
export async function judge(sandbox: Sandbox, testCase: Case): Promise<Verdict> {
  // pyimport goes first, since a case may write files when it really runs.
  const command = sandbox.layOut(testCase);
  const report = await explain(command);
  const truth = observe(sandbox, command);
  const faults = faultsOf(testCase, truth, report, (path) => sandbox.ownFile(path, command.cwd));
  return { truth: truthWord(truth), faults: faults.map((fault) => fault.replaceAll(`${sandbox.base}/`, "")) };
}
