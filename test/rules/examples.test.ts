import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import type { CaseFile } from "../conformance/case-format.js";
import { judge } from "../conformance/judge.js";
import { sandboxForSuite } from "../conformance/suite.js";
import { describeEachPython, PYTHON3_VERSIONS } from "../support/pythons.js";
import { REPOSITORY } from "../support/run.js";

const EXAMPLES = join(REPOSITORY, "examples");
const ROW = /^\| `(?<folder>[^`]+)` .*\| `(?<launch>[^`]+)` +\| `(?<rule>[^`]+)` +\|$/gm;
const ROWS = [...readFileSync(join(EXAMPLES, "README.md"), "utf8").matchAll(ROW)].map(({ groups }) => groups!);
const REQUESTS = { path: "site-packages/requests/__init__.py", options: [], text: "class Session: ...\n" };

function filesOf(folder: string): CaseFile[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => !path.includes("__pycache__") && statSync(join(folder, path)).isFile())
    .map((path) => ({ path, options: [], text: readFileSync(join(folder, path), "utf8") }));
}

it("the README has a line for each example", () => {
  const folders = readdirSync(EXAMPLES).filter((name) => statSync(join(EXAMPLES, name)).isDirectory());
  expect(ROWS.map(({ folder }) => folder).sort()).toEqual(folders.sort());
});

describeEachPython(PYTHON3_VERSIONS, "an example does what CPython does, for the README's reason", (python) => {
  const sandbox = sandboxForSuite(python);
  it.each(ROWS)("$folder", async ({ folder, launch, rule }) => {
    const files = [...filesOf(join(EXAMPLES, folder!)), REQUESTS];
    const { faults } = await judge(sandbox(), { name: folder!, headers: { run: [launch!], rule: [rule!] }, files });
    expect(faults).toEqual([]);
  });
});
