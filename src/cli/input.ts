import { readSync } from "node:fs";
import { codeOf, messageOf } from "../host/attempt.js";
import { journal } from "../host/journal.js";
import { describeLimit, MAX_FILE_BYTES } from "../host/limits.js";
import { UserError } from "../host/user-error.js";
import { STDIN, whenReady } from "./streams.js";

const CHUNK_BYTES = 64 * 1024;

let received: Buffer | undefined;

/** All of standard input, however often it is asked for. */
export function readStandardInput(): Buffer {
  journal.spoil();
  return (received ??= readToEnd());
}

/** What has been read already, which a second attempt at the command can't read again. */
export function receivedInput(): Buffer | undefined {
  return received;
}

export function restoreInput(bytes: Uint8Array | undefined): void {
  received = bytes && Buffer.from(bytes);
}

function readToEnd(): Buffer {
  const chunks: Buffer[] = [];
  let total = 0;
  for (let chunk = readChunk(); chunk.length > 0; chunk = readChunk()) {
    chunks.push(chunk);
    total += chunk.length;
    if (total > MAX_FILE_BYTES) throw new UserError(`the input is over the limit of ${describeLimit(MAX_FILE_BYTES)}`);
  }
  return Buffer.concat(chunks);
}

function readChunk(): Buffer {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  try {
    const count = whenReady(() => readSync(STDIN, chunk));
    return Buffer.from(chunk.subarray(0, count));
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (codeOf(error) === "EOF") return Buffer.alloc(0);
    throw new UserError(`cannot read standard input: ${messageOf(error)}`);
  }
}
