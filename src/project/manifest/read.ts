import { readText } from "../../host/text.js";
import type { World } from "../../simulator/world.js";
import type { Complain } from "./data.js";
import { parseIni } from "./ini.js";
import { type Manifest, mergeManifests } from "./manifest.js";
import { readPyproject } from "./pyproject.js";
import { readSetupCfg } from "./setup-cfg.js";
import { readSetupPy } from "./setup-py.js";
import { readToml } from "./toml.js";

/** Undefined where the folder is not the top of a project. */
export function readManifest({ fs, sources }: World, folder: string, complain: Complain): Manifest | undefined {
  const pyproject = fs.paths.join(folder, "pyproject.toml");
  const setupCfg = fs.paths.join(folder, "setup.cfg");
  const setupPy = fs.paths.join(folder, "setup.py");
  const setupCfgText = readText(fs, setupCfg);
  const setupPyBody = fs.list(folder)?.has("setup.py") ? sources.parse(setupPy)?.body : undefined;
  const parts = [
    fs.kind(pyproject) === "file" ? readPyproject(readToml(fs, pyproject, complain), pyproject) : undefined,
    setupCfgText === undefined ? undefined : readSetupCfg(parseIni(setupCfgText), setupCfg),
    setupPyBody && readSetupPy(setupPyBody, setupPy),
  ].filter((part) => part !== undefined);
  return parts.length > 0 ? mergeManifests(parts) : undefined;
}
