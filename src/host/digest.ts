import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

export const DIGEST_BYTES = 20;

export function digest(...parts: readonly (string | Uint8Array)[]): Buffer {
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest().subarray(0, DIGEST_BYTES);
}
