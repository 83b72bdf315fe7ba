import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

export interface Codec {
  /** Bytes that stand for no character become U+FFFD. */
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

/** Python's spellings that iconv-lite lacks or takes differently, with punctuation removed. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(u8|utf|utf8(ucs[24])?|cp65001)$/, "utf-8"],
  [/^(latin1?|l1|8859|iso8859|iso88591(1987)?|isoir100|(cp|ibm)819|csisolatin1)$/, "iso-8859-1"],
  [/^(ascii|usascii|us|646|(cp|ibm)367|csascii|ansix3419[68][68]|iso646(us|irv1991)|isoir6)$/, "ascii"],
  [/^(ujis|eucjp)$/, "euc-jp"],
  [/^(uhc|ksc5601(1987)?|ksx1001|korean)$/, "cp949"],
  [/^(big5tw|csbig5)$/, "big5"],
  [/^(gb2312(1980|80)|eucgb2312cn)$/, "gb2312"],
  [/^gb180302000$/, "gb18030"],
  [/^(maclatin2|maccentraleurope)$/, "maccenteuro"],
  [/^(kz1048|strk10482002)$/, "rk1048"],
  [/^(ptcp154|cyrillicasian)$/, "pt154"],
];

/** Names that iconv-lite knows and that no Python source can declare. */
const NOT_FOR_SOURCE = /^(utf-?(16|32).*|ucs-?[24].*|base64|hex|binary|cesu-?8|win-?\d+|unicode-?1-?1.*)$/;

/** One spelling for each of the common encodings; any other name is only lower-cased. */
export function normalizeEncoding(declared: string): string {
  const name = declared.toLowerCase().replaceAll("_", "-");
  // The tokenizer ignores what Emacs appends to these, as in `utf-8-unix`.
  if (/^utf-8(-|$)/.test(name)) return "utf-8";
  if (/^(latin-1|iso-8859-1|iso-latin-1)(-|$)/.test(name)) return "iso-8859-1";
  const bare = name.replace(/[^a-z0-9]/g, "");
  return ALIASES.find(([pattern]) => pattern.test(bare))?.[1] ?? name;
}

function nativeCodec(encoding: BufferEncoding): Codec {
  return { decode: (bytes) => bytes.toString(encoding), encode: (text) => Buffer.from(text, encoding) };
}

const NATIVE_CODECS: ReadonlyMap<string, Codec> = new Map([
  ["utf-8", nativeCodec("utf8")],
  ["iso-8859-1", nativeCodec("latin1")],
]);

/** `encoding` is a normalised name. */
export function findCodec(encoding: string): Codec | null {
  const native = NATIVE_CODECS.get(encoding);
  if (native) return native;
  const iconv = require("iconv-lite") as typeof import("iconv-lite");
  if (!iconv.encodingExists(encoding)) return null;
  return {
    decode: (bytes) => iconv.decode(bytes, encoding, { stripBOM: false }),
    encode: (text) => iconv.encode(text, encoding),
  };
}

export function findDeclaredCodec(encoding: string): Codec | null {
  return NOT_FOR_SOURCE.test(encoding) ? null : findCodec(encoding);
}
