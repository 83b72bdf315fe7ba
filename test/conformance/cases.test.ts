import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ALL_VERSIONS, describeEachPython } from "../support/pythons.js";
import { parseCases, runsOn } from "./case-format.js";
import { judge } from "./judge.js";
import { sandboxForSuite } from "./suite.js";

const FOLDER = new URL("cases/", import.meta.url);
const FILES = readdirSync(FOLDER).map((name) => ({
  name,
  cases: parseCases(readFileSync(new URL(name, FOLDER), "utf8")),
}));

describe("the case files", () => {
  const cases = FILES.flatMap((file) => file.cases);

  it("give each case a name of its own", () => {
    const names = cases.map(({ name }) => name);
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  });

  it("name a Python that exists in each case", () => {
    expect(cases.filter((testCase) => !ALL_VERSIONS.some((version) => runsOn(testCase, version)))).toEqual([]);
  });
});

describeEachPython(ALL_VERSIONS, "conformance", (python) => {
  const sandbox = sandboxForSuite(python);
  for (const file of FILES) {
    for (const testCase of file.cases.filter((each) => runsOn(each, python.version))) {
      it(`${file.name} ${testCase.name}`, async () => {
        const { truth, faults } = await judge(sandbox(), testCase);
        expect(truth, "what CPython does, against the case's truth header").toBe(testCase.headers.truth?.[0] ?? truth);
        expect(faults.join("\n")).toBe("");
      });
    }
  }
});
