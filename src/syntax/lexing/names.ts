/**
 * Names recur, so each is kept once. That saves memory, and a map finds a string sooner when it is the very key.
 * A name that lands on a taken slot replaces what was there.
 */
const SLOTS = 1 << 16;
const recent = new Array<string>(SLOTS).fill("");

/** `raw` holds the same text as `bytes`, which is ASCII between the offsets. */
export function sharedName(bytes: Uint8Array, raw: string, start: number, end: number): string {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + (bytes[at] as number)) | 0;
  const slot = (hash ^ (hash >>> 16)) & (SLOTS - 1);
  const known = recent[slot] as string;
  let isSame = known.length === end - start;
  for (let at = start; isSame && at < end; at++) isSame = known.charCodeAt(at - start) === bytes[at];
  return isSame ? known : (recent[slot] = raw.slice(start, end));
}
