import { dirname, join, resolve } from "node:path";
import { attempt } from "../attempt.js";
import type { Cache } from "../cache.js";
import type { FrozenModule, Interpreter, Version } from "../interpreter.js";
import { journal } from "../journal.js";
import { stampOf } from "../stamp.js";
import type { Surroundings, Variables } from "../surroundings.js";
import { ask, LAYOUT_VARIABLES, loadAnswers, saveAnswers, type Program } from "./ask.js";
import { PROBE_SOURCE } from "./source.js";

/** Besides Python's own, the variables that can change what the probe says. */
const TELLING_VARIABLES = /^(PYTHON.*|HOME|APPDATA|USERPROFILE|LANG|LC_ALL|LC_CTYPE|(DY)?LD_.*|RPM_BUILD_ROOT)$/;

/** What to run, and the virtual environment to answer for if that is not the program's own. */
export interface ProbeTarget {
  readonly program: string;
  readonly venv?: { readonly prefix: string; readonly executable: string };
}

type DerivedKey =
  "label" | "siteFolders" | "builtinModules" | "frozenModules" | "describe" | "compile" | "knowsCharacter";

/** What `answer_core` in probe.py writes. */
export interface CoreFacts extends Omit<Interpreter, DerivedKey> {
  /** `sys.executable` of the process that answered. */
  readonly program: string;
  /** What `site` would add if it existed. */
  readonly siteCandidates: readonly string[];
  readonly userSite: string | null;
  readonly builtinModules: readonly string[];
  readonly frozenModules: Readonly<Record<string, FrozenModule>>;
}

export interface Probed {
  readonly core: CoreFacts;
  /** Holds the start-up modules' facts. */
  readonly answers: ReadonlyMap<string, string>;
  readonly program: Program;
}

/** Asks an interpreter about itself. A string says why that failed. */
export function probeCore(target: ProbeTarget, surroundings: Surroundings, cache: Cache): Probed | string {
  const { fs } = surroundings;
  const program = { path: target.program, env: probeEnvironment(surroundings) };
  const key = JSON.stringify([identityOf(program), target.venv, venvStamps(target.venv?.executable ?? program.path)]);
  const cached = withCore(loadAnswers(cache.get(key)), program);
  if (cached && cached.answers.get("stdlib") === stdlibStamp(cached.core)) return cached;

  const { answers, trouble } = ask(program, "core", [target.venv?.prefix ?? "", target.venv?.executable ?? ""]);
  const unsupported = parseAnswer<Version>(answers, "unsupported");
  if (unsupported) return `it is Python ${unsupported.join(".")}, and pyimport knows 2.7, and 3.8 or later`;
  const probed = withCore(answers, program);
  if (!probed) return trouble;
  // A wrapper script may start another interpreter tomorrow, and no stamp would show it.
  if (fs.realPath(probed.core.program) === fs.realPath(program.path)) {
    cache.put(key, saveAnswers(answers.set("stdlib", stdlibStamp(probed.core))));
  } else {
    journal.spoil();
  }
  return probed;
}

export function parseAnswer<T>(answers: ReadonlyMap<string, string>, key: string): T | undefined {
  const json = answers.get(key);
  return json === undefined ? undefined : attempt(() => (JSON.parse(json) as T | null) ?? undefined);
}

/** All that the answers of a program depend on, but for its standard library and virtual environment. */
export function identityOf({ path, env }: Program): string {
  const variables = Object.entries(env).filter(([name]) => TELLING_VARIABLES.test(name));
  return JSON.stringify([path, stampOf(path), variables.sort()]) + PROBE_SOURCE;
}

/** An upgrade can leave the executable alone, where that is only a stub around libpython. */
export function stdlibStamp(core: CoreFacts): string {
  return core.stdlibPath.map(stampOf).join(" ");
}

function venvStamps(executable: string): string[] {
  return [".", ".."].map((folder) => stampOf(join(dirname(executable), folder, "pyvenv.cfg")));
}

function withCore(answers: ReadonlyMap<string, string> | undefined, program: Program): Probed | undefined {
  const core = answers && parseAnswer<CoreFacts>(answers, "core");
  return answers && core && { core, answers, program };
}

/** Drops each of Python's variables that could make it load code. Paths are made absolute: the probe runs elsewhere. */
function probeEnvironment({ env, cwd }: Surroundings): Variables {
  const kept = Object.entries(env).filter(([name]) => LAYOUT_VARIABLES.includes(name) || !/^_*PYTHON/i.test(name));
  // With a real terminal's name, importing readline prints escape codes.
  const result: Record<string, string | undefined> = { ...Object.fromEntries(kept), TERM: "dumb" };
  for (const name of ["PYTHONHOME", "PYTHONUSERBASE"]) {
    const value = env[name];
    if (value) result[name] = resolve(cwd, value);
  }
  return result;
}
