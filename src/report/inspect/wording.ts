import type { Cause } from "../../graph/inspect/causes.js";
import { displayPath } from "../../rules/wording.js";
import { displayWidth, escapeForTerminal } from "../terminal.js";
import type { InspectReport } from "./inspect-report.js";

const LINE_WIDTH = 100;

export function describeBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const [value, unit] =
    bytes < 999_500 ? [bytes / 1e3, "kB"] : bytes < 999.5e6 ? [bytes / 1e6, "MB"] : [bytes / 1e9, "GB"];
  return `${value.toFixed(value < 9.95 ? 1 : 0)} ${unit}`;
}

/** A library's file goes by its path within site-packages or the standard library. */
function shortPath(file: string, { explanation: { interpreter }, inspection }: InspectReport): string {
  const folders = [...interpreter.siteFolders.map(({ path }) => path), ...interpreter.stdlibPath];
  const holder = folders.find((folder) => file.startsWith(folder) && /[\\/]/.test(file.charAt(folder.length)));
  return holder === undefined ? displayPath(file, inspection.run.launch.cwd) : file.slice(holder.length + 1);
}

export function describeCause(cause: Cause, report: InspectReport): string {
  switch (cause.kind) {
    case "startup":
      return "while Python starts";
    case "request":
      return "by this import";
    case "line":
      return `by ${shortPath(cause.file, report)}:${cause.line}`;
    case "extension":
      return `by the compiled ${cause.name}`;
  }
}

/** Names separated by commas, on as many lines as they need. */
export function wrapNames(names: readonly string[], indent: string): string[] {
  const lines: string[] = [];
  names.forEach((name, index) => {
    const word = escapeForTerminal(name) + (index < names.length - 1 ? "," : "");
    const last = lines.at(-1);
    if (last !== undefined && displayWidth(`${last} ${word}`) <= LINE_WIDTH)
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(indent + word);
  });
  return lines;
}

/** The first `most` of the items, unless the report is to be whole, and words for the rest. */
export function shorten<Item>(
  items: readonly Item[],
  most: number,
  { isWhole }: InspectReport,
): [shown: readonly Item[], rest: string[]] {
  if (isWhole || items.length <= most + 1) return [items, []];
  return [items.slice(0, most), [`and ${items.length - most} more (--all)`]];
}
