/** Picks values out of parsed files of unknown shape. A value of the wrong type counts as absent. */

/** Told of a file that cannot be understood. One such file never stops a run. */
export type Complain = (file: string, problem: string) => void;

/** Follows a dotted path of keys. */
export function at(value: unknown, path: string): unknown {
  return path.split(".").reduce((table, key) => (isTable(table) ? table[key] : undefined), value);
}

export function entriesOf(value: unknown): [string, unknown][] {
  return isTable(value) ? Object.entries(value) : [];
}

export function valuesOf(value: unknown): unknown[] {
  return isTable(value) ? Object.values(value) : [];
}

export function keysOf(value: unknown): string[] {
  return isTable(value) ? Object.keys(value) : [];
}

/** A string, or the strings of a list. */
export function stringsOf(value: unknown): string[] {
  return (Array.isArray(value) ? value : [value]).filter((item) => typeof item === "string");
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
