const MEGABYTE = 1024 * 1024;

/** The largest file, or member of an archive, that is read. */
export const MAX_FILE_BYTES = 64 * MEGABYTE;
export const MAX_ARCHIVE_BYTES = 256 * MEGABYTE;
/** How much of one archive is unpacked in all. */
export const MAX_UNPACKED_BYTES = 256 * MEGABYTE;
/** The largest source that the interpreter is asked to compile, which takes it a hundred times as much memory. */
export const MAX_COMPILED_BYTES = 4 * MEGABYTE;
/** How long an interpreter gets to answer one question. */
export const INTERPRETER_TIMEOUT_MS = 8000;

export function describeLimit(bytes: number): string {
  return `${bytes / MEGABYTE} MB`;
}
