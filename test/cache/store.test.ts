import { chmodSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FolderCache } from "../../src/host/cache.js";
import { ContentSet } from "../../src/host/content-set.js";
import { writeFiles } from "../support/files.js";
import { tempProject } from "../support/project.js";

const newFolder = () => join(tempProject(), "cache");

/** Makes every file in the folder older than any that is written later. */
function age(folder: string, seconds: number): void {
  for (const name of readdirSync(folder)) if (name !== "CACHEDIR.TAG") utimesSync(join(folder, name), seconds, seconds);
}

test("another process gets what was put", () => {
  const folder = newFolder();
  new FolderCache(folder).put("key", "value");
  expect(new FolderCache(folder).get("key")?.toString()).toBe("value");
  expect(new FolderCache(folder).get("other")).toBeUndefined();
});

test.each([
  ["entries", { bytes: 1e6, entries: 2 }],
  ["bytes", { bytes: 2500, entries: 100 }],
])("past its bound in %s, the least recently used goes", (_, bounds) => {
  const folder = newFolder();
  const cache = new FolderCache(folder, bounds);
  for (const key of ["used", "idle"]) cache.put(key, "x".repeat(1000));
  age(folder, 1e9);
  cache.get("used");
  cache.put("new", "x".repeat(1000));
  expect(["used", "idle", "new"].filter((key) => cache.get(key))).toEqual(["used", "new"]);
});

test("it removes no file that it did not write", () => {
  const folder = newFolder();
  const cache = new FolderCache(folder, { bytes: 1e6, entries: 1 });
  cache.put("first", "");
  writeFiles(folder, { "notes.txt": "mine" });
  age(folder, 1e9);
  cache.put("second", "");
  expect(cache.get("first")).toBeUndefined();
  expect(readdirSync(folder)).toContain("notes.txt");
});

test("contents that passed a test are not tested again, and those that failed are", () => {
  const cache = new FolderCache(newFolder());
  const first = new ContentSet(cache, "sound");
  expect([first.admits("good", () => true), first.admits("bad", () => false)]).toEqual([true, false]);
  first.save();
  const admitted = (key: string) =>
    ["good", "bad"].filter((text) => new ContentSet(cache, key).admits(text, () => false));
  expect(admitted("sound")).toEqual(["good"]);
  expect(admitted("another quality")).toEqual([]);
});

test("a folder that other users can write to is not read", () => {
  const folder = newFolder();
  new FolderCache(folder).put("key", "value");
  chmodSync(folder, 0o777);
  expect(new FolderCache(folder).get("key")).toBeUndefined();
});
