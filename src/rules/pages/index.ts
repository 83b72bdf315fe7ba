import type { RuleName } from "../catalogue.js";
import { CLASH_PAGES } from "./clashes.js";
import { LAUNCH_PAGES } from "./launches.js";
import { MISSING_MODULE_PAGES } from "./missing-modules.js";
import { NAME_PAGES } from "./names.js";
import { OTHER_PAGES } from "./others.js";
import type { RulePage } from "./page.js";

export const RULE_PAGES: Readonly<Record<RuleName, RulePage>> = {
  ...CLASH_PAGES,
  ...MISSING_MODULE_PAGES,
  ...NAME_PAGES,
  ...LAUNCH_PAGES,
  ...OTHER_PAGES,
};
