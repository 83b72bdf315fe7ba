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
    return { ok: false, line: error.line, column: error.column, problem: `not valid TOML: ${reason}` };
  }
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
