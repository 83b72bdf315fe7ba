import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import type { FunctionValue } from "../values/values.js";
import { hasImport, touchesImportState } from "./function-facts.js";

const MOST_RECURSION = 3;
/** In bytes. */
const SMALL_HELPER = 1200;

/** How many steps a call may spend on following others in turn; null where it is not followed at all. */
export function stepsToFollow(m: Machine, fn: FunctionValue): number | null {
  const { activity, steps } = m;
  if (activity.callDepth >= LIMITS.callDepth || fn.activeCalls >= MOST_RECURSION || steps > m.stepLimit) return null;
  const { module } = fn.definedIn;
  const left = activity.callDepth === 0 ? Infinity : activity.deadline - steps;
  if (left < -LIMITS.importantCallSteps) return null;

  if (module.owner === "stdlib" && !module.isMisled) {
    const isOwnHelper =
      module === activity.module &&
      fn.definedIn.kind === "module" &&
      fn.node.body.end - fn.node.body.start < SMALL_HELPER &&
      fn.wastedSteps < LIMITS.wastedSteps;
    return (isOwnHelper && left > 0) || (!m.isInBranch && (hasImport(fn) || touchesImportState(fn)))
      ? Math.min(left, LIMITS.libraryCallSteps)
      : null;
  }
  const isExhausted = fn.wastedSteps > LIMITS.projectCallSteps && m.isInBranch;
  if (module.owner === "project" && isRunByScript(m) && left > 0 && !isExhausted)
    return Math.min(left, LIMITS.scriptCallSteps);
  const isImportant =
    (touchesImportState(fn) || (hasImport(fn) && (!m.isInBranch || activity.guards.length > 0))) &&
    fn.wastedSteps < LIMITS.libraryCallSteps;
  if (activity.importance > 0 || isImportant) return Math.min(left, LIMITS.importantCallSteps);
  if (left <= 0 || fn.wastedSteps > LIMITS.wastedSteps) return null;
  if (module.owner === "project") return Math.min(left, LIMITS.projectCallSteps);
  return m.isInBranch ? null : Math.min(left, LIMITS.libraryCallSteps);
}

function isRunByScript({ activity }: Machine): boolean {
  return activity.module?.name === "__main__";
}
