import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { replay } from "../../../src/simulator/replay.js";
import type { Run } from "../../../src/simulator/run.js";
import { survey } from "../../../src/simulator/survey/index.js";
import { defaultPython } from "../../support/interpreters.js";
import { parseCases } from "../case-format.js";
import { sandboxForSuite } from "../suite.js";
import { launchOf, worldAt } from "../world.js";
import { anyPackage, anyProject, type Module } from "./arbitrary.js";
import { moduleName, renderModules } from "./render.js";
import { NO_TIME_LIMIT, PROJECTS, SEED } from "./settings.js";

function failureOf({ outcome }: Run): string | undefined {
  return outcome.status === "error" ? `${outcome.failure.type}: ${outcome.failure.message}` : undefined;
}

describe("survey, which shares work between launches", () => {
  const sandbox = sandboxForSuite(defaultPython());

  /** A failure that it reports is confirmed by a replay, so only one that it misses does harm. */
  function missesNoFailure(modules: readonly Module[]): void {
    const text = renderModules(modules);
    const command = sandbox().layOut(parseCases(text)[0]!);
    const world = worldAt(command);
    const names = [...new Set(modules.map(({ path }) => moduleName(path)))];
    const launches = names.map((name) => launchOf(["-c", `import ${name}`], command));
    const missed = survey(world, launches).flatMap((surveyed, index) => {
      const failure = failureOf(replay(world, launches[index]!));
      return failure && !failureOf(surveyed) ? [`import ${names[index]} raises ${failure}`] : [];
    });
    if (missed.length > 0) throw new Error(`surveyed ${names.join(", ")}; missed:\n${missed.join("\n")}\n\n${text}`);
  }

  it("forgets a namespace package's folder that only an earlier launch had", () => {
    const files = "=== case\n-- ns/a.py\n-- lib/ns/b.py\n";
    const command = sandbox().layOut(parseCases(files)[0]!);
    const programs = ["import sys; sys.path.append('lib'); import ns.b", "import ns.b"];
    const runs = survey(
      worldAt(command),
      programs.map((code) => launchOf(["-c", code], command)),
    );
    expect(runs.map(failureOf)).toEqual([undefined, "ModuleNotFoundError: No module named 'ns.b'"]);
  });

  it.for([
    ["packages", anyPackage],
    ["projects", anyProject.map(({ modules }) => modules)],
  ] as const)("finds each failure that replay does, in random %s", NO_TIME_LIMIT, ([, anyModules]) => {
    fc.assert(fc.property<[readonly Module[]]>(anyModules, missesNoFailure), { seed: SEED, numRuns: PROJECTS });
  });
});
