/** The entry point. It loads the bundle of main.ts with V8's compiled code from the last run, where there is any. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import { attempt } from "../host/attempt.js";
import { NO_CACHE, openCache, type Cache } from "../host/cache.js";
import { DiskFiles } from "../host/disk-files.js";
import { findProjectRoot } from "../host/project-root.js";

type Bundle = typeof import("./main.js");
type BundleBody = (module: { exports?: Bundle }, require: NodeJS.Require, filename: string, dirname: string) => void;

async function start(words: readonly string[]): Promise<number> {
  const filename = join(__dirname, "main.cjs");
  const source = readFileSync(filename, "utf8");
  const cache = words.includes("--no-cache") ? NO_CACHE : (attempt(userCache) ?? NO_CACHE);
  // The first line is a digest of the rest. Only what ran gets compiled, so each command has its own entry.
  const key = JSON.stringify([source.slice(0, source.indexOf("\n")), process.version, process.arch, words[0]]);
  const cachedData = cache.get(key);
  const script = new Script(`(function (module, require, __filename, __dirname) {${source}\n})`, {
    filename,
    cachedData,
  });
  const module: { exports?: Bundle } = {};
  (script.runInThisContext() as BundleBody)(module, createRequire(filename), filename, __dirname);
  const exitCode = await (module.exports as Bundle).main(words);
  const hasDoneItsWork = exitCode < 2 && !words.includes("--help") && !words.includes("-h");
  if (cache !== NO_CACHE && hasDoneItsWork && (!cachedData || script.cachedDataRejected)) {
    cache.put(key, script.createCachedData());
  }
  return exitCode;
}

function userCache(): Cache {
  const [fs, cwd, env] = [new DiskFiles(), process.cwd(), process.env];
  return openCache({ fs, cwd, env, projectRoot: findProjectRoot(fs, env, cwd) });
}

void start(process.argv.slice(2)).then((exitCode) => process.exit(exitCode));
