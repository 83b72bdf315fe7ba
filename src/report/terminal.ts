import { Chalk, type ChalkInstance } from "chalk";

/** Colours, and for a terminal the width that prose is wrapped to. */
export type Style = ChalkInstance & { readonly columns?: number };

export const PLAIN: Style = new Chalk({ level: 0 });
export const COLOURED: Style = new Chalk({ level: 1 });

export function fitted({ level }: Style, columns: number | undefined): Style {
  return Object.assign(new Chalk({ level }), { columns });
}

// Control characters move the cursor or start an escape sequence; the others reorder or break the line.
export const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const NAMED_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Makes someone else's text one harmless line. Apply it before colouring. */
export function escapeForTerminal(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0);
    return (
      NAMED_ESCAPES[character] ??
      (code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : escapeAsUnicode(character))
    );
  });
}

export function escapeAsUnicode(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

/** The terminal cells that escaped, uncoloured text takes up. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    width += character < "\u0300" ? 1 : ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
  }
  return width;
}

export function padToWidth(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - displayWidth(text)));
}

/** Breaks plain text at spaces, but never within `code`. What cannot be broken overflows. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.match(/(?:`[^`]*`|\S)+/g) ?? []) {
    const last = lines.at(-1);
    if (last !== undefined && displayWidth(last) + 1 + displayWidth(word) <= width)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
