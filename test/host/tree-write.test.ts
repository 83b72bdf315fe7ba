import { chmodSync, existsSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type FileWrite, type TreeChange, writeTree } from "../../src/host/tree-write.js";
import { readTree } from "../fixes/support.js";
import { tempProject } from "../support/project.js";

const FILES = { "a.py": "a", "b.py": "b", "pkg/c.py": "c" };

function setUp() {
  const root = tempProject(FILES);
  const write = (name: string, before: string | null, after = "new"): FileWrite => ({
    path: join(root, name),
    before: before === null ? null : Buffer.from(before),
    after: Buffer.from(after),
  });
  const rename = (from: string, to: string) => ({ from: join(root, from), to: join(root, to) });
  /** Good steps come first, so that there is something to undo. */
  const refuses = ({ writes = [], renames = [] }: Partial<TreeChange>, reason: string) => {
    const before = readTree(root);
    const change = {
      writes: [write("a.py", "a"), write("pkg/c.py", "c"), write("fresh.py", null), ...writes],
      renames: [rename("pkg", "lib"), ...renames],
    };
    expect(() => writeTree(root, change)).toThrow(new RegExp(`${reason}.*\n  nothing was changed$`));
    expect(readTree(root)).toEqual(before);
  };
  return { root, write, rename, refuses };
}

test("files are written where the renames put them, and nothing else is left", () => {
  const { root, write, rename } = setUp();
  writeTree(root, {
    writes: [write("pkg/c.py", "c"), write("d.py", null, "")],
    renames: [rename("pkg", "lib"), rename("a.py", "z.py")],
  });
  expect(readTree(root)).toEqual({ "b.py": "b", "d.py": "", "lib/c.py": "new", "z.py": "a" });
});

test("a file that has changed since it was read is refused", () => {
  const { write, refuses } = setUp();
  refuses({ writes: [write("b.py", "what was read")] }, "b.py has changed since");
});

test("nothing is overwritten, not even a dangling link", () => {
  const { root, write, rename, refuses } = setUp();
  symlinkSync("nowhere", join(root, "link.py"));
  refuses({ renames: [rename("b.py", "a.py")] }, "a.py exists already");
  refuses({ renames: [rename("b.py", "link.py")] }, "link.py exists already");
  refuses({ writes: [write("b.py", null)] }, "b.py exists already");
});

test("nothing outside the project is touched", () => {
  const { root, write, rename, refuses } = setUp();
  writeFileSync(join(root, "../outside.py"), "theirs");
  symlinkSync("../outside.py", join(root, "link.py"));
  refuses({ writes: [write("link.py", "theirs")] }, "lies outside the project");
  refuses({ renames: [rename("b.py", "../moved.py")] }, "lies outside the project");
  expect(existsSync(join(root, "../moved.py"))).toBe(false);
});

test("a failure at the last step undoes all before it", () => {
  const { write, refuses } = setUp();
  refuses({ writes: [write("absent/e.py", null)] }, "cannot create");
});

// The superuser may write to any file.
test.skipIf(process.getuid?.() === 0)("a read-only file is refused", () => {
  const { root, write, refuses } = setUp();
  chmodSync(join(root, "b.py"), 0o444);
  refuses({ writes: [write("b.py", "b")] }, "b.py is read-only");
});
