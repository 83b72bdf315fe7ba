import { readText } from "../../host/text.js";
import { UserError } from "../../host/user-error.js";
import { type Launch, launchWords } from "../../simulator/launch.js";
import { hasSafePath, pythonVariable } from "../../simulator/start/variables.js";
import type { World } from "../../simulator/world.js";
import { linesOf } from "../manifest/ini.js";
import { Collector } from "./collect.js";
import { PytestConfigs } from "./config-file.js";
import { readInstallation } from "./installation.js";
import { locateModule } from "./locate.js";
import { CollectionPlan } from "./plan.js";
import { type PytestSettings, readSettings } from "./settings.js";

/** Turns `-m pytest [ARGS…]` into the steps of its collection. Any other launch is returned as it is. */
export function pytestLaunch(world: World, launch: Launch): Launch {
  const { fs, interpreter } = world;
  if (launch.target.kind !== "module" || launch.target.name !== "pytest") return launch;
  const installation = readInstallation(world);
  const refuse = (file: string, problem: string): never => {
    throw new UserError(`pytest cannot read ${file}: ${problem}`);
  };
  const written = readSettings(fs, new PytestConfigs(fs, refuse, installation.majorVersion), launch);
  const roots = (pythonVariable(launch, "PYTHONPATH")?.split(fs.paths.delimiter) ?? []).map((root) =>
    fs.paths.resolve(launch.cwd, root),
  );
  const hasWorkingFolder = !hasSafePath(launch, interpreter.version);
  const searchPath = [...written.pythonPath, ...(hasWorkingFolder ? [launch.cwd] : []), ...roots];
  const settings = written.takesModules ? withModulesFound(world, written, searchPath) : written;
  const missing = settings.operands.find(({ path, mayBeValue }) => !mayBeValue && !isThere(world, launch.cwd, path));
  if (missing) {
    throw new UserError(
      `pytest would find no ${settings.takesModules ? "module, " : ""}file or folder ${missing.path}`,
    );
  }

  const collector = new Collector(world, settings);
  const plan = new CollectionPlan(collector, roots, { installation, hasWorkingFolder }).start(collector.anchors);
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

/** `--pyargs`: a module's name stands for its file, and a package's for its folder. */
function withModulesFound(world: World, settings: PytestSettings, searchPath: readonly string[]): PytestSettings {
  const { fs, interpreter } = world;
  const folders = [...searchPath, ...siteEntries(world), ...interpreter.stdlibPath];
  const pathOf = (name: string): string => {
    const spec = locateModule(world, name, folders);
    return spec?.searchPath?.[0] ?? spec?.file ?? name;
  };
  const operands = settings.operands.map((operand) => ({ ...operand, path: pathOf(operand.path) }));
  const paths = operands.map(({ path }) => fs.paths.resolve(settings.cwd, path)).filter((path) => fs.kind(path));
  return { ...settings, operands, paths, testPaths: settings.testPaths.map(pathOf) };
}

/** The site folders, and the projects that are installed there as editable. */
function siteEntries({ fs, interpreter }: World): string[] {
  return interpreter.siteFolders.flatMap(({ path }) => {
    const files = [...(fs.list(path)?.keys() ?? [])].filter((name) => name.endsWith(".pth")).sort();
    const lines = files.flatMap((name) => linesOf(readText(fs, fs.paths.join(path, name))));
    return [path, ...lines.map((line) => fs.paths.resolve(path, line.trimEnd()))];
  });
}

function isThere({ fs }: World, cwd: string, path: string): boolean {
  return fs.kind(fs.paths.resolve(cwd, path)) !== undefined;
}
