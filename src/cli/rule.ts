import { UserError } from "../host/user-error.js";
import { describeUnknownRule } from "../project/config-names.js";
import { renderJson } from "../report/json.js";
import { renderRuleList, renderRulePage, ruleListToJson, rulePageToJson } from "../report/rule-page.js";
import { isRuleName, RULE_NAMES } from "../rules/catalogue.js";
import type { RuleOptions } from "./options.js";
import { outputStyle, print } from "./output.js";

export function runRule(written: string | undefined, { format }: RuleOptions): number {
  if (written === undefined) {
    print(format === "json" ? renderJson(ruleListToJson()) : renderRuleList(outputStyle()));
    return 0;
  }
  // A report's headline has the name in brackets, and people paste all of it.
  const name = /\[(.+)\]/.exec(written)?.[1] ?? written;
  if (!isRuleName(name)) throw new UserError(describeUnknownRule(name, RULE_NAMES));
  print(format === "json" ? renderJson(rulePageToJson(name)) : renderRulePage(name, outputStyle()));
  return 0;
}
