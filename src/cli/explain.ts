import { UserError } from "../host/user-error.js";
import { explanationToJson } from "../report/explain/json.js";
import { renderExplanation } from "../report/explain/text.js";
import { renderJson } from "../report/terminal.js";
import type { Launch } from "../simulator/launch.js";
import { openLaunchContext } from "./context.js";
import { exitCodeOf, explainLaunch } from "./explanation.js";
import { LAUNCH_HELP } from "./launch-arguments.js";
import type { ExplainOptions } from "./options.js";
import { outputStyle, print } from "./output.js";

export async function runExplain(launch: Launch | undefined, options: ExplainOptions): Promise<number> {
  if (!launch) throw new UserError("there is no program to explain", [LAUNCH_HELP]);
  const explanation = await explainLaunch(await openLaunchContext(options, launch), launch, options.trace);
  print(
    options.format === "json"
      ? renderJson(explanationToJson(explanation))
      : renderExplanation(explanation, outputStyle()),
  );
  return exitCodeOf(explanation);
}
