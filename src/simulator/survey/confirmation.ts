/** Settles by real replays what depends on the order of imports. */
import { replayReached } from "../replay.js";
import type { Outcome } from "../run.js";
import type { World } from "../world.js";
import { type Need, Orders, type Suspicion } from "./orders.js";
import type { Draft } from "./session.js";

/** A read that this many launches get away with is taken to be harmless. */
const MOST_ACQUITTALS = 2;

/** The launches that worked in a shared machine and fail in a fresh one. */
export function findOrderFailures(world: World, drafts: readonly Draft[]): Map<Draft, Outcome> {
  const orders = new Orders(drafts.flatMap(({ loaded }) => loaded));
  const suspects = drafts.flatMap((draft) => {
    const suspicions = draft.outcome.status === "ok" && draft.main !== null ? orders.suspicionsOf(draft.main) : [];
    return suspicions[0] === undefined ? [] : [{ draft, suspicions, depth: suspicions[0].depth }];
  });
  const convictions = new Map<Need, Outcome>();
  const acquittals = new Map<Need, number>();
  const isOpen = ({ need }: Suspicion): boolean => (acquittals.get(need) ?? 0) < MOST_ACQUITTALS;
  const failures = new Map<Draft, Outcome>();
  // The shortest way to a failure is the cheapest to replay, and the clearest to read.
  for (const { draft, suspicions } of suspects.sort((first, second) => first.depth - second.depth)) {
    const first = suspicions.find(isOpen);
    if (first === undefined) continue;
    const outcome = convictions.get(first.need) ?? replayReached(world, draft.launch).outcome;
    if (outcome.status === "error") {
      convictions.set(first.need, outcome);
      failures.set(draft, outcome);
    } else for (const { need } of suspicions) acquittals.set(need, (acquittals.get(need) ?? 0) + 1);
  }
  return failures;
}
