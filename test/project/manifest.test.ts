import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { isForAnotherPython } from "../../src/project/manifest/markers.js";
import { readManifest } from "../../src/project/manifest/read.js";
import { worldAt } from "../check/world.js";
import type { Files } from "../support/files.js";
import { tempProject } from "../support/project.js";

function read(files: Files) {
  const root = tempProject(files);
  const problems: string[] = [];
  return { manifest: readManifest(worldAt(root), root, (_, problem) => problems.push(problem)), problems };
}

test("a pyproject.toml that a legacy encoding breaks is passed over, with that cause", () => {
  const { problems } = read({ "pyproject.toml": iconv.encode('[project]\ndescription = "一覧表"\n', "cp932") });
  expect(problems).toEqual([expect.stringContaining("line 2 is in a legacy encoding")]);
});

test.each([
  '{"console_scripts": ["a = shop:a", "b = shop:b"]}',
  '{"console_scripts": "a = shop:a\\nb = shop:b"}',
  '"""\n    [console_scripts]\n    a = shop:a\n    # c = shop:c\n    b = shop:b\n"""',
])("setup.py's entry points may be written as %s", (written) => {
  const { manifest } = read({ "setup.py": `from setuptools import setup\nsetup(entry_points=${written})\n` });
  expect(manifest!.entryPoints.map(({ target }) => target)).toEqual(["shop:a", "shop:b"]);
});

test.each([
  ['python_version < "3.10"', true],
  ['python_version < "3.10.2"', false],
  ['python_version >= "3.10.2"', true],
  ['python_full_version >= "3.10.2"', false],
])("on 3.10.5, whether `%s` rules a requirement out", (marker, expected) => {
  expect(isForAnotherPython(`x; ${marker}`, { version: [3, 10, 5], platform: "linux" })).toBe(expected);
});
