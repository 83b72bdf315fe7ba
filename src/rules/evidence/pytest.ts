/** Under pytest the launch is not the user's to change, and its settings are. */
import { isWithin } from "../../host/paths.js";
import { readText } from "../../host/text.js";
import { PytestConfigs } from "../../project/pytest/config-file.js";
import { readSettings } from "../../project/pytest/settings.js";
import type { Site } from "../../simulator/run.js";
import type { Advice } from "../finding.js";
import { type Inquiry } from "../inquiry.js";
import { listed } from "../wording.js";
import { isPackageFolder } from "./naming.js";

/** Undefined for any other launch. */
function pytestArguments({ run: { launch } }: Inquiry): string[] | undefined {
  return launch.target.kind === "plan" && launch.target.words[1] === "pytest"
    ? launch.target.words.slice(2)
    : undefined;
}

/** Where pytest looks for its settings, in order. It reads only the first that it finds. */
const SECTIONS = [
  ["pytest.toml", "pytest"],
  [".pytest.toml", "pytest"],
  ["pytest.ini", "pytest"],
  [".pytest.ini", "pytest"],
  ["pyproject.toml", "tool.pytest.ini_options"],
  ["pyproject.toml", "tool.pytest"],
  ["tox.ini", "pytest"],
  ["setup.cfg", "tool:pytest"],
] as const;

export function advisePytestPath(inquiry: Inquiry, folder: string): Advice | undefined {
  const { paths, world, run } = inquiry;
  const args = pytestArguments(inquiry);
  if (!args || !isWithin(paths, world.projectRoot, folder)) return undefined;
  const { config, pythonPath } = readSettings(world.fs, new PytestConfigs(world.fs, () => undefined), {
    ...run.launch,
    args,
  });
  const home = config.folder ?? world.projectRoot;
  const [file, section] = sectionIn(inquiry, home);
  const path = paths.relative(home, folder).replaceAll(paths.sep, "/") || ".";
  const isToml = file.endsWith(".toml");
  const entry = isToml || /[\s"']/.test(path) ? JSON.stringify(path) : path;
  const change =
    pythonPath.length > 0 ? `\`${entry}\` to \`pythonpath\`` : `\`pythonpath = ${isToml ? `[${entry}]` : entry}\``;
  return { help: `add ${change} under [${section}] in ${inquiry.show(paths.join(home, file))}` };
}

/** The one in use, since a new one could hide it. Where there is none, the one to start. */
function sectionIn({ world, paths }: Inquiry, folder: string): readonly [file: string, section: string] {
  const inUse = SECTIONS.find(([file, section]) => {
    const lines = readText(world.fs, paths.join(folder, file))?.split("\n");
    return lines && (file.includes("pytest.") || lines.some((line) => line.trimStart().startsWith(`[${section}]`)));
  });
  if (inUse) return inUse;
  return world.fs.list(folder)?.has("pyproject.toml")
    ? ["pyproject.toml", "tool.pytest.ini_options"]
    : ["pytest.ini", "pytest"];
}

/** pytest names a test file by the `__init__.py` files above it. `base` is the folder that has to be a package. */
export function advisePytestPackage(inquiry: Inquiry, { file, module }: Site, base: string): Advice | undefined {
  const { paths } = inquiry;
  if (!pytestArguments(inquiry) || module.importedAt || base === inquiry.world.projectRoot) return undefined;
  const missing: string[] = [];
  for (
    let folder = paths.dirname(file);
    isWithin(paths, base, folder) && folder !== paths.dirname(folder);
    folder = paths.dirname(folder)
  ) {
    if (!isPackageFolder(inquiry, folder)) missing.push(paths.join(folder, "__init__.py"));
  }
  const [only] = missing;
  if (only === undefined) return undefined;
  return {
    notes: ["pytest loads a test file as part of a package only where its folder has an __init__.py"],
    help: `create an empty ${listed(missing.map((init) => inquiry.show(init)))}`,
    remedies: missing.length === 1 ? [{ kind: "create-file", file: only }] : [],
  };
}
