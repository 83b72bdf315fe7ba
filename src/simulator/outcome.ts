/** From how the launch ended to what we can vouch for. */
import type { Machine } from "./machine.js";
import { Raised } from "./raised.js";
import type { Doubt, Outcome } from "./run.js";

/** Runs `action` as the whole of a launch, and adds what only might have happened to the events. */
export function outcomeOf(m: Machine, action: () => void): Outcome {
  let ending: Raised | null = null;
  try {
    action();
  } catch (thrown) {
    if (thrown instanceof Raised) ending = thrown;
    else if (isStackOverflow(thrown)) m.isBroken = true;
    else throw thrown;
  }
  if (m.isBroken)
    return {
      status: "unknown",
      doubt: { kind: "limit", what: "code that is nested too deeply", site: null },
      failure: null,
    };
  reportPending(m, ending);
  const doubted = m.pending.find(
    ({ standing, doubt, isOnEveryPath }) => standing === "import" && doubt !== null && isOnEveryPath,
  );
  if (doubted?.doubt) return { status: "unknown", doubt: doubted.doubt, failure: doubted.failure };
  if (ending?.standing !== "import")
    return m.cutShort === null ? { status: "ok" } : { status: "unknown", doubt: m.cutShort, failure: null };
  const doubt = ending.doubt ?? m.derailment ?? earlierExit(m);
  return doubt === null
    ? { status: "error", failure: ending.failure }
    : { status: "unknown", doubt, failure: ending.failure };
}

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof RangeError && thrown.message.includes("call stack");
}

function reportPending(m: Machine, ending: Raised | null): void {
  const places = new Set<string>();
  for (const { standing, failure, doubt } of [...(ending === null ? [] : [ending]), ...m.pending]) {
    const place = `${failure.site?.file}:${failure.site?.start}:${failure.message}`;
    if (standing !== "import" || places.has(place)) continue;
    places.add(place);
    if (failure === ending?.failure) continue;
    m.events.push(
      doubt === null ? { kind: "possible-failure", failure, where: "branch" } : { kind: "doubt", doubt, failure },
    );
  }
}

function earlierExit(m: Machine): Doubt | null {
  const exit = m.pending.find(({ standing }) => standing === "exit");
  return exit === undefined ? null : { kind: "earlier-stop", what: "an earlier exit", site: exit.failure.site };
}
