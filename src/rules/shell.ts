/** Commands for the user to paste. `platform` is `sys.platform`: Windows gets cmd.exe's quoting, all else POSIX's. */

const PLAIN_WORD = /^[\p{L}\p{N}_@%+=:,./-]+$/u;
const PLAIN_WINDOWS_WORD = /^[\p{L}\p{N}_@+:./\\-]+$/u;
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/u;

export function shellQuote(word: string, platform: string = "linux"): string {
  if (platform === "win32") return quoteForWindows(word);
  if (PLAIN_WORD.test(word)) return word;
  if (UNPRINTABLE.test(word)) return quoteWithEscapes(word);
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

export function shellCommand(words: readonly string[], platform: string = "linux"): string {
  return words.map((word) => shellQuote(word, platform)).join(" ");
}

/** What goes before a command that has to run in `folder`, which may be relative. Empty for the working folder. */
export function changeFolder(folder: string, platform?: string): string {
  if (folder === ".") return "";
  return `cd ${shellQuote(folder.startsWith("-") ? `./${folder}` : folder, platform)} && `;
}

function quoteForWindows(word: string): string {
  if (PLAIN_WINDOWS_WORD.test(word)) return word;
  // cmd.exe expands `%NAME%` even between quotes, and heeds `^` only outside them.
  if (word.includes("%"))
    return word
      .split("%")
      .map((part) => part && quoteForWindows(part))
      .join("^%");
  return `"${word.replace(/(\\+)("|$)/g, "$1$1$2").replaceAll('"', '""')}"`;
}

/** `$'…'` keeps a control character out of the terminal, and still names the same file in bash and zsh. */
function quoteWithEscapes(word: string): string {
  const escapeBytes = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const escaped = word
    .replace(/['\\]/g, "\\$&")
    .replaceAll("\n", "\\n")
    .replace(new RegExp(UNPRINTABLE, "gu"), escapeBytes);
  return `$'${escaped}'`;
}
