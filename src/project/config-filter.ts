/** Applies the configuration's choice of rules to what was found. */
import type { PlatformPath } from "node:path";
import ignore from "ignore";
import type { Config, FileIgnore } from "./config.js";

interface Graded {
  readonly rule: string;
  readonly severity: "error" | "warning" | "info";
  /** Absolute. */
  readonly file: string;
}

export function isRuleOn(config: Config, rule: string): boolean {
  const isSelected = config.select?.includes(rule) ?? true;
  return isSelected && !config.ignore.includes(rule) && config.severity.get(rule) !== "off";
}

/** Drops the findings that are switched off, and gives the others their configured severity. */
export function applyConfig<Finding extends Graded>(
  findings: readonly Finding[],
  config: Config,
  paths: PlatformPath,
): Finding[] {
  const matchers = config.perFileIgnores.map((fileIgnore) => matcherFor(fileIgnore, config.folder, paths));
  return findings
    .filter((finding) => isRuleOn(config, finding.rule) && !matchers.some((matches) => matches(finding)))
    .map((finding) => ({ ...finding, severity: config.severity.get(finding.rule) ?? finding.severity }));
}

function matcherFor({ pattern, rules }: FileIgnore, folder: string, paths: PlatformPath): (finding: Graded) => boolean {
  const matcher = ignore({ ignoreCase: false }).add(pattern.replace(/^\.\//, "/"));
  return ({ rule, file }) => {
    if (rules && !rules.includes(rule)) return false;
    const relative = paths.relative(folder, file).replaceAll(paths.sep, "/");
    return ignore.isPathValid(relative) && matcher.ignores(relative);
  };
}
