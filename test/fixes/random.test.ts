import fc from "fast-check";
import { expect, test, vi } from "vitest";
import * as output from "../../src/cli/output.js";
import { runProgram } from "../../src/cli/program.js";
import type { Diagnostic } from "../../src/rules/diagnostic.js";
import { parseCases, wordsOf } from "../conformance/case-format.js";
import { anyProject } from "../conformance/random/arbitrary.js";
import { renderProject } from "../conformance/random/render.js";
import { NO_TIME_LIMIT, PROJECTS, SEED } from "../conformance/random/settings.js";
import type { Command } from "../conformance/sandbox.js";
import { sandboxForSuite } from "../conformance/suite.js";
import { defaultPython } from "../support/interpreters.js";
import { run } from "../support/run.js";

const sandbox = sandboxForSuite(defaultPython());

/** In this process: a new one for each project would take too long. */
async function fix({ python, words, cwd, env }: Command) {
  let printed = "";
  const print = vi.spyOn(output, "print").mockImplementation((text) => void (printed += text));
  const before = { cwd: process.cwd(), env: process.env };
  process.chdir(cwd);
  process.env = { ...env };
  try {
    const status = await runProgram([
      "fix",
      "--format",
      "json",
      "--write",
      "--unsafe-fixes",
      "--python",
      python,
      ...words,
    ]);
    return { ...JSON.parse(printed), status };
  } finally {
    process.env = before.env;
    process.chdir(before.cwd);
    print.mockRestore();
  }
}

test(
  `in ${PROJECTS} random projects, CPython bears out each fix, and a second run changes nothing`,
  NO_TIME_LIMIT,
  async ({ annotate }) => {
    const counts = { changed: 0, cured: 0 };
    const property = fc.asyncProperty(anyProject, async (project) => {
      const text = renderProject(project);
      const testCase = parseCases(text)[0]!;
      const command = sandbox().layOut(testCase);
      const worked = run(command.python, command.words, command).status === 0;
      const report = await fix(command);
      if (!report.written) return;
      const story = `${text}\n${report.diff}`;
      const notes = report.fixed.flatMap(({ fixes }: Diagnostic) => fixes[0]!.notes ?? []);
      const restart = [...notes.join("\n").matchAll(/start it with: \S+ (.+)/g)].at(-1)?.[1];
      const after = {
        ...command,
        words: restart ? wordsOf({ ...testCase, headers: { run: [restart] } }) : command.words,
      };
      const works = run(after.python, after.words, after).status === 0;
      expect(works, story).toBe(report.status === 0);
      expect(works || !worked, story).toBe(true);
      expect((await fix(after)).diff, story).toBe("");
      counts.changed++;
      if (works && !worked) counts.cured++;
    });
    await fc.assert(property, { seed: SEED, numRuns: PROJECTS });
    await annotate(`${counts.changed} changed, ${counts.cured} cured`);
    expect(counts.cured).toBeGreaterThan(0);
  },
);
