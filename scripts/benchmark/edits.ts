import { readFileSync, writeFileSync } from "node:fs";

/** Puts a line into a file's text. */
export type Change = (text: string, line: string) => string;

export const atTheTop: Change = (text, line) => line + text;
export const atTheEnd: Change = (text, line) => text + line;

export const inLastFunction: Change = (text, line) => {
  const header = [...text.matchAll(/^( *)def .*:\n/gm)].at(-1);
  if (!header) throw new Error("the file has no function to edit");
  const bodyStart = header.index + header[0].length;
  return `${text.slice(0, bodyStart)}${header[1]}    ${line}${text.slice(bodyStart)}`;
};

/** Adds a line that no run has seen: a binding in Python, a key in TOML. Returns what undoes that. */
export function edit(file: string, change: Change): () => void {
  const original = readFileSync(file, "latin1");
  writeFileSync(file, change(original, `edit_${Date.now()} = 1\n`), "latin1");
  return () => writeFileSync(file, original, "latin1");
}
