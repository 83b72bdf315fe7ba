import { DiskFileSystem } from "../../src/host/disk-file-system.js";
import type { Surroundings } from "../../src/host/surroundings.js";
import { BARE_ENVIRONMENT, type Environment } from "./run.js";

/** As if pyimport were started in this folder of the real disk. */
export function surroundingsAt(project: string, env: Environment = {}): Surroundings {
  return { fs: new DiskFileSystem(), cwd: project, projectRoot: project, env: { ...BARE_ENVIRONMENT, ...env } };
}
