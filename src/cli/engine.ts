import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** V8 complains of a flag that it doesn't know, so these are set only for the Node that they were measured on. */
const TUNED_FOR = "v20.";
const FLAGS = [
  // Most of what is allocated lives to the end, so the young generation may as well be large at once.
  { name: "semi-space-growth-factor", usual: 2, tuned: 16 },
  // The evaluator's functions all call one another. Inlining them into each other takes longer than it saves.
  { name: "max-inlined-bytecode-size-cumulative", usual: 920, tuned: 200 },
  // Left alone, the heap may grow to four times what is alive.
  { name: "heap-growing-percent", usual: 0, tuned: 30 },
];

/** `tuned` suits V8 to a run of seconds. Compiled code fits only a process with the flags that it was saved under. */
export function setEngineFlags(state: "usual" | "tuned"): void {
  if (!process.version.startsWith(TUNED_FOR)) return;
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  setFlagsFromString(FLAGS.map((flag) => `--${flag.name}=${flag[state]}`).join(" "));
}
