import { renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import type { RuleName } from "../../src/rules/catalogue.js";
import { RULE_PAGES } from "../../src/rules/pages/index.js";
import type { ExampleFiles } from "../../src/rules/pages/page.js";
import { writeFiles } from "../support/files.js";
import { tempProject } from "../support/project.js";
import { run, runCli } from "../support/run.js";
import type { Venv } from "../support/venv.js";

/** All that a rule's page says of its example is true, before and after the cure. */
export function expectPageToHold(rule: RuleName, venv: Venv): void {
  const { files, launch, fails, onlyInCheck, cure } = RULE_PAGES[rule].example;
  const cwd = tempProject();
  const write = (sources: ExampleFiles) => {
    for (const [path, text] of Object.entries(sources)) {
      writeFiles(path.startsWith("site-packages/") ? dirname(venv.sitePackages) : cwd, { [path]: text });
    }
  };
  const reported = (words: readonly string[]): string[] => {
    const command = onlyInCheck ? ["check"] : ["explain", ...words];
    const { stdout, stderr } = runCli([...command, "--format", "json", "--python", venv.python], { cwd });
    expect(stderr).toBe("");
    return JSON.parse(stdout).diagnostics.map((diagnostic: { rule: string }) => diagnostic.rule);
  };

  write(files);
  expect(reported(launch)).toEqual([rule]);
  const before = run(venv.python, launch, { cwd });
  expect(before.status === 0, before.stderr).toBe(fails === undefined);
  if (fails) expect(before.stdout + before.stderr).toContain(fails);

  for (const [from, to] of Object.entries(cure.renames ?? {})) renameSync(join(cwd, from), join(cwd, to));
  write(cure.files ?? {});
  expect(reported(cure.launch ?? launch)).toEqual([]);
  expect(run(venv.python, cure.launch ?? launch, { cwd })).toMatchObject({ status: 0, stderr: "" });
}

/** The examples that launch pytest, which has to be installed. */
export function needsPytest(rule: RuleName): boolean {
  return RULE_PAGES[rule].example.launch.includes("pytest");
}
