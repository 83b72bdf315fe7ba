/** Synchronous access to the standard streams, with nothing imported that start-up would wait for. */
import { fstatSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { attempt, codeOf } from "../host/attempt.js";

const require = createRequire(import.meta.url);

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;
const PIPE_WAIT_MS = 2;

export function isTerminal(descriptor: number): boolean {
  const stats = attempt(() => fstatSync(descriptor));
  if (stats && (stats.isFile() || stats.isFIFO() || stats.isSocket())) return false;
  return (require("node:tty") as typeof import("node:tty")).isatty(descriptor);
}

/** The width of the terminal that stdout is; undefined for a pipe or a file, and 0 where the terminal doesn't say. */
export function terminalWidth(): number | undefined {
  return isTerminal(STDOUT) ? (process.stdout.columns ?? 0) : undefined;
}

export function write(descriptor: number, text: string): void {
  // A Windows console takes neither UTF-8 nor escape codes as raw bytes.
  if (process.platform === "win32" && isTerminal(descriptor)) {
    (descriptor === STDOUT ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    written += whenReady(() => writeSync(descriptor, bytes, written));
  }
}

/** A pipe that we inherit may be set not to block. */
export function whenReady<T>(transfer: () => T): T {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_WAIT_MS);
    }
  }
}
