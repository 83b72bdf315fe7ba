import { expect, it } from "vitest";
import { describeEachPython } from "../support/pythons.js";
import { REPOSITORY, run } from "../support/run.js";

describeEachPython(["3.11"], "the corpus of real packages", () => {
  it("meets every target on a seeded sample", () => {
    const words = ["run", "--silent", "corpus", "--", "--sample", "20", "--plantings", "1"];
    const { status, stdout, stderr } = run("npm", words, { cwd: REPOSITORY, env: process.env });
    expect(status, stdout + stderr).toBe(0);
    expect(stdout.match(/^met /gm)).toHaveLength(4);
  });
});
