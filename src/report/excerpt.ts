import { displayWidth, escapeForTerminal } from "./terminal.js";

/** A line of source ready for the terminal, with the cells to underline. */
export interface ExcerptLayout {
  readonly text: string;
  readonly indent: number;
  readonly width: number;
}

const MAX_LINE = 120;
const MAX_CONTEXT = 30;
const MAX_MARKED = 60;

/** `column` starts at 1; it and `length` count characters. A long line is cut down to the part that matters. */
export function layOutExcerpt(line: string, column: number, length: number): ExcerptLayout {
  const characters = Array.from(line);
  const start = Math.max(0, column - 1);
  let before = characters.slice(0, start);
  let marked = characters.slice(start, start + length);
  let after = characters.slice(start + length);
  if (characters.length > MAX_LINE) {
    if (before.length > MAX_CONTEXT) before = ["…", ...before.slice(-MAX_CONTEXT)];
    if (marked.length > MAX_MARKED) [marked, after] = [marked.slice(0, MAX_MARKED), ["…"]];
    if (after.length > MAX_CONTEXT) after = [...after.slice(0, MAX_CONTEXT), "…"];
  }
  return {
    text: printable([...before, ...marked, ...after]).trimEnd(),
    indent: displayWidth(printable(before)),
    width: Math.max(1, displayWidth(printable(marked))),
  };
}

function printable(characters: readonly string[]): string {
  return escapeForTerminal(characters.join("").replaceAll("\t", "    "));
}
