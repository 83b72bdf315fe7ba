/** Under pytest the launch is not the user's to change, and its settings are. */
import type { Site } from "../../simulator/run.js";
import type { Advice } from "../finding.js";
import { type Inquiry, isInside } from "../inquiry.js";
import { listed } from "../wording.js";
import { isPackageFolder } from "./project-index.js";

function isPytest({ run: { launch } }: Inquiry): boolean {
  return launch.target.kind === "plan" && launch.target.words[1] === "pytest";
}

export function advisePytestPath(inquiry: Inquiry, folder: string): Advice | undefined {
  const { paths, world } = inquiry;
  const { projectRoot } = world;
  if (!isPytest(inquiry) || !isInside(paths, folder, projectRoot)) return undefined;
  const entry = paths.relative(projectRoot, folder).replaceAll(paths.sep, "/") || ".";
  const entries = world.fs.list(projectRoot);
  const [setting, section, file] =
    entries?.has("pyproject.toml") && !entries.has("pytest.ini")
      ? [`[${JSON.stringify(entry)}]`, "tool.pytest.ini_options", "pyproject.toml"]
      : [entry, "pytest", "pytest.ini"];
  return {
    help: `add \`pythonpath = ${setting}\` under [${section}] in ${inquiry.show(paths.join(projectRoot, file))}`,
  };
}

/** pytest names a test file by the `__init__.py` files above it. `base` is the folder that has to be a package. */
export function advisePytestPackage(inquiry: Inquiry, { file, module }: Site, base: string): Advice | undefined {
  const { paths } = inquiry;
  if (!isPytest(inquiry) || module.importedAt || base === inquiry.world.projectRoot) return undefined;
  const missing: string[] = [];
  for (
    let folder = paths.dirname(file);
    isInside(paths, folder, base) && folder !== paths.dirname(folder);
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
