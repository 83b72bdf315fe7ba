import type { Version } from "../host/interpreter.js";
import type { ParsedModule, SyntaxProblem } from "./ast.js";
import { findDeclarationProblem } from "./declarations.js";
import { parseFile } from "./grammar/blocks.js";
import { Mode, newFileState, Parser, STATEMENT_FAILED } from "./grammar/parser.js";
import { decodeSource } from "./text/encoding.js";
import { Source } from "./text/source.js";

export { encodeSource, lineEndOf, toRaw } from "./text/encoding.js";

/** Reads a file's bytes as `version` would. There is always a tree, with any problems beside it. */
export function parseModule(bytes: Buffer, version: Version): ParsedModule {
  return parseSource(decodeSource(bytes, version), version);
}

/** For text that is already decoded, such as the argument of `-c`: a coding line in it means nothing. */
export function parseText(text: string, version: Version): ParsedModule {
  return parseSource(new Source(Buffer.from(text), "utf-8", false, null), version);
}

function parseSource(source: Source, version: Version): ParsedModule {
  const file = newFileState(source, version);
  const parser = new Parser(file, Mode.Tree);
  const body = parseFile(parser);
  const unreadable = findTextProblem(source);
  const problems = unreadable ? [unreadable, ...parser.problems] : parser.problems;
  return { source, body, problems, globalNames: file.globalNames };
}

/** Where these are equal and parsing met no problem, so is the answer of `findSyntaxProblem`. */
export function bytesToJudge({ source }: ParsedModule): Uint8Array {
  return (source as Source).bytes;
}

function findTextProblem(source: Source): SyntaxProblem | null {
  if (source.encodingProblem) return source.encodingProblem;
  const offset = source.latin1.indexOf("\0");
  return offset < 0 ? null : { kind: "encoding", message: "the file contains null bytes", offset };
}

/**
 * The first reason why `version` would not compile the file, function bodies included. It errs towards suspicion,
 * so have the interpreter confirm it.
 */
export function findSyntaxProblem(
  parsed: ParsedModule,
  version: Version,
  knowsCharacter?: (name: string) => boolean,
): SyntaxProblem | null {
  const source = parsed.source as Source;
  const unreadable = findTextProblem(source);
  if (unreadable) return unreadable;
  const parser = new Parser(newFileState(source, version), Mode.Validate);
  if (knowsCharacter) parser.knowsCharacter = knowsCharacter;
  try {
    parseFile(parser);
  } catch (error) {
    if (error !== STATEMENT_FAILED) throw error;
  }
  if (parser.problems[0]) return parser.problems[0];
  const misdeclared = findDeclarationProblem(parsed.body, parser.declarations);
  // Python 2 refuses only some of these, and warns of the rest.
  return misdeclared && parser.isPython2 ? { ...misdeclared, isDoubt: true } : (misdeclared ?? parser.firstDoubt);
}
