import { expect, it } from "vitest";
import { ALL_VERSIONS, describeEachPython } from "../support/pythons.js";
import { compareWithCompile } from "./cpython.js";
import { FUZZ_RUNS, FUZZ_SEED, mutationsOf } from "./mutations.js";
import { SHORT_SNIPPETS, SNIPPETS_AT_LIMITS } from "./snippets.js";

describeEachPython(ALL_VERSIONS, "syntax verdicts", (python) => {
  it("agree with compile() on each rule of the grammar and the compiler", () => {
    const sources = [...SHORT_SNIPPETS, ...SNIPPETS_AT_LIMITS];
    const { missed, falselyAccused, refusedCount } = compareWithCompile(python, sources);
    expect({ missed, falselyAccused }).toEqual({ missed: [], falselyAccused: [] });
    expect(refusedCount).toBeGreaterThan(sources.length / 3);
    expect(refusedCount).toBeLessThan(sources.length - 50);
  });

  it("agree with compile() on mutated sources", () => {
    const sources = mutationsOf(SHORT_SNIPPETS, FUZZ_RUNS, FUZZ_SEED);
    const { missed, falselyAccused, refusedCount } = compareWithCompile(python, sources);
    expect({ missed, falselyAccused }).toEqual({ missed: [], falselyAccused: [] });
    expect(refusedCount).toBeLessThan(sources.length * 0.97);
  });
});
