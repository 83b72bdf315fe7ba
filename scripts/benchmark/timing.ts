import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Entrant } from "./contests.js";

export interface Measurement {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

/** Medians. */
export interface Result extends Measurement {
  readonly runs: number;
  readonly hasTimedOut: boolean;
}

export interface Rules {
  readonly python: string;
  readonly env: NodeJS.ProcessEnv;
  readonly rounds: number;
  readonly timeoutSeconds: number;
}

const MEASURE = fileURLToPath(new URL("measure.py", import.meta.url));
/** A run this long gains nothing from a warm-up, and is not worth repeating. */
const LONG_RUN_SECONDS = 15;

/** Runs the entrants in turn, round after round, so that a busy moment hits all alike. The first round warms up. */
export function race(entrants: readonly Entrant[], rules: Rules): Map<string, Result> {
  const samples = new Map(entrants.map((entrant): [Entrant, Measurement[]] => [entrant, []]));
  const isLong = (run: Measurement): boolean => run.seconds >= Math.min(LONG_RUN_SECONDS, rules.timeoutSeconds);
  for (let round = 0; round <= rules.rounds; round++) {
    for (const [entrant, runs] of samples) {
      if (runs.some(isLong)) continue;
      const run = measure(entrant, rules);
      if (round > 0 || isLong(run)) runs.push(run);
    }
  }
  return new Map([...samples].map(([{ name }, runs]) => [name, summarize(runs, rules)]));
}

function measure(entrant: Entrant, { python, env, timeoutSeconds }: Rules): Measurement {
  const command = entrant.command();
  const undo = entrant.prepare?.();
  const words = ["-I", "-S", MEASURE, String(timeoutSeconds), ...command];
  const { stdout, stderr } = spawnSync(python, words, { cwd: entrant.cwd, env, encoding: "utf8", maxBuffer: Infinity });
  undo?.();
  const run = stdout ? (JSON.parse(stdout) as Measurement & { exitCode: number }) : undefined;
  if (run && (entrant.exitCodes.includes(run.exitCode) || run.seconds >= timeoutSeconds)) return run;
  throw new Error(`${command.join(" ")} failed with exit code ${run?.exitCode}:\n${stderr.slice(-2000)}`);
}

function summarize(runs: readonly Measurement[], { timeoutSeconds }: Rules): Result {
  const medianOf = (field: keyof Measurement): number => median(runs.map((run) => run[field]));
  return {
    seconds: medianOf("seconds"),
    cpuSeconds: medianOf("cpuSeconds"),
    megabytes: medianOf("megabytes"),
    runs: runs.length,
    hasTimedOut: medianOf("seconds") >= timeoutSeconds,
  };
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}
