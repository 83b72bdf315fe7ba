import { fileURLToPath } from "node:url";
import type { Version } from "../../src/host/interpreter.js";
import { findSyntaxProblem, parseModule } from "../../src/syntax/index.js";
import type { Python } from "../support/interpreters.js";
import { runOrThrow } from "../support/run.js";

export function versionOf(version: string): Version {
  const [major, minor] = version.split(".").map(Number);
  return [major!, minor!, 0];
}

/** Runs a script from this folder that prints a line of JSON for each answer. */
export function ask<Answer>(python: Python, script: string, words: string[], input = ""): Answer[] {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const lines = runOrThrow(python.executable, ["-E", "-S", path, ...words], { input }).trimEnd();
  return lines.split("\n").map((line) => JSON.parse(line) as Answer);
}

/** Why `compile()` refuses each file, or null. */
export function compileErrors(python: Python, files: readonly Buffer[]): (string | null)[] {
  return ask(python, "compile_sources.py", [], files.map((file) => `${file.toString("hex")}\n`).join(""));
}

export interface Disagreements {
  /** CPython refuses these, and we let them pass. */
  readonly missed: string[];
  /** CPython compiles these, and we are sure that it won't. */
  readonly falselyAccused: string[];
  readonly refusedCount: number;
}

export function compareWithCompile(python: Python, sources: readonly string[]): Disagreements {
  const version = versionOf(python.version);
  const files = sources.map((source) => Buffer.from(source));
  const errors = compileErrors(python, files);
  const missed: string[] = [];
  const falselyAccused: string[] = [];
  files.forEach((file, index) => {
    const problem = findSyntaxProblem(parseModule(file, version), version);
    const error = errors[index];
    if (error && !problem) missed.push(`${sources[index]}  => ${error}`);
    if (error || !problem || problem.isDoubt) return;
    // Python 2 objects to a missing coding line, or to a last backslash, in a file but not in `compile()`.
    if (version[0] === 2 && (problem.kind === "encoding" || /\\\s*$/.test(sources[index]!))) return;
    falselyAccused.push(`${sources[index]}  => ${problem.message}`);
  });
  return { missed, falselyAccused, refusedCount: errors.filter(Boolean).length };
}
