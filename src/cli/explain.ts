import { UserError } from "../host/user-error.js";
import { explanationToJson } from "../report/explain/json.js";
import { renderExplanation } from "../report/explain/text.js";
import { renderJson } from "../report/json.js";
import type { Launch } from "../simulator/launch.js";
import { openLaunchContext } from "./context.js";
import { exitCodeOf, explainLaunch } from "./explanation.js";
import { LAUNCH_HELP } from "./launch-arguments.js";
import type { ExplainOptions } from "./options.js";
import { outputStyle, print } from "./output.js";

export async function runExplain(launch: Launch | undefined, options: ExplainOptions): Promise<number> {
  const { traceback, compare } = options;
  if (traceback !== undefined) return (await import("./traceback.js")).runTraceback(traceback, launch, options);
  if (!launch) throw new UserError("there is no program to explain", [LAUNCH_HELP]);
  const context = await openLaunchContext(options, launch);
  if (compare !== undefined) return (await import("./compare.js")).runCompare(compare, launch, options, context);
  const explanation = await explainLaunch(context, launch, options.trace);
  print(
    options.format === "json"
      ? renderJson(explanationToJson(explanation))
      : renderExplanation(explanation, outputStyle()),
  );
  return exitCodeOf(explanation);
}
