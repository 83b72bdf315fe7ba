import type { Failure } from "../../simulator/run.js";
import type { ParsedModule, SyntaxProblem } from "../../syntax/ast.js";
import { findSyntaxProblem } from "../../syntax/index.js";
import {
  describeLibrary,
  isInstalled,
  outdatedLibraryHelp,
  pythonVersion,
  reinstallCommand,
} from "../evidence/libraries.js";
import type { Advice, Finding, Place } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { commonSlip, python3Spelling } from "../knowledge/syntax-slips.js";

type SyntaxCause = Extract<Failure["cause"], { kind: "syntax" }>;

export function explainSyntaxError({ cause, message }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "syntax") return undefined;
  const { file, problem } = cause;
  const parsed = inquiry.parse(file);
  const suspicion = parsed && (findSyntaxProblem(parsed, inquiry.world.interpreter.version) ?? parsed.problems[0]);
  const detail = suspicion?.kind === problem && problem !== "invalid" ? suspicion : undefined;
  const shown = file === "<string>" ? "the code after -c" : inquiry.show(file);
  const headlines = {
    encoding: `${shown} is not text in an encoding that Python accepts`,
    python2: `${shown} is Python 2 code`,
    "newer-syntax": `${shown} needs a newer Python than ${pythonVersion(inquiry)}`,
    invalid: `${shown} is not valid Python`,
  };
  const place = parsed ? placeOf(cause, parsed, detail) : { file };
  const line = place.source ? place.source.lineText(place.source.position(place.start).line) : "";
  return {
    rule: "syntax-error",
    message: headlines[problem],
    subject: inquiry.key(file),
    culprit: file,
    place,
    notes: detail ? [detail.message] : [],
    ...(adviseOnLibrary(inquiry, cause) ?? { help: cure(inquiry, cause, line, message, detail) }),
  };
}

function placeOf(
  { file, line, column }: SyntaxCause,
  { source }: ParsedModule,
  detail: SyntaxProblem | undefined,
): Place {
  if (source.raw.includes("\0")) return { file };
  if (detail) return { file, source, start: detail.offset, end: detail.offset };
  const lineStart =
    line > 1 ? [...source.raw.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)[line - 2] : 0;
  if (lineStart === undefined) return { file };
  const before = Array.from(source.lineText(Math.max(1, line))).slice(0, Math.max(0, column - 1));
  const start = lineStart + Buffer.byteLength(before.join(""));
  return { file, source, start, end: start };
}

function adviseOnLibrary(inquiry: Inquiry, { file, problem }: SyntaxCause): Advice | undefined {
  const module = inquiry.run.loaded.findLast((loaded) => loaded.file === file);
  if (!module || !isInstalled(inquiry, module)) return undefined;
  if (problem !== "newer-syntax") return { help: outdatedLibraryHelp(inquiry, module) };
  const reinstall = reinstallCommand(inquiry, module);
  return {
    help: `use a newer Python, or a release older than ${describeLibrary(inquiry, module)}; pip picks one that fits: ${reinstall}`,
  };
}

function cure(
  inquiry: Inquiry,
  { file, problem }: SyntaxCause,
  line: string,
  message: string,
  detail: SyntaxProblem | undefined,
): string {
  switch (problem) {
    case "encoding":
      if (/unknown encoding|encoding problem/.test(message))
        return "make the coding line `# coding: utf-8`, and save the file as UTF-8";
      if (inquiry.world.interpreter.version[0] === 2)
        return "put `# coding: utf-8` on the first line, and save the file as UTF-8";
      return `save ${inquiry.show(file)} as UTF-8`;
    case "python2": {
      const spelling = python3Spelling(line.trim());
      return `${spelling ? `write \`${spelling}\`, and port the rest of the file` : "port the file"} to Python 3`;
    }
    case "newer-syntax":
      return `run it with ${/Python [\d.]+ or later/.exec(detail?.message ?? "")?.[0] ?? "a newer Python"}, or rewrite this line`;
    case "invalid":
      return (
        commonSlip(line, message) ?? "correct this line; if it looks right, look for an open bracket or quote above it"
      );
  }
}
