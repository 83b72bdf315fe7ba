import { readText } from "../../host/text.js";
import type { World } from "../../simulator/world.js";
import { type Complain, parseToml } from "./data.js";
import { parseIni } from "./ini.js";
import { type Manifest, mergeManifests } from "./manifest.js";
import { readPyproject } from "./pyproject.js";
import { readSetupCfg } from "./setup-cfg.js";
import { readSetupPy } from "./setup-py.js";

/** Undefined where the folder is not the top of a project. */
export function readManifest({ fs, sources }: World, folder: string, complain: Complain): Manifest | undefined {
  const pathOf = (name: string): string => fs.paths.join(folder, name);
  const pyproject = readText(fs, pathOf("pyproject.toml"));
  const setupCfg = readText(fs, pathOf("setup.cfg"));
  const setupPy = fs.list(folder)?.has("setup.py") ? sources.parse(pathOf("setup.py")) : undefined;
  const document = pyproject === undefined ? undefined : parseToml(pyproject, pathOf("pyproject.toml"), complain);
  const parts = [
    pyproject === undefined ? undefined : readPyproject(document, pathOf("pyproject.toml")),
    setupCfg === undefined ? undefined : readSetupCfg(parseIni(setupCfg), pathOf("setup.cfg")),
    setupPy && readSetupPy(setupPy.body, pathOf("setup.py")),
  ].filter((part) => part !== undefined);
  return parts.length > 0 ? mergeManifests(parts) : undefined;
}
