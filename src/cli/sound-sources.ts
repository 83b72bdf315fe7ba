import { fileURLToPath } from "node:url";
import { NO_CACHE } from "../host/cache.js";
import { ContentSet } from "../host/content-set.js";
import { stampOf } from "../host/stamp.js";
import type { Context } from "./context.js";

/** While `work` runs, a source whose syntax an earlier run found sound is not read through again. */
export function withSoundSources<Result>({ cache, world, projectRoot }: Context, work: () => Result): Result {
  if (cache === NO_CACHE) return work();
  const build = stampOf(fileURLToPath(import.meta.url));
  const sound = new ContentSet(cache, JSON.stringify(["sound", build, world.interpreter.version, projectRoot]));
  world.sources.sound = sound;
  const result = work();
  sound.save();
  return result;
}
