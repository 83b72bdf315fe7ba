import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { DiskFileSystem } from "../../src/host/disk-file-system.js";
import type { FileSystem } from "../../src/host/file-system.js";
import { MAX_FILE_BYTES } from "../../src/host/limits.js";
import { MemoryFileSystem, type MemoryFiles } from "../../src/host/memory-file-system.js";
import { OverlayFileSystem } from "../../src/host/overlay-file-system.js";
import { readText } from "../../src/host/text.js";
import { writeFiles } from "../support/files.js";
import { tempProject } from "../support/project.js";
import { runOrThrow } from "../support/run.js";

const bytes = (text: string) => Buffer.from(text);
const ARCHIVE = zipSync({ "pkg/a.py": bytes("A"), "listed/": bytes(""), "../escape.py": bytes("E") });

const TREE: MemoryFiles = {
  "pkg/a.py": "a = 1\n",
  "pkg/empty/": "",
  "link.py": { linkTo: "pkg/a.py" },
  "deep/linked": { linkTo: "../pkg" },
  dangling: { linkTo: "nowhere" },
  loop: { linkTo: "loop" },
  "lib.zip": ARCHIVE,
  "app.pyz": Buffer.concat([bytes("#!/usr/bin/env python\n"), ARCHIVE]),
  "cut.zip": ARCHIVE.subarray(0, ARCHIVE.length - 30),
};

function onDisk(): [FileSystem, string] {
  const root = tempProject();
  for (const [name, content] of Object.entries(TREE)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    if (typeof content === "object" && "linkTo" in content) symlinkSync(content.linkTo, join(root, name));
    else writeFiles(root, { [name]: content });
  }
  return [new DiskFileSystem(), root];
}

function inMemory(): [FileSystem, string] {
  const files = Object.entries(TREE).map(([name, content]) => [`/root/${name}`, content]);
  return [new MemoryFileSystem(Object.fromEntries(files)), "/root"];
}

function underEmptyOverlay(): [FileSystem, string] {
  const [fs, root] = inMemory();
  return [new OverlayFileSystem(fs, []), root];
}

describe.each([onDisk, inMemory, underEmptyOverlay].map((open) => ({ open, name: open.name })))("$name", ({ open }) => {
  test("lists a folder, following links", () => {
    const [fs, root] = open();
    const kinds = { pkg: "folder", "link.py": "file", "lib.zip": "file", dangling: "other", loop: "other" };
    expect(Object.fromEntries(fs.list(root)!)).toMatchObject(kinds);
    expect(Object.fromEntries(fs.list(`${root}/deep/linked`)!)).toEqual({ "a.py": "file", empty: "folder" });
    expect(fs.list(`${root}/pkg/a.py`)).toBeUndefined();
    expect(fs.list(`${root}/missing`)).toBeUndefined();
  });

  test("reads a file, or says why not", () => {
    const [fs, root] = open();
    expect(readText(fs, `${root}/link.py`)).toBe("a = 1\n");
    expect(fs.size(`${root}/link.py`)).toBe(6);
    const problems = ["pkg", "loop", "missing", "pkg/a.py/x", "nul\0"].map((name) => fs.read(`${root}/${name}`));
    expect(problems.map((result) => !result.ok && result.problem).join()).toBe(
      "not-a-file,not-a-file,missing,missing,missing",
    );
  });

  test("resolves links as os.path.realpath does", () => {
    const [fs, root] = open();
    expect(fs.realPath(`${root}/deep/linked/new.py`)).toBe(`${root}/pkg/new.py`);
    expect(fs.realPath(`${root}/deep/linked/../link.py`)).toBe(`${root}/pkg/a.py`);
    expect(fs.realPath(`${root}/dangling`)).toBe(`${root}/nowhere`);
    expect(fs.realPath(`${root}/loop`)).toBe(`${root}/loop`);
  });

  test.each(["lib.zip", "app.pyz"])("sees through %s", (name) => {
    const [fs, root] = open();
    const archive = `${root}/${name}`;
    expect(Object.fromEntries(fs.list(archive)!)).toEqual({ pkg: "folder", listed: "folder" });
    expect(readText(fs, `${archive}/pkg/a.py`)).toBe("A");
    expect(fs.archiveOf(`${archive}/pkg/a.py`)).toBe(archive);
    expect([fs.isListedInArchive(`${archive}/listed`), fs.isListedInArchive(`${archive}/pkg`)]).toEqual([true, false]);
  });

  test("takes a damaged archive for a plain file", () => {
    const [fs, root] = open();
    const path = `${root}/cut.zip`;
    expect([fs.kind(path), fs.list(path), fs.archiveOf(path)]).toEqual(["file", undefined, undefined]);
  });
});

test("a FIFO is never opened, and an oversized file is refused", () => {
  const root = tempProject();
  runOrThrow("mkfifo", [join(root, "pipe.py")]);
  runOrThrow(process.execPath, ["-e", `fs.ftruncateSync(fs.openSync("big.py", "w"), ${MAX_FILE_BYTES + 1})`], {
    cwd: root,
  });
  const fs = new DiskFileSystem();
  expect(fs.read(join(root, "pipe.py"))).toMatchObject({ problem: "not-a-file" });
  expect(fs.read(join(root, "big.py"))).toMatchObject({ detail: "larger than the limit of 64 MB" });
});

test("a case-insensitive folder finds any spelling, and lists the real one", () => {
  const fs = new MemoryFileSystem({ "C:\\App\\Util.py": "x" }, { style: "win32" });
  expect(fs.kind("c:\\app\\util.PY")).toBe("file");
  expect([...fs.list("C:\\APP")!.keys()]).toEqual(["Util.py"]);
  expect(new MemoryFileSystem({ "/Util.py": "x" }).kind("/util.py")).toBeUndefined();
});

describe("an overlay", () => {
  const [base] = inMemory();
  const names = (fs: FileSystem, folder: string) => [...(fs.list(folder)?.keys() ?? [])];

  test("shows a written file, the folders that it needs, and the links to it", () => {
    const fs = new OverlayFileSystem(base, [
      { kind: "write", path: "/root/pkg/new/b.py", bytes: bytes("B") },
      { kind: "write", path: "/root/pkg/a.py", bytes: bytes("changed") },
    ]);
    expect(names(fs, "/root/pkg")).toEqual(["a.py", "empty", "new"]);
    expect(readText(fs, "/root/deep/linked/new/b.py")).toBe("B");
    expect(readText(fs, "/root/link.py")).toBe("changed");
    expect(readText(base, "/root/link.py")).toBe("a = 1\n");
  });

  test("applies changes in order", () => {
    const fs = new OverlayFileSystem(base, [
      { kind: "write", path: "/root/pkg/b.py", bytes: bytes("B") },
      { kind: "rename", from: "/root/pkg", to: "/root/shop" },
      { kind: "remove", path: "/root/shop/empty" },
    ]);
    expect(names(fs, "/root/shop")).toEqual(["a.py", "b.py"]);
    expect([readText(fs, "/root/shop/a.py"), readText(fs, "/root/shop/b.py")]).toEqual(["a = 1\n", "B"]);
    expect(names(fs, "/root")).not.toContain("pkg");
    expect(fs.read("/root/pkg/a.py")).toMatchObject({ problem: "missing" });
  });
});

test.each([
  ["UTF-8", bytes("é\nb")],
  ["UTF-8 with a mark and CRLF", bytes("\uFEFFé\r\nb")],
  ["UTF-16 from PowerShell", Buffer.from("\uFEFFé\r\nb", "utf16le")],
  ["big-endian UTF-16", Buffer.from("\uFEFFé\nb", "utf16le").swap16()],
  ["UTF-16 without a mark", Buffer.from("é\nb", "utf16le")],
  ["Latin-1 with CR", Buffer.from("é\rb", "latin1")],
])("text saved as %s reads the same", (_, saved) => {
  expect(readText(new MemoryFileSystem({ "/a.txt": saved }), "/a.txt")).toBe("é\nb");
});
