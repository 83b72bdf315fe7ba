import { expect, test } from "vitest";
import { applyIgnores, findIgnores } from "../../src/project/ignores.js";
import { parseText } from "../../src/syntax/index.js";

const ignoresIn = (text: string) => findIgnores("/a.py", parseText(text, [3, 12, 0]));

/** The lines of `text` on which a finding of rule `x` is silenced. */
function silencedLines(text: string): number[] {
  const findings = text.split(/\r\n?|\n/).map((_, index) => ({ rule: "x", file: "/a.py", line: index + 1 }));
  const { kept } = applyIgnores(findings, ignoresIn(text));
  return findings.filter((finding) => !kept.includes(finding)).map(({ line }) => line);
}

test.each([
  ["import a\nimport b  # pyimport: ignore[x]\nimport c", [2]],
  ["import a\r\nimport b  # pyimport: ignore[x]\r\nimport c", [2]],
  ["import a #pyimport:ignore", [1]],
  ["import a  # pyimport: ignore [y, x] - built by make", [1]],
  ["import a  # type: ignore[z]  # pyimport: ignore[x]  # noqa", [1]],
  ["import a  # pyimport: ignore[y]", []],
  ["import a  # pyimport: ignore[y", []],
  ["import a  # pyimport: ignore[]", []],
  ["import a  # pyimport: ignore-file", []],
  ["# pyimport: ignore\nimport a", [1]],
  ["from a import (  # pyimport: ignore[x]\n  b,\n  c,\n)\nimport d", [1, 2, 3, 4]],
  ["from a import (\n  b,\n  c,  # pyimport: ignore[x]\n)", [1, 3]],
  ["import a\nfrom a import b, \\\n  c  # pyimport: ignore[x]", [2, 3]],
  ["if a:  # pyimport: ignore\n  import b", [1]],
  ['import a; s = "# pyimport: ignore"', []],
  ['s = """\nimport a  # pyimport: ignore\n"""', []],
  ['s = f"{g("(")}"  # pyimport: ignore\nimport a', [1]],
  ["import a  # it's (\nimport b  # pyimport: ignore", [2]],
  ['s = "unclosed  # pyimport: ignore\nimport a', [1]],
])("%j silences lines %j", (text, lines) => {
  expect(silencedLines(text)).toEqual(lines);
});

test("an ignore silences nothing in another file", () => {
  const findings = [{ rule: "x", file: "/b.py", line: 1 }];
  expect(applyIgnores(findings, ignoresIn("import a  # pyimport: ignore")).kept).toEqual(findings);
});

test("each rule and each bare comment that silences nothing is named, with its place", () => {
  const text = "import é  # é # pyimport: ignore[x, y]\nimport b  # pyimport: ignore\nimport c  # pyimport: ignore";
  const findings = [1, 3].map((line) => ({ rule: "x", file: "/a.py", line }));
  expect(applyIgnores(findings, ignoresIn(text)).unused).toMatchObject([
    { rule: "y", ignore: { line: 1, column: 15, length: 24 } },
    { rule: null, ignore: { line: 2, column: 11 } },
  ]);
});
