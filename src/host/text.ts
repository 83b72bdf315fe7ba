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

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  // Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII in any such file.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return bytes.toString("utf16le");
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) {
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString("utf16le");
  }
  const text = bytes.toString("utf8");
  const isUtf8 = !text.includes("\uFFFD") || Buffer.from(text).equals(bytes);
  return isUtf8 ? text : bytes.toString("latin1");
}
