import { parseLaunchArguments } from "../../src/cli/launch-arguments.js";
import { openCache } from "../../src/host/cache.js";
import { DiskFileSystem } from "../../src/host/disk-file-system.js";
import { findInterpreter } from "../../src/host/find-interpreter.js";
import type { Launch } from "../../src/simulator/launch.js";
import { World } from "../../src/simulator/world.js";
import type { Command } from "./sandbox.js";

export type Place = Omit<Command, "words">;

/** The files as they are now, with the working folder as the project. */
export function worldAt({ python, cwd, env }: Place): World {
  const surroundings = { fs: new DiskFileSystem(), cwd, env, projectRoot: cwd };
  const interpreter = findInterpreter({ ...surroundings, python }, openCache(surroundings));
  return new World({ ...surroundings, interpreter });
}

export function launchOf(words: readonly string[], { cwd, env }: Pick<Place, "cwd" | "env">): Launch {
  return parseLaunchArguments(words, { cwd, env }).launch!;
}
