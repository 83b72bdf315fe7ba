/** Environment variables that differ from one run to the next, such as the time of the commit that git tells a hook. */
import { journal } from "./journal.js";
import type { Variables } from "./surroundings.js";

/** pyimport has no use for any of these. Only the program that it replays may look at them. */
const PASSING = /^(GIT_.*|PRE_COMMIT.*|OLDPWD|SHLVL|_)$/;

export function isPassing(name: string): boolean {
  return PASSING.test(name);
}

export function describeVariables(env: Variables, which: "passing" | "lasting"): string {
  const entries = Object.entries(env).filter(([name]) => isPassing(name) === (which === "passing"));
  return JSON.stringify(entries.sort());
}

/** From now on the run depends on them. */
export function observePassingVariables(): void {
  if (journal.isKept) journal.observe("variables", "", describeVariables(process.env, "passing"));
}
