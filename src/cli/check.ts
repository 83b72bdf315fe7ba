import { offerFixes } from "../fixes/offer.js";
import { findOtherEnvironments } from "../host/environments.js";
import { UserError } from "../host/user-error.js";
import { type BaselineEntry, readBaseline, subtractBaseline, updateBaseline } from "../project/baseline.js";
import { type Config, findRepository } from "../project/config.js";
import { isRuleOn } from "../project/config-filter.js";
import { requireRuleNames } from "../project/config-names.js";
import { type CheckReport, renderCheck } from "../report/check/index.js";
import { RULE_NAMES } from "../rules/catalogue.js";
import { checkProject, type CheckRequest, type CheckResult } from "../rules/check/index.js";
import { counted, displayPath } from "../rules/wording.js";
import { type Context, openContext } from "./context.js";
import type { CheckOptions } from "./options.js";
import { complain, outputStyle, print } from "./output.js";
import { progressLine } from "./progress.js";
import { withSoundSources } from "./sound-sources.js";

export async function runCheck(paths: readonly string[], options: CheckOptions): Promise<number> {
  requireRuleNames(options.select ?? [], RULE_NAMES, "--select");
  requireRuleNames(options.ignore ?? [], RULE_NAMES, "--ignore");
  const opened = await openContext(options, paths);
  const context = { ...opened, config: withOptions(opened, options) };
  const { fs, cwd, config, interpreter } = context;
  if (options.updateBaseline && config.baseline === null) {
    throw new UserError("--update-baseline needs a file to write", ["help: add --baseline FILE"]);
  }
  // A baseline that can't be read is better heard of before the work than after it.
  const known = config.baseline === null || options.updateBaseline ? [] : readBaseline(fs, config.baseline);

  const request = checkRequest(context, paths);
  const result = withSoundSources(context, () => checkProject(context.world, request));
  for (const [file, problem] of result.project.problems) {
    complain(`warning: passed over ${displayPath(file, cwd)}: ${problem}\n`);
  }
  const { diagnostics: shown, baseline } = applyBaseline(context, result, options.updateBaseline ? undefined : known);
  const diagnostics = offerFixes(result.world, shown, ({ causeKey }) => result.launchOf.get(causeKey), request);
  const { strict } = config;
  const [repository, files] = [findRepository(fs, cwd), result.project.selected.length];
  print(
    renderCheck(options.format, { interpreter, cwd, repository, diagnostics, files, strict, baseline }, outputStyle()),
  );
  return diagnostics.some(({ severity }) => severity === "error" || (strict && severity === "warning")) ? 1 : 0;
}

export function checkRequest(context: Context, paths: readonly string[]): CheckRequest {
  const { fs, cwd, env, config, interpreter } = context;
  return {
    cwd,
    env,
    config,
    selection: paths.map((path) => fs.realPath(fs.paths.resolve(cwd, path))),
    otherEnvironments: () => findOtherEnvironments(context, interpreter),
    onProgress: progressLine(),
  };
}

/** `--select` replaces the configuration's choice of rules, and `--ignore` adds to it. */
function withOptions({ config, fs, cwd }: Context, { select, ignore = [], strict, baseline }: CheckOptions): Config {
  return {
    ...config,
    select: select ?? config.select,
    ignore: [...config.ignore.filter((rule) => !select?.includes(rule)), ...ignore],
    strict: strict ?? config.strict,
    baseline: baseline === undefined ? config.baseline : fs.paths.resolve(cwd, baseline),
  };
}

/** With no `known` entries, today's findings are written as the baseline. Notes fail nothing, and stay out of it. */
function applyBaseline(
  { fs, cwd, config }: Context,
  { diagnostics, project }: CheckResult,
  known: readonly BaselineEntry[] | undefined,
): Pick<CheckReport, "diagnostics" | "baseline"> {
  if (config.baseline === null) return { diagnostics };
  const findings = diagnostics.filter(({ severity }) => severity !== "info");
  const wasLookedFor = ({ file, rule }: BaselineEntry): boolean => project.isSelected(file) && isRuleOn(config, rule);
  if (!known) {
    updateBaseline(fs, config.baseline, findings, wasLookedFor);
    complain(`Wrote ${counted(findings.length, "finding")} to ${displayPath(config.baseline, cwd)}.\n`);
  }
  const comparison = subtractBaseline(findings, known ?? findings);
  const fresh = new Set(comparison.fresh);
  return {
    diagnostics: diagnostics.filter((diagnostic) => diagnostic.severity === "info" || fresh.has(diagnostic)),
    baseline: { known: comparison.known, stale: comparison.stale.filter(wasLookedFor).length },
  };
}
