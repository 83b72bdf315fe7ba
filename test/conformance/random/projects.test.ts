import fc from "fast-check";
import { expect, it } from "vitest";
import { describeEachPython } from "../../support/pythons.js";
import { parseCases } from "../case-format.js";
import { judge } from "../judge.js";
import { sandboxForSuite } from "../suite.js";
import { anyProject } from "./arbitrary.js";
import { renderProject } from "./render.js";
import { NO_TIME_LIMIT, PROJECTS, SEED } from "./settings.js";

describeEachPython(["3.8", "3.11", "3.13"], "random projects", (python) => {
  const sandbox = sandboxForSuite(python);

  it(`${PROJECTS} of them do as under CPython`, NO_TIME_LIMIT, async ({ annotate }) => {
    const truths = new Map<string, number>();
    const property = fc.asyncProperty(anyProject, async (project) => {
      const text = renderProject(project);
      const { truth, faults } = await judge(sandbox(), parseCases(text)[0]!);
      truths.set(truth, (truths.get(truth) ?? 0) + 1);
      if (faults.length > 0) throw new Error(`${faults.join("\n")}\n\n${text}`);
    });
    await fc.assert(property, { seed: SEED, numRuns: PROJECTS });

    await annotate([...truths].map(([truth, count]) => `${truth} ${count}`).join(", "));
    // A generator whose projects all work, or all die of one thing, would prove little.
    expect([...truths.keys()]).toEqual(
      expect.arrayContaining(["ok", "ModuleNotFoundError", "ImportError", "AttributeError"]),
    );
  });
});
