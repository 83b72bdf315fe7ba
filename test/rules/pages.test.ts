import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { generateRulesPage, RULES_PAGE } from "../../scripts/rules-page.js";
import { RULE_NAMES } from "../../src/rules/catalogue.js";
import { tempVenv } from "../support/project.js";
import { runCli } from "../support/run.js";
import { expectPageToHold, needsPytest } from "./page-examples.js";

describe("a rule's example fails as its page says, and is cured as it says", () => {
  it.each(RULE_NAMES.filter((rule) => !needsPytest(rule)))("%s", (rule) => expectPageToHold(rule, tempVenv()));
});

it("docs/rules.md is current: `npm run rules` rewrites it", async () => {
  expect(readFileSync(RULES_PAGE, "utf8")).toBe(await generateRulesPage());
});

describe("pyimport rule", () => {
  it("lists every rule, with no interpreter", () => {
    const { status, stdout } = runCli(["rule"], { env: { PATH: "" } });
    expect(status).toBe(0);
    expect(stdout.match(/^[a-z-]+(?= {2})/gm)).toEqual(RULE_NAMES);
    const { rules } = JSON.parse(runCli(["rule", "--format", "json"]).stdout);
    expect(rules.map(({ name }: { name: string }) => name)).toEqual(RULE_NAMES);
  });

  it("prints a page, also for a name pasted with its severity", () => {
    const { stdout } = runCli(["rule", "error[wrong-case]:"]);
    expect(stdout.match(/^\w.*/gm)!.slice(1)).toEqual(["What happens", "Why", "The cure", "Example", "Cured"]);
    expect(stdout).toContain("    # main.py\n    from Orders import Order\n");
    const page = JSON.parse(runCli(["rule", "wrong-case", "--format", "json"]).stdout);
    expect(page).toMatchObject({ schemaVersion: 1, name: "wrong-case", example: { launch: ["main.py"] } });
  });

  it("suggests the rule that a wrong name is close to", () => {
    const { status, stdout, stderr } = runCli(["rule", "circular_imports"]);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain('did you mean "circular-import"?');
  });
});
