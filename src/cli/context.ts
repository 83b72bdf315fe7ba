import { topName } from "../finders/dotted-names.js";
import { NO_CACHE, openCache, type Cache } from "../host/cache.js";
import { DiskFileSystem } from "../host/disk-file-system.js";
import { findInterpreter } from "../host/find-interpreter.js";
import type { Interpreter } from "../host/interpreter.js";
import { findProjectRoot } from "../host/project-root.js";
import type { Surroundings, Variables } from "../host/surroundings.js";
import { loadConfig, type Config } from "../project/config.js";
import { RULE_NAMES } from "../rules/catalogue.js";
import type { Launch } from "../simulator/launch.js";
import { World } from "../simulator/world.js";
import type { CommonOptions } from "./options.js";
import { workingFolder } from "./output.js";

/** All that a command works with. */
export interface Context extends Surroundings {
  readonly config: Config;
  readonly cache: Cache;
  readonly interpreter: Interpreter;
  /** Takes the configuration's `assume-installed` as given. */
  readonly world: World;
}

/** For a command about files. They decide the project, if they lie outside the working folder's. */
export function openContext(options: CommonOptions, paths: readonly string[] = []): Promise<Context> {
  return open(options, paths, process.env);
}

/** For a command about one launch. */
export function openLaunchContext(options: CommonOptions, { target, flags, env }: Launch): Promise<Context> {
  const ignoresVariables = flags.includes("E") || flags.includes("I");
  const heeded = ignoresVariables ? { ...env, PYTHONHOME: undefined, PYTHONPLATLIBDIR: undefined } : env;
  return open(options, target.kind === "script" ? [target.path] : [], heeded);
}

/** The same project under the interpreter that the user named with `option`, such as `--compare`. */
export function withInterpreter(context: Context, python: string, option: string): Context {
  const interpreter = findInterpreter({ ...context, python, pythonLabel: option }, context.cache);
  return { ...context, interpreter, world: createWorld(context, context.config, interpreter) };
}

async function open(options: CommonOptions, subjects: readonly string[], env: Variables): Promise<Context> {
  const fs = new DiskFileSystem();
  const cwd = workingFolder();
  const surroundings = { fs, cwd, env, projectRoot: findProjectRoot(fs, env, cwd, subjects) };
  const config = await loadConfig(fs, surroundings.projectRoot, RULE_NAMES);
  const cache = options.cache ? openCache(surroundings) : NO_CACHE;
  const configured = config.python === null ? undefined : { python: config.python, folder: config.folder };
  const interpreter = findInterpreter({ ...surroundings, python: options.python, configured }, cache);
  return { ...surroundings, config, cache, interpreter, world: createWorld(surroundings, config, interpreter) };
}

function createWorld({ fs, projectRoot }: Surroundings, config: Config, interpreter: Interpreter): World {
  const isAssumedInstalled = (name: string): boolean => config.assumeInstalled.includes(topName(name));
  return new World({ fs, interpreter, projectRoot, isAssumedInstalled });
}
