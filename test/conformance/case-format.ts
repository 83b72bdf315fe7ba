/** Reads the case format that README.md in this folder describes. */
import { compareVersions } from "../support/interpreters.js";

export interface CaseFile {
  readonly path: string;
  readonly linkTarget?: string;
  /** An encoding, `crlf`, or both. */
  readonly options: readonly string[];
  readonly text: string;
}

const HEADERS = ["about", "run", "cwd", "env", "python", "truth", "rule", "mentions", "unknown"] as const;
type Header = (typeof HEADERS)[number];

export interface Case {
  readonly name: string;
  readonly headers: Readonly<Partial<Record<Header, readonly string[]>>>;
  readonly files: readonly CaseFile[];
}

const FILE_LINE = /^(?<path>.+?)(?: -> (?<linkTarget>\S+))?(?: \[(?<options>.*)\])?$/;

export function parseCases(text: string): Case[] {
  return text.split(/^=== /m).slice(1).map(parseCase);
}

function parseCase(text: string): Case {
  const [head = "", ...files] = text.split(/^-- /m);
  const [name = "", ...lines] = head.split("\n").filter((line) => line.trim());
  const headers: Partial<Record<Header, string[]>> = {};
  for (const line of lines) {
    const header = HEADERS.find((known) => line.startsWith(`${known}: `));
    if (!header) throw new Error(`${name}: unknown header "${line}"`);
    (headers[header] ??= []).push(line.slice(`${header}: `.length));
  }
  return { name: name.trim(), headers, files: files.map(parseFile) };
}

function parseFile(section: string): CaseFile {
  const [first = "", ...lines] = section.split("\n");
  const { path = "", linkTarget, options } = FILE_LINE.exec(first)!.groups!;
  const text = lines.join("\n").replace(/\n+$/, "");
  return { path, linkTarget, options: options?.split(" ") ?? [], text: text && `${text}\n` };
}

export function runsOn({ headers }: Case, version: string): boolean {
  const [oldest = "", newest = oldest] = (headers.python?.[0] ?? "3.8-").split("-");
  return compareVersions(oldest, version) <= 0 && (newest === "" || compareVersions(version, newest) <= 0);
}

/** The words after `python`. */
export function wordsOf({ headers }: Case): string[] {
  const words = (headers.run?.[0] ?? "main.py").match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
  return words.map((word) => word.replace(/^(["'])(.*)\1$/, "$2"));
}
