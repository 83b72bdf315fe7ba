import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeFiles } from "../support/files.js";
import { tempProject } from "../support/project.js";
import { runCli } from "../support/run.js";
import { EMPTY_VENV } from "./world.js";

const ERROR = { "a.py": "import gone\n" };
const WARNING = { "b.py": "def f():\n    from os import nope\n" };

function check(cwd: string, ...words: string[]) {
  return runCli(["check", "--no-cache", "--python", EMPTY_VENV.root, ...words], { cwd });
}

function rulesOf(cwd: string, ...words: string[]): string[] {
  return JSON.parse(check(cwd, "--format", "json", ...words).stdout).diagnostics.map(
    ({ rule }: { rule: string }) => rule,
  );
}

test("an error fails the check, and the report gives its launch", () => {
  const root = tempProject({ ...ERROR, ...WARNING });
  expect(check(root)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("to reproduce: python a.py"),
    stderr: "",
  });
  expect(JSON.parse(check(root, "--format", "json").stdout)).toMatchObject({
    schemaVersion: 1,
    summary: { files: 2 },
    diagnostics: [{ severity: "error", file: "a.py", line: 1, column: 8, launch: ["a.py"] }, { severity: "warning" }],
  });
});

test("a warning fails it only under --strict", () => {
  const root = tempProject(WARNING);
  expect([check(root).status, check(root, "--strict").status]).toEqual([0, 1]);
});

test("a folder with no Python in it passes", () => {
  expect(check(tempProject())).toMatchObject({ status: 0, stdout: expect.stringContaining("Checked 0 files") });
});

test("--select and --ignore choose rules, over the configuration", () => {
  const root = tempProject({ ...ERROR, ...WARNING, "pyimport.toml": 'ignore = ["module-not-found"]\n' });
  expect(rulesOf(root)).toEqual(["name-not-found"]);
  expect(rulesOf(root, "--select", "module-not-found")).toEqual(["module-not-found"]);
  expect(rulesOf(root, "--ignore", "name-not-found")).toEqual([]);
});

test("the configuration sets a rule's severity", () => {
  const root = tempProject({ ...ERROR, "pyimport.toml": '[severity]\nmodule-not-found = "warning"\n' });
  expect(check(root, "--format", "concise")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("a.py:1:8: warning"),
  });
});

test("a baseline hides what it holds, wherever the line moves, and nothing new", () => {
  const root = tempProject(ERROR);
  expect(check(root, "--baseline", "known.json", "--update-baseline").status).toBe(0);
  writeFiles(root, { "a.py": "\n\nimport gone\n" });
  expect(check(root, "--baseline", "known.json").status).toBe(0);
  writeFiles(root, { "c.py": "from os import nope\n" });
  expect(rulesOf(root, "--baseline", "known.json")).toEqual(["name-not-found"]);
});

test("updating a baseline for one file keeps the entries of the others", () => {
  const root = tempProject({ ...ERROR, ...WARNING });
  check(root, "--baseline", "known.json", "--update-baseline");
  const before = readFileSync(join(root, "known.json"), "utf8");
  check(root, "a.py", "--baseline", "known.json", "--update-baseline");
  expect(readFileSync(join(root, "known.json"), "utf8")).toBe(before);
  expect(JSON.parse(before).findings).toHaveLength(2);
});

test.each([
  [["--select", "circular"], 'did you mean "circular-import"?'],
  [["--update-baseline"], "--update-baseline needs a file"],
  [["--baseline", "none.json"], "there is no baseline"],
  [["nowhere"], "there is no file or folder"],
])("%j is refused", (words, complaint) => {
  const root = tempProject(ERROR);
  expect(check(root, ...words)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(complaint) });
  expect(existsSync(join(root, "none.json"))).toBe(false);
});

test("a manifest that cannot be read is named, and the check goes on", () => {
  const { status, stderr } = check(tempProject({ ...ERROR, "pyproject.toml": "[project\n" }));
  expect([status, stderr]).toEqual([1, expect.stringContaining("pyproject.toml: line 1")]);
});
