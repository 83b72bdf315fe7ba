/**
 * The process's standard streams. Writing is synchronous, so exiting loses nothing, and a progress line shows while a
 * long computation holds the event loop. No signal handler is set, so Ctrl-C ends pyimport at once.
 */
import { attempt, codeOf, messageOf } from "../host/attempt.js";
import { journal } from "../host/journal.js";
import type { Variables } from "../host/surroundings.js";
import { UserError } from "../host/user-error.js";
import { COLOURED, escapeForTerminal, fitted, PLAIN, type Style } from "../report/terminal.js";
import { isTerminal, STDERR, STDOUT, terminalWidth, write } from "./streams.js";

const CLEAR_LINE = "\r\x1b[K";

let isProgressShown = false;

/** Writes a report to stdout, as it is. A reader that has gone, such as `head`, is no error. */
export function print(text: string): void {
  clearProgress();
  journal.print(STDOUT, text);
  try {
    write(STDOUT, text);
  } catch (error) {
    if (codeOf(error) !== "EPIPE") throw new UserError(`cannot write the report: ${messageOf(error)}`);
  }
}

/** Writes plain text to stderr, with any control character but the line end escaped. */
export function complain(text: string): void {
  clearProgress();
  const escaped = text.split("\n").map(escapeForTerminal).join("\n");
  journal.print(STDERR, escaped);
  attempt(() => write(STDERR, escaped));
}

/** Replaces the progress line, where stderr is a terminal. The next `print` or `complain` clears it. */
export function showProgress(line: string): void {
  if (!isTerminal(STDERR) || process.env.TERM === "dumb") return;
  isProgressShown = true;
  const width = (process.stderr.columns || 80) - 1;
  attempt(() => write(STDERR, CLEAR_LINE + escapeForTerminal(line).slice(0, width)));
}

function clearProgress(): void {
  if (isProgressShown) attempt(() => write(STDERR, CLEAR_LINE));
  isProgressShown = false;
}

/** The colours and the width for what goes to stdout. */
export function outputStyle(): Style {
  const width = terminalWidth();
  return fitted(wantsColour(process.env, width !== undefined) ? COLOURED : PLAIN, width || undefined);
}

export function wantsColour(env: Variables, isOnTerminal: boolean): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return env.FORCE_COLOR !== "0" && env.FORCE_COLOR !== "false";
  return isOnTerminal && env.TERM !== "dumb";
}

export function workingFolder(): string {
  const folder = attempt(() => process.cwd());
  if (folder === undefined) throw new UserError("the working folder no longer exists", ["help: cd to one that does"]);
  return folder;
}
