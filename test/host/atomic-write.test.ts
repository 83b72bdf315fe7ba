import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeAtomically } from "../../src/host/atomic-write.js";
import { tempProject } from "../support/project.js";

test("a replaced file keeps its mode and its links, and no draft is left", () => {
  const root = tempProject({ "tool.py": "old" });
  const [file, link] = [join(root, "tool.py"), join(root, "link.py")];
  chmodSync(file, 0o775);
  symlinkSync("tool.py", link);
  writeAtomically(link, "new");
  expect(readFileSync(file, "utf8")).toBe("new");
  expect(statSync(file).mode & 0o777).toBe(0o775);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readdirSync(root).sort()).toEqual(["link.py", "tool.py"]);
});

test.each([
  ["missing/a.json", "its folder does not exist"],
  ["folder", "it is not a regular file"],
])("writing %s fails with its reason, and changes nothing", (name, reason) => {
  const root = tempProject({ "folder/": "" });
  expect(() => writeAtomically(join(root, name), "x")).toThrow(`cannot write ${join(root, name)}: ${reason}`);
  expect(readdirSync(root, { recursive: true })).toEqual(["folder"]);
});
