/** `# pyimport: ignore[rule]` comments. */
import type { ParsedModule, SourceText, Span } from "../syntax/ast.js";
import { endOfLine } from "../syntax/lexing/characters.js";
import { stringEnd } from "../syntax/lexing/string-ends.js";

export interface Ignore {
  readonly file: string;
  /** Where the comment's own words stand. */
  readonly line: number;
  readonly column: number;
  readonly length: number;
  /** Null for the bare form, which silences every rule. */
  readonly rules: readonly string[] | null;
  /** The statement that the comment is on, which may have several lines. */
  readonly firstLine: number;
  readonly lastLine: number;
}

export interface UnusedIgnore {
  readonly ignore: Ignore;
  /** As written, so it may be no rule at all. Null where the comment names none. */
  readonly rule: string | null;
}

interface Placed {
  readonly rule: string;
  readonly file: string;
  readonly line: number;
}

interface Comment extends Span {
  readonly statement: Span;
}

const DIRECTIVE = /#\s*pyimport\s*:\s*ignore(?:\s*\[([^\]]*)\]?|(?![\w-]))/g;

export function findIgnores(file: string, { source }: ParsedModule): Ignore[] {
  if (!source.mentions("pyimport")) return [];
  return findComments(source.raw).flatMap((comment) => ignoresIn(comment, file, source));
}

export function applyIgnores<Finding extends Placed>(
  findings: readonly Finding[],
  ignores: readonly Ignore[],
): { kept: Finding[]; unused: UnusedIgnore[] } {
  const byFile = new Map(ignores.map(({ file }): [string, Ignore[]] => [file, []]));
  for (const ignore of ignores) byFile.get(ignore.file)?.push(ignore);
  const silenced = new Map(ignores.map((ignore) => [ignore, new Set<string>()]));
  const kept = findings.filter((finding) => {
    const silencers = byFile.get(finding.file)?.filter((ignore) => silences(ignore, finding)) ?? [];
    for (const ignore of silencers) silenced.get(ignore)?.add(finding.rule);
    return silencers.length === 0;
  });
  return { kept, unused: [...silenced].flatMap(([ignore, rules]) => unusedParts(ignore, rules)) };
}

/** On a statement's first or last line, a comment covers all of it. In between, it spares the other names of a list. */
function silences({ rules, line, firstLine, lastLine }: Ignore, finding: Placed): boolean {
  if (rules && !rules.includes(finding.rule)) return false;
  if (line === firstLine || line === lastLine) return finding.line >= firstLine && finding.line <= lastLine;
  return finding.line === line || finding.line === firstLine;
}

function unusedParts(ignore: Ignore, silenced: ReadonlySet<string>): UnusedIgnore[] {
  if (!ignore.rules?.length) return silenced.size === 0 ? [{ ignore, rule: null }] : [];
  return ignore.rules.filter((rule) => !silenced.has(rule)).map((rule) => ({ ignore, rule }));
}

function ignoresIn(comment: Comment, file: string, source: SourceText): Ignore[] {
  const text = source.slice(comment);
  return [...text.matchAll(DIRECTIVE)].map((match) => {
    const { line, column } = source.position(comment.start);
    return {
      file,
      line,
      column: column + [...text.slice(0, match.index)].length,
      length: [...match[0]].length,
      rules: match[1] === undefined ? null : [...new Set(match[1].match(/[^\s,"']+/g))],
      firstLine: source.position(comment.statement.start).line,
      lastLine: source.position(comment.statement.end).line,
    };
  });
}

/** The tree has no comments, so this goes over the text again. A statement here is a logical line. */
function findComments(source: string): Comment[] {
  // The lexer's scanners count on a line end to stop at.
  const raw = `${source}\n`;
  const bytes = Buffer.from(raw, "latin1");
  const marks = /["'#()[\]{}]|\\?(?:\r\n?|\n)/g;
  const comments: Comment[] = [];
  let statement = { start: 0, end: raw.length };
  let depth = 0;
  for (let match = marks.exec(raw); match; match = marks.exec(raw)) {
    const { 0: mark, index } = match;
    if (mark === "#") {
      marks.lastIndex = endOfLine(bytes, index);
      comments.push({ start: index, end: marks.lastIndex, statement });
    } else if (`"'`.includes(mark)) {
      marks.lastIndex = Math.max(index + 1, stringEnd(bytes, raw, index));
    } else if ("([{".includes(mark)) {
      depth++;
    } else if (")]}".includes(mark)) {
      depth = Math.max(0, depth - 1);
    } else if (depth === 0 && !mark.startsWith("\\")) {
      statement.end = index;
      statement = { start: marks.lastIndex, end: raw.length };
    }
  }
  return comments;
}
