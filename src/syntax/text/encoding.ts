import { isAscii, isUtf8 } from "node:buffer";
import type { Version } from "../../host/interpreter.js";
import type { SourceText, SyntaxProblem } from "../ast.js";
import { findCodec, findDeclaredCodec, normalizeEncoding } from "./codecs.js";
import { Source } from "./source.js";

const BOM = "\ufeff";
const REPLACEMENT = "\ufffd";
const CODING_LINE = /^(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;
const CODING_SEARCH_SIZE = 4096;

/** Reads a file as CPython does. What it would refuse is still read, as well as can be, with a problem. */
export function decodeSource(file: Buffer, version: Version): Source {
  const utf16 = utf16Encoding(file);
  if (utf16) return decodeUtf16(file, utf16);
  const hasBom = hasUtf8Bom(file);
  const bytes = hasBom ? file.subarray(3) : file;
  const declared = declaredEncoding(bytes);
  if (declared === undefined) {
    const isAsciiOnly = version[0] === 2 && !hasBom;
    return new Source(bytes, "utf-8", hasBom, isAsciiOnly ? checkAscii(bytes) : checkUtf8(bytes));
  }
  if (hasBom && !/^utf[-_]8([-_]|$)/i.test(declared)) {
    return new Source(bytes, "utf-8", true, problem(`encoding problem: ${declared} with BOM`, 0));
  }
  const encoding = normalizeEncoding(declared);
  if (encoding === "utf-8") return new Source(bytes, encoding, hasBom, version[0] === 2 ? null : checkUtf8(bytes));
  if (encoding === "ascii") return new Source(bytes, encoding, false, checkAscii(bytes));
  return transcode(bytes, encoding, declared);
}

/** In a file that names no encoding, the first byte that the default one does not allow; else -1. */
export function findUndeclaredByte(file: Buffer, version: Version): number {
  if (hasUtf8Bom(file) || declaredEncoding(file) !== undefined) return -1;
  return (version[0] === 2 ? checkAscii(file) : checkUtf8(file))?.offset ?? -1;
}

function hasUtf8Bom(file: Buffer): boolean {
  return file[0] === 0xef && file[1] === 0xbb && file[2] === 0xbf;
}

function declaredEncoding(bytes: Buffer): string | undefined {
  return CODING_LINE.exec(bytes.toString("latin1", 0, CODING_SEARCH_SIZE))?.[1];
}

function transcode(bytes: Buffer, encoding: string, declared: string): Source {
  const codec = findDeclaredCodec(encoding);
  if (!codec) return new Source(bytes, encoding, false, problem(`unknown encoding: ${declared}`, 0));
  const utf8 = Buffer.from(codec.decode(bytes));
  const offset = utf8.indexOf(REPLACEMENT);
  return new Source(utf8, encoding, false, offset < 0 ? null : problem(`the file is not valid ${declared}`, offset));
}

function utf16Encoding(file: Buffer): string | null {
  if (file[0] === 0xff && file[1] === 0xfe) return "utf-16-le";
  return file[0] === 0xfe && file[1] === 0xff ? "utf-16-be" : null;
}

function decodeUtf16(file: Buffer, encoding: string): Source {
  const units = Buffer.from(file.subarray(2, file.length - (file.length % 2)));
  const text = (encoding === "utf-16-be" ? units.swap16() : units).toString("utf16le");
  const refusal = problem("the file is saved as UTF-16, which Python cannot read", 0);
  return new Source(Buffer.from(text), encoding, true, refusal);
}

function checkUtf8(bytes: Buffer): SyntaxProblem | null {
  if (isUtf8(bytes)) return null;
  const mended = Buffer.from(bytes.toString());
  const offset = bytes.findIndex((byte, index) => byte !== mended[index]);
  return problem("the file is not valid UTF-8", offset < 0 ? bytes.length - 1 : offset);
}

function checkAscii(bytes: Buffer): SyntaxProblem | null {
  if (isAscii(bytes)) return null;
  const offset = bytes.findIndex((byte) => byte > 0x7f);
  return problem("the file has a non-ASCII character and no coding line that allows it", offset);
}

function problem(message: string, offset: number): SyntaxProblem {
  return { kind: "encoding", message, offset };
}

/**
 * Turns an edited `source.raw` back into a file with the same encoding and byte-order mark. Line ends are never
 * changed by reading or writing. Null where the encoding cannot hold the text, or could not read the original.
 */
export function encodeSource(source: SourceText, editedRaw: string): Buffer | null {
  const utf8 = Buffer.from(editedRaw, "latin1");
  if (source.encoding === "utf-8") return source.hasBom ? Buffer.concat([Buffer.from(BOM), utf8]) : utf8;
  const codec = findCodec(source.encoding);
  const text = (source.hasBom ? BOM : "") + utf8.toString();
  if (!codec || text.includes(REPLACEMENT)) return null;
  const file = codec.encode(text);
  return codec.decode(file) === text ? file : null;
}

/** Text in the form of `SourceText.raw`, ready to be spliced into it. */
export function toRaw(text: string): string {
  return Buffer.from(text).toString("latin1");
}

/** The line end that new lines should have: the file's first. */
export function lineEndOf(source: SourceText): string {
  return /\r\n?|\n/.exec(source.raw)?.[0] ?? "\n";
}
