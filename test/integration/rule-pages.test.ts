import { expect, it } from "vitest";
import { RULE_NAMES } from "../../src/rules/catalogue.js";
import { expectPageToHold, needsPytest } from "../rules/page-examples.js";
import { tempProject } from "../support/project.js";
import { installVenv } from "../support/venv.js";

it("the rules' examples that launch pytest hold under the real one", () => {
  const venv = installVenv(tempProject(), ["pytest"]);
  const rules = RULE_NAMES.filter(needsPytest);
  expect(rules).toContain("test-name-clash");
  for (const rule of rules) expectPageToHold(rule, venv);
});
