import { Char, isDigit, NAME_BYTES } from "./characters.js";

const NUMBER = /0[xX][\da-fA-F_]*[lL]?|0[oObB][\d_]*[lL]?|[\d_]*(?:[lL]|(?:\.[\d_]*)?(?:[eE][-+]?\d[\d_]*)?[jJ]?)/y;

/** Takes in whatever looks like a number in Python 2 or 3. The parser judges the spelling. */
export function numberEnd(bytes: Uint8Array, raw: string, start: number): number {
  let at = start;
  while (isDigit(bytes[at] as number)) at++;
  if (bytes[at] === Char.Dot)
    do at++;
    while (isDigit(bytes[at] as number));
  if (NAME_BYTES[bytes[at] as number] === 0) return at;
  NUMBER.lastIndex = start;
  NUMBER.test(raw);
  return NUMBER.lastIndex;
}
