/**
 * Cases in the conformance format, held to more than that format asks: the diagnostics are exactly the `rule` headers,
 * in order, so that a cause which is reported twice fails.
 */
import { readdirSync, readFileSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { parseCases, runsOn } from "../conformance/case-format.js";
import { faultsOf } from "../conformance/compare.js";
import { observe, truthWord } from "../conformance/cpython.js";
import { explain } from "../conformance/explain.js";
import { Sandbox } from "../conformance/sandbox.js";
import { ALL_VERSIONS, defaultPython, findPython, type Python } from "../support/interpreters.js";

const FOLDER = new URL("cases/", import.meta.url);
const PYTHONS = [defaultPython(), ...ALL_VERSIONS.toReversed().flatMap((version) => findPython(version) ?? [])];

const sandboxes = new Map<Python, Sandbox>();
afterAll(() => sandboxes.forEach((sandbox) => sandbox.remove()));

function sandboxFor(python: Python): Sandbox {
  if (!sandboxes.has(python)) sandboxes.set(python, new Sandbox(python));
  return sandboxes.get(python)!;
}

describe.each(readdirSync(FOLDER))("%s", (file) => {
  for (const testCase of parseCases(readFileSync(new URL(file, FOLDER), "utf8"))) {
    const python = PYTHONS.find(({ version }) => runsOn(testCase, version));
    it.skipIf(!python)(testCase.name, async () => {
      const sandbox = sandboxFor(python!);
      const command = sandbox.layOut(testCase);
      const report = await explain(command);
      const truth = observe(sandbox, command);
      expect([truthWord(truth)]).toEqual(testCase.headers.truth);
      expect(faultsOf(testCase, truth, report, (path) => sandbox.ownFile(path, command.cwd))).toEqual([]);
      const rules = report.diagnostics.map(({ rule }) => rule);
      expect(rules.length > 0 ? rules : ["none"]).toEqual(testCase.headers.rule);
    });
  }
});
