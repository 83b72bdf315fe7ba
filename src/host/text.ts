import { isUtf8 } from "node:buffer";
import type { FileSystem } from "./file-system.js";

/**
 * Decodes configuration-like text as editors and shells save it: UTF-8 or UTF-16 with or without a byte order mark,
 * else Latin-1, the nearest to a Windows code page. Every line end becomes `\n`. Not for Python source.
 */
export function decodeText(bytes: Buffer): string {
  return decode(bytes)
    .replace(/^\uFEFF/, "")
    .replace(/\r\n?/g, "\n");
}

/** A file's decoded text; undefined if it can't be read. */
export function readText(fs: FileSystem, path: string): string | undefined {
  const result = fs.read(path);
  return result.ok ? decodeText(result.bytes) : undefined;
}

/** For a file that was read as Latin-1 for want of better: where it is not UTF-8, and the cure. */
export function encodingProblem(fs: FileSystem, path: string): string | undefined {
  const result = fs.read(path);
  if (!result.ok || encodingOf(result.bytes) !== "latin1") return undefined;
  const lines = result.bytes.toString("latin1").split(/\r\n?|\n/);
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, "latin1"))) + 1;
  return `line ${line} is in a legacy encoding, such as cp1252 or cp932: save the file as UTF-8`;
}

function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  if (encoding !== "utf16be") return bytes.toString(encoding);
  return Buffer.from(bytes.subarray(0, bytes.length & ~1))
    .swap16()
    .toString("utf16le");
}

function encodingOf(bytes: Buffer): "utf8" | "utf16le" | "utf16be" | "latin1" {
  const [first, second] = bytes;
  // Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII in any such file.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf16be";
  return isUtf8(bytes) ? "utf8" : "latin1";
}
