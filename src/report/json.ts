import { escapeAsUnicode, UNSAFE } from "./terminal.js";

/** JSON that is safe to print: `JSON.stringify` lets DEL, the C1 controls and bidirectional overrides through. */
export function renderJson(value: unknown): string {
  const escape = (character: string): string => (character === "\n" ? character : escapeAsUnicode(character));
  return `${JSON.stringify(value, null, 2).replace(UNSAFE, escape)}\n`;
}
