import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DiskFileSystem } from "../../src/host/disk-file-system.js";
import { MemoryFileSystem } from "../../src/host/memory-file-system.js";
import { readBaseline, subtractBaseline, updateBaseline } from "../../src/project/baseline.js";
import { tempProject } from "../support/project.js";

const VERSION_1 = readFileSync(new URL("fixtures/baseline-1.json", import.meta.url), "utf8");

function findingsIn(root: string) {
  const cycle = {
    file: join(root, "shop/cart.py"),
    rule: "circular-import",
    severity: "error",
    causeKey: "cycle:shop.cart",
    message: "shop.cart needs Order too early",
  };
  const missing = {
    file: join(root, "shop/orders.py"),
    rule: "module-not-found",
    severity: "warning",
    causeKey: "missing:yaml",
    message: "no module named yaml",
  };
  return { cycle, missing };
}

const { cycle, missing } = findingsIn("/p");
const read = (content: string | Buffer) => readBaseline(new MemoryFileSystem({ "/p/b.json": content }), "/p/b.json");

describe("reading", () => {
  test("version 1 keeps its meaning, however it was saved", () => {
    expect(read(VERSION_1)).toEqual([cycle, missing]);
    expect(read(Buffer.from(`\uFEFF${VERSION_1.replaceAll("\n", "\r\n")}`, "utf16le"))).toEqual([cycle, missing]);
  });

  test.each([
    ["", "it is empty"],
    [VERSION_1.slice(0, 90), "it is not valid JSON"],
    [`<<<<<<< HEAD\n${VERSION_1}`, "merge conflict"],
    ['{\n"version": 1,\n}', "it is not valid JSON at line 3"],
    ['{"version": "1", "findings": []}', '"version" must be a number'],
    [VERSION_1.replace('"error"', '"Error"'), 'the "severity" of finding'],
    ["null", 'it lacks "version" or "findings"'],
    ['{"version": 1, "findings": [null]}', 'finding 1 has no "file"'],
    ['{"version": 2}', "has version 2, and this pyimport reads up to 1: upgrade pyimport"],
  ])("says what is wrong with %j", (content, words) => {
    expect(() => read(content)).toThrow(words);
  });

  test("says how to create a missing one", () => {
    expect(() => readBaseline(new MemoryFileSystem({}), "/b.json")).toThrow("--update-baseline creates it");
  });
});

describe("comparing", () => {
  test.each([
    ["on another line", { ...cycle, line: 99 }],
    ["in other words and in another file", { ...cycle, message: "reworded", file: "/p/shop/orders.py" }],
    ["under another key", { ...cycle, causeKey: "rekeyed" }],
  ])("knows a finding %s", (_, finding) => {
    expect(subtractBaseline([finding], [cycle, missing])).toEqual({ fresh: [], known: 1, stale: [missing] });
  });

  test("one entry answers for one finding, the one in its own file first", () => {
    const second = { ...missing, file: "/p/new.py" };
    expect(subtractBaseline([second, missing], [missing]).fresh).toEqual([second]);
  });

  test("a warning that has become an error is new", () => {
    expect(subtractBaseline([{ ...missing, severity: "error" }], [missing]).fresh).toHaveLength(1);
  });
});

describe("writing", () => {
  test("gives the same bytes in any folder and any order, with no line numbers", () => {
    const root = tempProject();
    const findings = Object.values(findingsIn(root)).map((finding) => ({ line: 3, ...finding }));
    updateBaseline(new DiskFileSystem(), join(root, "b.json"), findings.reverse(), () => true);
    expect(readFileSync(join(root, "b.json"), "utf8")).toBe(VERSION_1);
    expect(readdirSync(root)).toEqual(["b.json"]);
  });

  test("drops what is cured, and keeps what this run did not look at", () => {
    const file = join(tempProject({ "b.json": VERSION_1 }), "b.json");
    updateBaseline(new DiskFileSystem(), file, [], ({ rule }) => rule === "circular-import");
    expect(readBaseline(new DiskFileSystem(), file).map(({ rule }) => rule)).toEqual(["module-not-found"]);
  });

  test.each(['{"name": "package"}', '{"version": 2}'])("never overwrites %s", (content) => {
    const file = join(tempProject({ "b.json": content }), "b.json");
    expect(() => updateBaseline(new DiskFileSystem(), file, [], () => true)).toThrow(file);
    expect(readFileSync(file, "utf8")).toBe(content);
  });
});
