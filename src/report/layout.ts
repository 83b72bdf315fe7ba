/** Tables and paragraphs, as every text report has them. */
import { displayWidth, escapeForTerminal, padToWidth } from "./terminal.js";

/** Plain text, and how to colour it once it is escaped and padded. */
export type Cell = string | readonly [text: string, paint: (text: string) => string];

/** A longer cell pushes the rest of its own row aside, and leaves the other rows alone. */
const WIDEST_COLUMN = 72;

/** Indented lines whose cells line up. */
export function alignColumns(rows: readonly (readonly Cell[])[]): string[] {
  const textOf = (cell: Cell): string => escapeForTerminal(typeof cell === "string" ? cell : cell[0]);
  const widths: number[] = [];
  for (const row of rows) {
    row.slice(0, -1).forEach((cell, column) => {
      const width = displayWidth(textOf(cell));
      if (width <= WIDEST_COLUMN) widths[column] = Math.max(widths[column] ?? 0, width);
    });
  }
  return rows.map((row) => {
    const cells = row.map((cell, column) => {
      const text = column < row.length - 1 ? padToWidth(textOf(cell), widths[column] ?? 0) : textOf(cell);
      return typeof cell === "string" ? text : cell[1](text);
    });
    return `  ${cells.join("   ")}`.trimEnd();
  });
}

/** A whole report from paragraphs of finished lines. One with no text leaves no gap. */
export function joinParagraphs(paragraphs: readonly (readonly string[])[]): string {
  const texts = paragraphs.map((lines) => lines.join("\n")).filter(Boolean);
  return `${texts.join("\n\n")}\n`;
}
