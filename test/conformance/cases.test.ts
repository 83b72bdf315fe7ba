import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ALL_VERSIONS, describeEachPython } from "../support/pythons.js";
import { parseCases, runsOn } from "./case-format.js";
import { judge } from "./judge.js";
import { sandboxForSuite } from "./suite.js";

const folder = new URL("cases/", import.meta.url);
const files = readdirSync(folder).map((name) => ({
  name,
  cases: parseCases(readFileSync(new URL(name, folder), "utf8")),
}));

describeEachPython(ALL_VERSIONS, "conformance", (python) => {
  const sandbox = sandboxForSuite(python);
  for (const { name, cases } of files) {
    const applicable = cases.filter((testCase) => runsOn(testCase, python.version));
    if (applicable.length === 0) continue;
    describe(name, () => {
      for (const testCase of applicable) {
        it(testCase.name, async () => {
          const { truth, faults } = await judge(sandbox(), testCase);
          expect(truth, "what CPython does").toBe(testCase.headers.truth?.[0] ?? truth);
          expect(faults).toEqual([]);
        });
      }
    });
  }
});
