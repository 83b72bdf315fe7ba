/** Python reads a script line by line. It objects to other things, and in other words, than it does in a module. */
import { isAtLeast, type Version } from "../../host/interpreter.js";
import type { SyntaxProblem } from "../../syntax/ast.js";
import { findUndeclaredByte } from "../../syntax/text/encoding.js";
import type { Verdict } from "../sources.js";

export interface Script {
  /** As Python spells it. */
  readonly path: string;
  readonly bytes: Buffer;
  /** What our parser has against its text. */
  readonly problem: SyntaxProblem;
}

/** `asModule` is the verdict on the same file, were it imported. */
export function judgeScriptText(version: Version, { path, bytes, problem }: Script, asModule: Verdict): Verdict {
  const [nullAt, undeclaredAt] = [bytes.indexOf(0), findUndeclaredByte(bytes, version)];
  const isNullFirst = nullAt >= 0 && (undeclaredAt < 0 || nullAt < undeclaredAt);
  // Earlier versions drop the rest of that line, and run what is left.
  if (isNullFirst && !isAtLeast(version, 3, 11, 4)) return { kind: "unreadable", problem };
  const offset = isNullFirst ? nullAt : undeclaredAt;
  if (offset < 0) return asModule;
  const line = bytes.toString("latin1", 0, offset).split(/\r\n?|\n/).length;
  if (asModule.kind === "rejected" && asModule.line < line && nullAt < 0) return asModule;
  const message = isNullFirst
    ? "source code cannot contain null bytes"
    : undeclared(version, path, bytes[offset] as number, line);
  return { kind: "rejected", type: "SyntaxError", message, line, column: 1, problem };
}

function undeclared(version: Version, path: string, byte: number, line: number): string {
  const what = version[0] === 2 ? "Non-ASCII character" : "Non-UTF-8 code starting with";
  const scheme = isAtLeast(version, 3, 9) ? "https" : "http";
  const pep = isAtLeast(version, 3, 11)
    ? "https://peps.python.org/pep-0263/"
    : `${scheme}://python.org/dev/peps/pep-0263/`;
  return `${what} '\\x${byte.toString(16)}' in file ${path} on line ${asCounted(version, line)}, but no encoding declared; see ${pep} for details`;
}

/** Some versions miscount in this message. */
function asCounted(version: Version, line: number): number {
  if (isAtLeast(version, 3, 14)) return line === 2 ? 1 : line;
  return version[0] === 3 && version[1] === 10 ? line + 1 : line;
}
