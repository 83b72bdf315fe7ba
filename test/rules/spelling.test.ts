import { expect, it } from "vitest";
import { closestSpelling } from "../../src/rules/spelling.js";

it.each([
  ["helpres", ["help", "helpers"], "helpers"],
  ["calculte_totl", ["calculate_total"], "calculate_total"],
  ["ssy", ["sys"], "sys"],
  ["DB", ["db"], "db"],
  ["a", ["x"], undefined],
  ["bar", ["baz"], undefined],
  ["orders", ["others"], undefined],
  ["osx_support", ["_osx_support"], undefined],
])("takes %s, among %j, for a slip of %s", (word, candidates, meant) => {
  expect(closestSpelling(word, candidates)).toBe(meant);
});
