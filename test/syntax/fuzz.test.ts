import fc from "fast-check";
import { expect, it } from "vitest";
import type { Version } from "../../src/host/interpreter.js";
import type { Span } from "../../src/syntax/ast.js";
import { listImports } from "../../src/syntax/imports.js";
import { findSyntaxProblem, parseModule } from "../../src/syntax/index.js";
import { ownExpressions, walkExpression, walkStatements } from "../../src/syntax/walk.js";
import { FUZZ_RUNS, FUZZ_SEED, mutationsOf } from "./mutations.js";
import { SHORT_SNIPPETS } from "./snippets.js";

const VERSIONS: Version[] = [
  [2, 7, 18],
  [3, 8, 0],
  [3, 15, 0],
];

/** Says what is wrong with the parse of any bytes at all, or nothing. */
function brokenPromises(bytes: Buffer, version: Version): string[] {
  const parsed = parseModule(bytes, version);
  const outlined = listImports(parsed).map(({ statement }) => statement.start);
  const broken: string[] = [];
  const checkSpan = (node: Span & { kind: string }): void => {
    if (!(0 <= node.start && node.start <= node.end && node.end <= parsed.source.raw.length)) {
      broken.push(`${node.kind} spans ${node.start}-${node.end}`);
    }
  };
  const imports: number[] = [];
  let hasUnreadable = false;
  walkStatements(parsed.body, (statement) => {
    checkSpan(statement);
    for (const expression of ownExpressions(statement)) walkExpression(expression, checkSpan);
    if (statement.kind === "Import" || statement.kind === "ImportFrom") imports.push(statement.start);
    hasUnreadable ||= statement.kind === "Unreadable";
  });
  const problem = findSyntaxProblem(parsed, version);
  if (problem && parsed.source.position(problem.offset).column < 1) broken.push("the problem has no position");
  if (!problem && (hasUnreadable || parsed.problems.length > 0)) broken.push("a valid file was not read whole");
  if (!problem && outlined.join() !== imports.join()) broken.push("the outline and the tree differ in their imports");
  return broken;
}

function expectSound(sources: readonly Buffer[]): void {
  const failures = sources.flatMap((bytes) =>
    VERSIONS.flatMap((version) =>
      brokenPromises(bytes, version).map((promise) => `${version[1]} ${JSON.stringify(bytes.toString())}: ${promise}`),
    ),
  );
  expect(failures.slice(0, 20)).toEqual([]);
}

it("gives a sound tree for mutated sources", () => {
  expectSound(mutationsOf(SHORT_SNIPPETS, FUZZ_RUNS, FUZZ_SEED).map((source) => Buffer.from(source)));
});

it("gives a sound tree for mutated function bodies, which are skimmed first", () => {
  const functions = SHORT_SNIPPETS.map((source) => `def f():\n${source.replace(/^/gm, "  ")}import a\nimport b\n`);
  expectSound(mutationsOf(functions, FUZZ_RUNS, FUZZ_SEED).map((source) => Buffer.from(source)));
});

it("gives a sound tree for sources that are cut short anywhere", () => {
  const files = SHORT_SNIPPETS.map((source) => Buffer.from(source));
  expectSound(files.flatMap((file) => [...file.keys()].map((length) => file.subarray(0, length))));
});

it("gives a sound tree for random bytes", () => {
  const samples = fc.sample(fc.uint8Array({ maxLength: 200, size: "max" }), { numRuns: FUZZ_RUNS, seed: FUZZ_SEED });
  expectSound(samples.map((bytes) => Buffer.from(bytes)));
});
