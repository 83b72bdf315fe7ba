/** A file of known findings. It holds no line numbers, so it survives edits that only move code. */
import { writeAtomically } from "../host/atomic-write.js";
import type { FileSystem } from "../host/file-system.js";
import { decodeText } from "../host/text.js";
import { UserError } from "../host/user-error.js";

const VERSION = 1;
const FIELDS = ["file", "rule", "severity", "causeKey", "message"] as const;

/** `file` is absolute here, and relative to the baseline's folder on disk. */
export type BaselineEntry = Readonly<Record<(typeof FIELDS)[number], string>>;

export interface BaselineComparison<Finding> {
  readonly fresh: Finding[];
  /** How many findings the baseline holds. */
  readonly known: number;
  /** The entries that no finding answers to. */
  readonly stale: BaselineEntry[];
}

export function readBaseline(fs: FileSystem, file: string): BaselineEntry[] {
  const result = fs.read(file);
  if (result.ok) return parseBaseline(fs, file, decodeText(result.bytes));
  if (result.problem === "missing") throw new UserError(`there is no baseline ${file}; --update-baseline creates it`);
  throw new UserError(`cannot read the baseline ${file}: ${result.detail}`);
}

/**
 * Replaces the entries that this run looked for, and keeps the others: checking one folder must not forget the rest.
 * A file that is no baseline of ours is refused, not overwritten.
 */
export function updateBaseline(
  fs: FileSystem,
  file: string,
  findings: readonly BaselineEntry[],
  wasLookedFor: (entry: BaselineEntry) => boolean,
): void {
  const previous = fs.size(file) ? readBaseline(fs, file) : [];
  const kept = subtractBaseline(findings, previous).stale.filter((entry) => !wasLookedFor(entry));
  writeAtomically(file, formatBaseline(fs, file, [...kept, ...findings]));
}

/** Each entry answers for one finding: by its cause, or else by its words, in case the cause's key has changed. */
export function subtractBaseline<Finding extends BaselineEntry>(
  findings: readonly Finding[],
  baseline: readonly BaselineEntry[],
): BaselineComparison<Finding> {
  const fresh = new Set(findings);
  const stale = new Set(baseline);
  for (const fields of [["causeKey", "file"], ["causeKey"], ["message", "file"]] as const) {
    const keyOf = (entry: BaselineEntry): string => [entry.rule, ...fields.map((field) => entry[field])].join("\0");
    const unused = new Map<string, BaselineEntry[]>();
    for (const entry of stale) unused.set(keyOf(entry), [...(unused.get(keyOf(entry)) ?? []), entry]);
    for (const finding of fresh) {
      const entry = unused.get(keyOf(finding))?.find((one) => stale.has(one) && !hasBecomeAnError(one, finding));
      if (!entry) continue;
      stale.delete(entry);
      fresh.delete(finding);
    }
  }
  return { fresh: [...fresh], known: findings.length - fresh.size, stale: [...stale] };
}

function hasBecomeAnError(entry: BaselineEntry, finding: BaselineEntry): boolean {
  return finding.severity === "error" && entry.severity !== "error";
}

function formatBaseline({ paths }: FileSystem, file: string, entries: readonly BaselineEntry[]): string {
  const findings = entries
    .map((entry) => ({ ...entry, file: paths.relative(paths.dirname(file), entry.file).replaceAll(paths.sep, "/") }))
    .map((entry) => JSON.stringify(entry, [...FIELDS]))
    .sort()
    .map((text): unknown => JSON.parse(text));
  return `${JSON.stringify({ version: VERSION, findings }, null, 2)}\n`;
}

function parseBaseline({ paths }: FileSystem, file: string, text: string): BaselineEntry[] {
  const { version, findings } = (parseJson(file, text) ?? {}) as { version?: unknown; findings?: unknown };
  if (typeof version === "number" && version > VERSION) {
    throw new UserError(
      `the baseline ${file} has version ${version}, and this pyimport reads up to ${VERSION}: upgrade pyimport`,
    );
  }
  if (typeof version === "string") throw corrupt(file, '"version" must be a number');
  if (version !== VERSION || !Array.isArray(findings)) throw corrupt(file, 'it lacks "version" or "findings"');
  return findings.map((entry: Partial<Record<string, unknown>> | null, index) => {
    const missing = FIELDS.find((field) => typeof entry?.[field] !== "string");
    if (missing) throw corrupt(file, `finding ${index + 1} has no "${missing}"`);
    const written = entry as BaselineEntry;
    if (!["error", "warning", "info"].includes(written.severity)) {
      throw corrupt(file, `the "severity" of finding ${index + 1} must be "error" or "warning"`);
    }
    return { ...written, file: paths.resolve(paths.dirname(file), written.file) };
  });
}

function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (/^<{7} /m.test(text)) throw corrupt(file, "it holds a merge conflict");
    const offset = /at position (\d+)/.exec(String(error))?.[1];
    const place = offset === undefined ? "" : ` at line ${text.slice(0, Number(offset)).split("\n").length}`;
    throw corrupt(file, text.trim() ? `it is not valid JSON${place}` : "it is empty");
  }
}

function corrupt(file: string, reason: string): UserError {
  return new UserError(`${file} cannot be read as a baseline: ${reason}`, [
    "help: restore it, name another file, or delete it and run with --update-baseline",
  ]);
}
