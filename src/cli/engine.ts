import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** V8 complains of a flag that it doesn't know, so these are set only for the Node that they were measured on. */
const TUNED_FOR = "v20.";
const FLAGS = [
  // Most of what is allocated lives to the end, so the young generation may as well be large at once.
  "--semi-space-growth-factor=16",
  // The evaluator's functions all call one another. Inlining them into each other takes longer than it saves.
  "--max-inlined-bytecode-size-cumulative=200",
  // By default the heap may grow to four times what is alive.
  "--heap-growing-percent=60",
];

/** Suits V8 to a run of seconds. Code that is saved after this does not fit a process that has just started. */
export function tuneEngine(): void {
  if (!process.version.startsWith(TUNED_FOR)) return;
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString(FLAGS.join(" "));
}
