import { posix } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isWithin } from "../../src/host/paths.js";
import { quickened } from "../../src/host/quick-paths.js";

const quick = quickened(posix);
const path = fc
  .array(fc.constantFrom("/", "/", "/a", "a", "ab", ".", "..", ".x"), { maxLength: 6 })
  .map((parts) => parts.join(""));
const OPTIONS = { numRuns: 20_000, seed: 1 };

test.each(["join", "resolve"] as const)("%s answers as Node's does", (method) => {
  const same = (parts: string[]) => void expect(quick[method](...parts)).toBe(posix[method](...parts));
  fc.assert(fc.property(fc.array(path, { maxLength: 3 }), same), OPTIONS);
});

test("relative and isWithin answer as Node's relative does", () => {
  const same = (folder: string, more: string, isBelow: boolean) => {
    const other = isBelow ? folder + more : more;
    const relative = posix.relative(folder, other);
    expect(quick.relative(folder, other)).toBe(relative);
    const areAbsolute = posix.isAbsolute(folder) && posix.isAbsolute(other);
    expect(isWithin(posix, folder, other)).toBe(folder === other || (areAbsolute && relative.split("/")[0] !== ".."));
  };
  fc.assert(fc.property(path, path, fc.boolean(), same), OPTIONS);
});
