export const enum Char {
  Tab = 9,
  LineFeed = 10,
  FormFeed = 12,
  Return = 13,
  Space = 32,
  DoubleQuote = 34,
  Hash = 35,
  Quote = 39,
  OpenParen = 40,
  CloseParen = 41,
  Minus = 45,
  Dot = 46,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Less = 60,
  Equals = 61,
  Greater = 62,
  UpperN = 78,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Underscore = 95,
  E = 101,
  F = 102,
  G = 103,
  I = 105,
  J = 106,
  L = 108,
  M = 109,
  P = 112,
  R = 114,
  T = 116,
  OpenBrace = 123,
  CloseBrace = 125,
  FirstNonAscii = 128,
}

/** Right for letters only. */
export function toLowerCase(byte: number): number {
  return byte | 0x20;
}

/** A look-up table with 1 for each of the characters. */
export function characterSet(characters: string): Uint8Array {
  const table = new Uint8Array(256);
  for (let index = 0; index < characters.length; index++) table[characters.charCodeAt(index)] = 1;
  return table;
}

/** Every byte of a non-ASCII character counts, and is checked once the name is decoded. */
export const NAME_BYTES = characterSet("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_").fill(
  1,
  Char.FirstNonAscii,
);

export function isNameByte(byte: number | undefined): boolean {
  return byte !== undefined && NAME_BYTES[byte] === 1;
}

export function isDigit(byte: number): boolean {
  return byte >= Char.Zero && byte <= Char.Nine;
}

export function isQuote(byte: number): boolean {
  return byte === Char.Quote || byte === Char.DoubleQuote;
}

/** A carriage return only ever stands before a line feed in `Source.bytes`, so it counts as a blank. */
export function isBlank(byte: number): boolean {
  return byte === Char.Space || byte === Char.Tab || byte === Char.Return || byte === Char.FormFeed;
}

export function isAsciiBetween(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((bytes[at] as number) >= Char.FirstNonAscii) return false;
  return true;
}

export function endOfLine(bytes: Uint8Array, from: number): number {
  let at = from;
  while (bytes[at] !== Char.LineFeed) at++;
  return at;
}

/** The offset after the character that the backslash at `at` escapes, a CRLF being one character. */
export function afterEscape(bytes: Uint8Array, at: number): number {
  return bytes[at + 1] === Char.Return ? at + 3 : at + 2;
}

export function nextTabStop(column: number): number {
  return (column | 7) + 1;
}

export function normalizeName(name: string): string {
  return /[^\0-\x7f]/.test(name) ? name.normalize("NFKC") : name;
}
