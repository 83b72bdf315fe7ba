import { UserError } from "../../host/user-error.js";
import { type Launch, launchWords } from "../../simulator/launch.js";
import type { World } from "../../simulator/world.js";
import { Collector } from "./collect.js";
import { PytestConfigs } from "./config-file.js";
import { CollectionPlan } from "./plan.js";
import { missingPaths, readSettings } from "./settings.js";

/** Turns `-m pytest [ARGS…]` into the steps of its collection. Any other launch is returned as it is. */
export function pytestLaunch(world: World, launch: Launch): Launch {
  const { fs } = world;
  if (launch.target.kind !== "module" || launch.target.name !== "pytest") return launch;
  const [missing] = missingPaths(fs, launch);
  if (missing !== undefined) throw new UserError(`pytest would find no file or folder ${missing}`);
  const configs = new PytestConfigs(fs, (file, problem) => {
    throw new UserError(`pytest cannot read ${file}: ${problem}`);
  });
  const collector = new Collector(world, readSettings(fs, configs, launch));
  const roots = (launch.env.PYTHONPATH ?? "")
    .split(fs.paths.delimiter)
    .map((root) => fs.paths.resolve(launch.cwd, root));
  const plan = new CollectionPlan(collector, roots).start(collector.anchors);
  for (const path of collector.visits()) {
    if (fs.kind(path) === "folder") plan.loadConftests(path);
    else plan.collect(path);
  }
  return {
    ...launch,
    args: [],
    target: { kind: "plan", words: launchWords({ ...launch, flags: [] }), steps: plan.steps },
  };
}
