import { fileURLToPath } from "node:url";
import { CommanderError } from "commander";
import { messageOf } from "../host/attempt.js";
import { journal } from "../host/journal.js";
import { UserError } from "../host/user-error.js";
import { receivedInput, restoreInput } from "./input.js";
import { complain } from "./output.js";
import { runProgram } from "./program.js";

export { looksTheSame } from "../syntax/glimpse.js";
export { journal };

const COULD_NOT_RUN = 2;
const DEEP_STACK_MB = 256;

interface Rerun {
  readonly bundle: string;
  readonly words: readonly string[];
  readonly input: Uint8Array | undefined;
}

/**
 * Runs a command line to its exit code, and never throws. All output is written by the time it returns.
 * The main thread's stack can't be enlarged, and a thread is slow to start, so only a command that runs out of stack
 * pays for one: it is run again there. Commands therefore print and write only after they have computed.
 */
export function main(words: readonly string[]): Promise<number> {
  return runProgram(words)
    .catch((error: unknown) => (isStackOverflow(error) ? rerunOnDeepStack(words) : Promise.reject(error)))
    .catch(reportFailure);
}

/** Where the thread with the deep stack starts: `rerunOnDeepStack` calls this by name. */
export async function rerun({ words, input }: Rerun): Promise<void> {
  restoreInput(input);
  process.exitCode = await runProgram(words).catch(reportFailure);
}

async function rerunOnDeepStack(words: readonly string[]): Promise<number> {
  journal.spoil();
  const { Worker } = await import("node:worker_threads");
  const workerData: Rerun = { bundle: fileURLToPath(import.meta.url), words, input: receivedInput() };
  const start = 'const { workerData } = require("node:worker_threads"); require(workerData.bundle).rerun(workerData);';
  const worker = new Worker(start, { eval: true, workerData, resourceLimits: { stackSizeMb: DEEP_STACK_MB } });
  return new Promise((resolve, reject) => worker.on("exit", resolve).on("error", reject));
}

function isStackOverflow(error: unknown): boolean {
  // A regular expression that is compiled with no stack left throws a SyntaxError.
  return error instanceof Error && /Maximum call stack size exceeded|: Stack overflow$/.test(error.message);
}

function reportFailure(error: unknown): number {
  // commander has already printed its help, version or complaint.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : COULD_NOT_RUN;
  complain(error instanceof UserError ? `error: ${error.message}\n` : describeBug(error));
  return COULD_NOT_RUN;
}

function describeBug(error: unknown): string {
  const stack = process.env.PYIMPORT_DEBUG && error instanceof Error ? error.stack : undefined;
  const detail = stack ?? "  help: this is a bug in pyimport; set PYIMPORT_DEBUG=1 to get the details for a report";
  return `error: pyimport stopped unexpectedly: ${messageOf(error)}\n${detail}\n`;
}
