import type { ReadResult } from "./file-system.js";
import { describeLimit } from "./limits.js";

export const MISSING: ReadResult = { ok: false, problem: "missing", detail: "no such file" };
export const NOT_A_FILE: ReadResult = { ok: false, problem: "not-a-file", detail: "not a regular file" };

export function tooLarge(limit: number): ReadResult {
  return { ok: false, problem: "too-large", detail: `larger than the limit of ${describeLimit(limit)}` };
}

export function isIn(result: ReadResult, text: string): boolean {
  return result.ok && result.bytes.includes(text);
}
