import { relaunched } from "../fixes/bystanders.js";
import { type FixRequest, planFixes } from "../fixes/plan.js";
import { writeTree } from "../host/tree-write.js";
import { type FixReport, fixReportToJson, renderFixReport } from "../report/fix.js";
import { renderJson } from "../report/json.js";
import { checkProject } from "../rules/check/index.js";
import type { Launch } from "../simulator/launch.js";
import { checkRequest } from "./check.js";
import { type Context, openContext, openLaunchContext } from "./context.js";
import { diagnoseOptions, diagnoseRun, exitCodeOf, replayLaunch } from "./explanation.js";
import type { FixOptions } from "./options.js";
import { outputStyle, print } from "./output.js";

export async function runFix(launch: Launch | undefined, options: FixOptions): Promise<number> {
  const context = await (launch ? openLaunchContext(options, launch) : openContext(options));
  const { world, interpreter, cwd } = context;
  const plan = await planFixes(world, {
    ...diagnoseOptions(context),
    examine: launch ? examinerOfLaunch(context, launch) : examinerOfProject(context),
    isLaunchGiven: launch !== undefined,
    allowsUnsafe: options.unsafeFixes ?? false,
  });
  const isWritten = (options.write ?? false) && plan.planned.length > 0;
  if (isWritten) writeTree(world.projectRoot, plan.draft);
  const report: FixReport = { interpreter, cwd, plan, isWritten, scope: launch ? "launch" : "project" };
  print(options.format === "json" ? renderJson(fixReportToJson(report)) : renderFixReport(report, outputStyle()));
  return exitCodeOf({ diagnostics: isWritten ? plan.left : plan.found });
}

function examinerOfLaunch(context: Context, launch: Launch): FixRequest["examine"] {
  return async (world, edits) => {
    const run = await replayLaunch(world, relaunched(launch, edits));
    const diagnostics = await diagnoseRun({ ...context, world }, run);
    return { world, diagnostics, launchOf: () => run.launch, crashing: [] };
  };
}

function examinerOfProject(context: Context): FixRequest["examine"] {
  const request = checkRequest(context, []);
  return (draft) => {
    const { world, diagnostics, launchOf, crashes } = checkProject(draft, request);
    const crashing = crashes.map(({ subject }) => subject.file);
    return { world, diagnostics, launchOf: ({ causeKey }) => launchOf.get(causeKey), crashing };
  };
}
