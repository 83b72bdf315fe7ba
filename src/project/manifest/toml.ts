import { parse, TomlError } from "smol-toml";
import type { FileSystem } from "../../host/file-system.js";
import { encodingProblem, readText } from "../../host/text.js";
import type { Complain } from "./data.js";

export type Toml =
  | { readonly ok: true; readonly document: Record<string, unknown> }
  | { readonly ok: false; readonly line: number; readonly column: number; readonly problem: string };

export function parseToml(text: string): Toml {
  try {
    return { ok: true, document: parse(text, { integersAsBigInt: "asNeeded" }) };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    const problem = `not valid TOML: ${describePasted(text, error) ?? reason}`;
    return { ok: false, line: error.line, column: error.column, problem };
  }
}

/** Text that was copied from a page brings characters that look right and are not. */
function describePasted(text: string, { line, column }: TomlError): string | undefined {
  const character = text.split("\n")[line - 1]?.charAt(column - 1) ?? "";
  if (/[“”‘’]/.test(character)) return "this is a curly quote; type a straight one";
  const isInvisible = /[\u00a0\u2000-\u200b\u202f\u3000]/.test(character);
  return isInvisible ? "this is a non-breaking or other special space; type a plain one" : undefined;
}

/** Undefined for a file that is absent or, after a complaint, not valid. */
export function readToml(fs: FileSystem, file: string, complain: Complain): unknown {
  const text = readText(fs, file);
  if (text === undefined) return undefined;
  const toml = parseToml(text);
  if (toml.ok) return toml.document;
  const encoding = encodingProblem(fs, file);
  complain(file, `line ${toml.line}: ${toml.problem}${encoding ? ` (${encoding})` : ""}`);
  return undefined;
}
