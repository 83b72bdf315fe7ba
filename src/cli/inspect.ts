import { isIdentifier } from "../finders/dotted-names.js";
import { importLines, inspectModule } from "../graph/inspect/index.js";
import { findOtherEnvironments } from "../host/environments.js";
import { UserError } from "../host/user-error.js";
import type { InspectReport } from "../report/inspect/inspect-report.js";
import { renderInspectJson } from "../report/inspect/json.js";
import { renderInspectText } from "../report/inspect/text.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { explainRun } from "../rules/explanation.js";
import type { Run } from "../simulator/run.js";
import { type Context, openContext } from "./context.js";
import type { InspectOptions } from "./options.js";
import { outputStyle, print } from "./output.js";

export async function runInspect(name: string, options: InspectOptions): Promise<number> {
  requireModuleName(name);
  const context = await openContext(options);
  const { world, cwd, env } = context;
  const inspection = inspectModule(world, name, { cwd, env });
  const fails = inspection.run.outcome.status === "error";
  const report: InspectReport = {
    inspection,
    explanation: explainRun(world, inspection.run, fails ? await errorsOf(context, inspection.run) : []),
    lines: options.importAll && !fails ? importLines(world, inspection) : undefined,
    isWhole: options.all ?? false,
  };
  print(options.format === "json" ? renderInspectJson(report) : renderInspectText(report, outputStyle()));
  return fails ? 1 : 0;
}

function requireModuleName(name: string): void {
  const isPath = /[\\/]|\.pyw?$/.test(name);
  if (!isPath && name.split(".").every((part) => part !== "" && isIdentifier(`_${part}`))) return;
  const guess = name
    .replace(/^import\s+|^[.\\/]+|([\\/]__init__)?\.pyw?$|[.\\/]+$/g, "")
    .replace(/[\\/]/g, ".")
    .replaceAll("-", "_");
  const isGood = guess.split(".").every(isIdentifier);
  throw new UserError(`\`${name}\` is not a module's name`, [
    `help: give the name that follows \`import\`, as in \`pyimport inspect ${isGood ? guess : "os.path"}\``,
  ]);
}

async function errorsOf(context: Context, run: Run): Promise<Diagnostic[]> {
  const { diagnose } = await import("../rules/diagnose.js");
  const otherEnvironments = (): ReturnType<typeof findOtherEnvironments> =>
    findOtherEnvironments(context, context.interpreter);
  return diagnose(context.world, run, { cwd: context.cwd, otherEnvironments }).filter(
    ({ severity }) => severity === "error",
  );
}
