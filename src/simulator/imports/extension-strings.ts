/** Reads the string constants out of a compiled extension module, without loading it. */
import { inflateSync } from "node:zlib";

const MAX_TABLE_BYTES = 1 << 20;
const MAX_DECODING_ATTEMPTS = 2000;
const MAX_NAME_LENGTH = 120;
const DOTTED_NAME = /^\.*[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/;
/** Every module that Cython compiles holds these three strings, in this order, and each is 8 bytes long. */
const LANDMARKS = ["__main__", "__name__", "__test__"] as const;
const LANDMARK_LENGTH = 8;

export interface ExtensionStrings {
  /** C strings that look like a name or a dotted name. */
  readonly literals: ReadonlySet<string>;
  /** The same from Cython's table of Python strings. Empty for other code, and for Cython before 3.2. */
  readonly table: ReadonlySet<string>;
  readonly isCython: boolean;
  /** Whether Cython compiled it without knowing its package, as the name of its start-up code in tracebacks shows. */
  readonly isUnqualified: boolean;
}

export function readExtensionStrings(binary: Buffer): ExtensionStrings {
  const data = constantData(binary);
  const text = data.toString("latin1");
  const literals = new Set(text.match(/(?<=\0)[A-Za-z_][\w.]{1,119}(?=\0)/g));
  const isCython = literals.has("cython_runtime");
  const table = new Set(isCython && !literals.has("__test__") ? readCythonTable(data) : []);
  return { literals, table, isCython, isUnqualified: isCython && /\0init \w+\0/.test(text) };
}

/** `.rodata` of a 64-bit little-endian ELF file, which is a small part of it. Other formats are searched whole. */
function constantData(binary: Buffer): Buffer {
  if (binary.toString("latin1", 0, 6) !== "\x7fELF\x02\x01") return binary;
  try {
    const number = (at: number): number => Number(binary.readBigUInt64LE(at));
    const header = (index: number): number => number(0x28) + index * binary.readUInt16LE(0x3a);
    const names = number(header(binary.readUInt16LE(0x3e)) + 0x18);
    for (let index = 0; index < binary.readUInt16LE(0x3c); index++) {
      const name = names + binary.readUInt32LE(header(index));
      if (binary.toString("latin1", name, name + 8) !== ".rodata\0") continue;
      const start = number(header(index) + 0x18);
      return binary.subarray(start, start + number(header(index) + 0x20));
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return binary;
}

/** Since 3.2, Cython joins its strings with nothing between them, compresses that, and keeps their lengths apart. */
function readCythonTable(data: Buffer): string[] {
  for (const joined of possibleTables(data)) {
    const strings = joined.includes(LANDMARKS[2]) ? splitTable(joined.toString("latin1"), data) : undefined;
    if (strings) return strings.filter((text) => text.length <= MAX_NAME_LENGTH && DOTTED_NAME.test(text));
  }
  return [];
}

/** Nothing marks where the table starts, but compilers align so large an array. */
function* possibleTables(data: Buffer): Generator<Buffer> {
  const scratch = Buffer.allocUnsafe(MAX_TABLE_BYTES);
  const mayBeLzss = data.includes("LZSS");
  for (let start = 0, attempts = 0; start < data.length && attempts < MAX_DECODING_ATTEMPTS; start += 4) {
    const isZlib = data[start] === 0x78 && data[start + 1] === 0xda;
    const joined = isZlib ? inflate(data.subarray(start)) : mayBeLzss ? expandLzss(data, start, scratch) : undefined;
    if (isZlib || joined) attempts++;
    if (joined) yield joined;
  }
  yield data;
}

function inflate(stream: Buffer): Buffer | undefined {
  try {
    return inflateSync(stream, { maxOutputLength: MAX_TABLE_BYTES });
  } catch {
    return undefined;
  }
}

/**
 * Cython's LZSS: a byte of flags says which of the next eight items are plain bytes, and which copy earlier output.
 * The length is not stored, so this reads on until the stream makes no sense. Undefined where that is very soon.
 */
function expandLzss(data: Buffer, start: number, output: Buffer): Buffer | undefined {
  let at = start;
  let size = 0;
  for (let flags = 1; at + 4 <= data.length && size + 258 < output.length; flags >>= 1) {
    if (flags === 1) {
      if (data.readUInt32LE(at) === 0) break;
      flags = (data[at++] ?? 0) | 0x100;
    }
    if (flags & 1) {
      output[size++] = data[at++] ?? 0;
      continue;
    }
    const [gap, length, width] = readCopy(data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0);
    if (gap + length > size) break;
    output.copyWithin(size, size - gap - length, size - gap);
    size += length;
    at += width;
  }
  return size > 200 ? output.subarray(0, size) : undefined;
}

/** `gap` counts back from the end of the output to the end of what is copied. `width` is the item's own size. */
function readCopy(first: number, second: number, third: number): [gap: number, length: number, width: number] {
  if (first < 0x80) return [first, second + 3, 2];
  if (second < 0x80) return [first + ((second >> 5) << 7), (second & 0x1f) + 3, 2];
  return [first + ((second & 0x7f) << 7), third + 3, 3];
}

/** The lengths are 32-bit numbers somewhere in `data`: the run of them that cuts out the landmarks exactly. */
function splitTable(joined: string, data: Buffer): string[] | undefined {
  const last = joined.lastIndexOf(LANDMARKS[2]);
  for (let at = 0; at + 4 <= data.length; at += 4) {
    if (data[at] !== LANDMARK_LENGTH || data.readUInt32LE(at) !== LANDMARK_LENGTH) continue;
    const before = cut(joined, last, data, at - 4, -1);
    if (before.includes(LANDMARKS[0]) && before.includes(LANDMARKS[1])) {
      return [...before.reverse(), ...cut(joined, last, data, at, 1)];
    }
  }
  return undefined;
}

/** Cuts pieces off `joined` from `offset` in one direction, for as long as the numbers from `at` are lengths. */
function cut(joined: string, offset: number, data: Buffer, at: number, direction: 1 | -1): string[] {
  const pieces: string[] = [];
  for (; at >= 0 && at + 4 <= data.length && pieces.length < 10_000; at += 4 * direction) {
    const next = offset + data.readUInt32LE(at) * direction;
    if (next === offset || next < 0 || next > joined.length) break;
    pieces.push(joined.substring(offset, next));
    offset = next;
  }
  return pieces;
}
