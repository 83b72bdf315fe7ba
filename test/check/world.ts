import { afterAll } from "vitest";
import { DiskFileSystem } from "../../src/host/disk-file-system.js";
import { findInterpreter } from "../../src/host/find-interpreter.js";
import { World } from "../../src/simulator/world.js";
import { makeTempFolder, removeFolder } from "../support/files.js";
import { BARE_ENVIRONMENT } from "../support/run.js";
import { createVenv, type Venv } from "../support/venv.js";

export const EMPTY_VENV = createVenv(makeTempFolder());
afterAll(() => removeFolder(EMPTY_VENV.root));

export const PACKAGE = '[project]\nname = "shop"\nversion = "1"\n';

export function worldAt(projectRoot: string, venv: Venv = EMPTY_VENV): World {
  const fs = new DiskFileSystem();
  const interpreter = findInterpreter({ fs, cwd: projectRoot, env: BARE_ENVIRONMENT, projectRoot, python: venv.root });
  return new World({ fs, interpreter, projectRoot });
}
