import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import type { ParsedModule } from "../../src/syntax/ast.js";
import { boundNames } from "../../src/syntax/bindings.js";
import { listImports, type ListedImport } from "../../src/syntax/imports.js";
import { findSyntaxProblem, parseModule } from "../../src/syntax/index.js";
import { childExpressions, ownExpressions, walkStatements } from "../../src/syntax/walk.js";
import { describeEachPython, findPython, PYTHON3_VERSIONS } from "../support/pythons.js";
import { ask, versionOf } from "./cpython.js";

interface Described {
  readonly path: string;
  readonly compiles: boolean;
  /** Absent where `ast` cannot parse the file. */
  readonly summary?: Record<string, string[]>;
  readonly shapes?: string[];
}

// A library takes CPython about half a minute, so only the newest is read unless all are asked for.
const isThorough = process.env.PYIMPORT_TEST_THOROUGH === "1";
const versions = isThorough ? PYTHON3_VERSIONS : PYTHON3_VERSIONS.filter(findPython).slice(-1);
const SHAPE_INTERVAL = isThorough ? 1 : 15;
const SHAPES = new Set(["BinOp", "BoolOp", "UnaryOp", "Compare", "IfExp", "Lambda", "Call", "Subscript"]);

function describeImport({ source }: ParsedModule, { statement, isDeferred }: ListedImport): string {
  const origin = statement.kind === "ImportFrom" ? ".".repeat(statement.level) + statement.module : "";
  const names = statement.names.map(({ name, asname }) => `${name}>${asname ?? ""}`).join();
  return `${source.position(statement.start).line} ${origin}:${names}${isDeferred ? " deferred" : ""}`;
}

function byCodePoint(names: Iterable<string>): string[] {
  return [...new Set(names)].sort((left, right) => Buffer.compare(Buffer.from(left), Buffer.from(right)));
}

function summarize(parsed: ParsedModule): Record<string, string[]> {
  // Taken before any function body is parsed, so that they show what skimming found.
  const imports = listImports(parsed).map((listed) => describeImport(parsed, listed));
  const globals = byCodePoint(parsed.globalNames);
  const lineOf = (offset: number): number => parsed.source.position(offset).line;
  const functions: string[] = [];
  walkStatements(parsed.body, (node) => {
    if (node.kind === "FunctionDef") functions.push(`${node.name} ${lineOf(node.start)}-${lineOf(node.end)}`);
  });
  return { imports, bindings: byCodePoint([...boundNames(parsed.body).locals, ...globals]), globals, functions };
}

function listShapes({ body, source }: ParsedModule): string[] {
  const place = (offset: number): string =>
    `${source.position(offset).line}:${offset - source.raw.lastIndexOf("\n", offset - 1) - 1}`;
  const shapes: string[] = [];
  walkStatements(body, (statement) => {
    const patterns = statement.kind === "Match" ? statement.cases.flatMap((arm) => arm.alternatives ?? []) : [];
    const pending = ownExpressions(statement).filter((expression) => !patterns.includes(expression));
    for (const node of pending) {
      if (SHAPES.has(node.kind)) shapes.push(`${node.kind} ${place(node.start)}-${place(node.end)}`);
      if (node.kind !== "FString" && node.kind !== "Template") pending.push(...childExpressions(node));
    }
  });
  return shapes.sort();
}

describeEachPython(versions, "the standard library", (python) => {
  const version = versionOf(python.version);
  const parse = (path: string): ParsedModule => parseModule(readFileSync(path), version);
  let files: Described[];
  beforeAll(() => {
    files = ask<Described>(python, "describe_stdlib.py", [String(SHAPE_INTERVAL)]);
    expect(files.length).toBeGreaterThan(400);
  });

  it("has the imports, top-level bindings, globals and functions that `ast` finds", () => {
    for (const { path, summary } of files) if (summary) expect.soft(summarize(parse(path)), path).toEqual(summary);
  });

  it("groups operands as `ast` does", () => {
    for (const { path, shapes } of files) if (shapes) expect.soft(listShapes(parse(path)), path).toEqual(shapes);
  });

  it("has a syntax problem in just the files that do not compile", () => {
    for (const { path, compiles } of files) {
      const parsed = parse(path);
      const problem = findSyntaxProblem(parsed, version);
      if (compiles) expect.soft(parsed.problems[0] ?? (problem?.isDoubt ? null : problem), path).toBeNull();
      else expect.soft(problem, path).not.toBeNull();
    }
  });
});
