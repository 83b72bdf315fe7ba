import { comparisonToJson, renderComparison } from "../report/comparison.js";
import { renderJson } from "../report/json.js";
import { compareRuns, type Side } from "../rules/compare/parting.js";
import { Inquiry } from "../rules/inquiry.js";
import type { Launch } from "../simulator/launch.js";
import { type Context, withInterpreter } from "./context.js";
import { diagnoseOptions, exitCodeOf, explainLaunch } from "./explanation.js";
import type { ExplainOptions } from "./options.js";
import { outputStyle, print } from "./output.js";

/** `explain --compare`: the launch under the context's interpreter, and under `python`. */
export async function runCompare(
  python: string,
  launch: Launch,
  options: ExplainOptions,
  context: Context,
): Promise<number> {
  const sideIn = async (setting: Context): Promise<Side> => {
    const explanation = await explainLaunch(setting, launch, options.trace);
    return { explanation, inquiry: new Inquiry(setting.world, explanation.run, diagnoseOptions(setting)) };
  };
  const other = withInterpreter(context, python, "--compare");
  const comparison = compareRuns(await sideIn(context), await sideIn(other));
  print(
    options.format === "json" ? renderJson(comparisonToJson(comparison)) : renderComparison(comparison, outputStyle()),
  );
  return Math.max(...comparison.sides.map(exitCodeOf));
}
