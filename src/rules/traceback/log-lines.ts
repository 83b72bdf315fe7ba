/** Takes off what terminals, CI services and log collectors put around Python's own lines. */
import { stripVTControlCharacters } from "node:util";

export interface LogLine {
  readonly text: string;
  /** Its place in the whole text. */
  readonly index: number;
}

/** Text that only Python or pytest writes, and at the start of a line. Whatever is before it was added. */
const LINE_START =
  /File "[^"]+", line \d|Traceback \(most recent call last\)|(?<!\S)E {3}|(?<!_)_+ ERROR collecting |ImportError while (importing|loading) /;
const MOST_PREFIXES = 20;
const LONGEST_PREFIX = 200;
const LONGEST_LINE = 2000;

/**
 * The lines as they are, then once for each kind of prefix, with only the lines that have it and without it. That
 * also parts the output of services that share one log.
 */
export function streamsIn(text: string): LogLine[][] {
  const lines = text
    .split("\n")
    .flatMap(unfold)
    .map((line, index) => ({ text: stripVTControlCharacters(line.slice(0, LONGEST_LINE)).trimEnd(), index }));
  const shapes = new Set<string>();
  for (const line of lines) {
    const start = LINE_START.exec(line.text)?.index ?? 0;
    const prefix = start > LONGEST_PREFIX ? "" : line.text.slice(0, start).trim();
    if (prefix) shapes.add(shapeOf(prefix));
  }
  const patterns = [...shapes].slice(-MOST_PREFIXES).map((shape) => new RegExp(`^\\s*${shape}`));
  return [lines, ...patterns.map((pattern) => without(pattern, lines))];
}

/** A log in JSON holds a whole traceback in one string. */
function unfold(line: string): string[] {
  if (!line.includes('\\n  File \\"')) return [line];
  const unescaped = line.replace(/\\(.)|"/g, (all, escaped?: string) => {
    return escaped === undefined || escaped === "n"
      ? "\n"
      : escaped === "r"
        ? ""
        : /["\\/]/.test(escaped)
          ? escaped
          : all;
  });
  return unescaped.split("\n");
}

/** The prefix as a pattern in which times and counters may vary. */
function shapeOf(prefix: string): string {
  return prefix
    .replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
    .replace(/\d+/g, "\\d+(?!\\d)")
    .replace(/\s+/g, "\\s+");
}

function without(prefix: RegExp, lines: readonly LogLine[]): LogLine[] {
  return lines.flatMap(({ text, index }) => {
    const match = prefix.exec(text);
    return match ? [{ text: text.slice(match[0].length), index }] : [];
  });
}
