/**
 * The entry point, bundled apart and kept small. It repeats an earlier run's answer where nothing that it saw has changed.
 * Otherwise it loads the bundle of main.ts, with V8's compiled code from the last run where there is any.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import { attempt, codeOf } from "../host/attempt.js";
import { NO_CACHE, openCache, type Cache } from "../host/cache.js";
import { DiskFiles } from "../host/disk-files.js";
import { describeVariables } from "../host/passing-variables.js";
import { findProjectRoot } from "../host/project-root.js";
import { once } from "../host/remember.js";
import { findSavedRun, saveRun, type LooksTheSame, type SavedRun } from "../host/saved-run.js";
import { stampOf } from "../host/stamp.js";
import { setEngineFlags } from "./engine.js";
import { STDOUT, terminalWidth, write } from "./streams.js";

type Bundle = typeof import("./main.js");
type BundleBody = (module: { exports?: Bundle }, require: NodeJS.Require, filename: string, dirname: string) => void;

const BUNDLE_FILE = join(__dirname, "main.cjs");
const READING_COMMANDS = ["explain", "check", "graph", "inspect"];
/** These write a file, read what may be a pipe, or do none of the command's work. */
const ONE_OFF_OPTION = /^(--update-baseline|--traceback(=.*)?|--help|-h)$/s;

async function start(words: readonly string[]): Promise<number> {
  const cache = words.includes("--no-cache") ? NO_CACHE : (attempt(userCache) ?? NO_CACHE);
  const runKey = cache !== NO_CACHE && isRepeatable(words) ? keyOfRun(words) : undefined;
  const load = once(() => loadBundle(cache, words[0]));
  const looksTheSame: LooksTheSame = (glimpse, bytes) => load().bundle.looksTheSame(glimpse, bytes);
  const saved = runKey === undefined ? undefined : findSavedRun(cache, runKey, looksTheSame);
  if (saved && repeat(saved)) return saved.exitCode;

  const { bundle, saveCode } = load();
  bundle.journal.isKept = runKey !== undefined;
  const exitCode = await bundle.main(words);
  if (exitCode < 2 && !words.includes("--help") && !words.includes("-h")) {
    if (runKey !== undefined) saveRun(cache, runKey, bundle.journal, exitCode);
    saveCode();
  }
  return exitCode;
}

function userCache(): Cache {
  const [fs, cwd, env] = [new DiskFiles(), process.cwd(), process.env];
  return openCache({ fs, env, projectRoot: findProjectRoot(fs, env, cwd) });
}

function isRepeatable(words: readonly string[]): boolean {
  return READING_COMMANDS.includes(words[0] ?? "") && !words.some((word) => ONE_OFF_OPTION.test(word));
}

/** All that a run is given. What it goes on to read is in its journal. */
function keyOfRun(words: readonly string[]): string {
  const build = [BUNDLE_FILE, stampOf(BUNDLE_FILE), stampOf(__dirname), process.version];
  return JSON.stringify([build, words, process.cwd(), describeVariables(process.env, "lasting"), terminalWidth()]);
}

/** False where the report could not be written, which a real run then complains of. */
function repeat({ printed }: SavedRun): boolean {
  for (const [descriptor, text] of printed) {
    try {
      write(descriptor, text);
    } catch (error) {
      if (descriptor === STDOUT && codeOf(error) !== "EPIPE") return false;
    }
  }
  return true;
}

function loadBundle(cache: Cache, command: string | undefined): { bundle: Bundle; saveCode: () => void } {
  const source = readFileSync(BUNDLE_FILE, "latin1");
  // The first line is a digest of the rest. Only what ran gets compiled, so each command has its own entry.
  const key = JSON.stringify([source.slice(0, source.indexOf("\n")), process.version, process.arch, command]);
  const cachedData = cache.get(key);
  const script = new Script(`(function (module, require, __filename, __dirname) {${source}\n})`, {
    filename: BUNDLE_FILE,
    cachedData,
  });
  const module: { exports?: Bundle } = {};
  (script.runInThisContext() as BundleBody)(module, createRequire(BUNDLE_FILE), BUNDLE_FILE, __dirname);
  setEngineFlags("tuned");
  const saveCode = (): void => {
    if (cache === NO_CACHE || (cachedData && !script.cachedDataRejected)) return;
    setEngineFlags("usual");
    cache.put(key, script.createCachedData());
  };
  return { bundle: module.exports as Bundle, saveCode };
}

void start(process.argv.slice(2)).then((exitCode) => process.exit(exitCode));
