import { CommanderError } from "commander";
import { messageOf } from "../host/attempt.js";
import { UserError } from "../host/user-error.js";
import { complain } from "./output.js";
import { runProgram } from "./program.js";

const COULD_NOT_RUN = 2;

/** Runs a command line to its exit code, and never throws. All output is written by the time it returns. */
export async function main(words: readonly string[]): Promise<number> {
  try {
    return await runProgram(words);
  } catch (error) {
    // commander has already printed its help, version or complaint.
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : COULD_NOT_RUN;
    complain(error instanceof UserError ? `error: ${error.message}\n` : describeBug(error));
    return COULD_NOT_RUN;
  }
}

function describeBug(error: unknown): string {
  const stack = process.env.PYIMPORT_DEBUG && error instanceof Error ? error.stack : undefined;
  const detail = stack ?? "  help: this is a bug in pyimport; set PYIMPORT_DEBUG=1 to get the details for a report";
  return `error: pyimport stopped unexpectedly: ${messageOf(error)}\n${detail}\n`;
}
