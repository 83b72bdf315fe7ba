import { basename } from "node:path";
import { UserError } from "../host/user-error.js";
import { PYTHON_NAME } from "../host/venv.js";
import type { Launch, LaunchTarget, PythonFlag } from "../simulator/launch.js";

const IMPORT_FLAGS = "IEsSP";
/** Python's other flags, which are accepted so that a pasted command line works. */
const IGNORED_FLAGS = "bBdiOqRtuvx3";
const IGNORED_FLAGS_WITH_VALUE = "WXQ";

export const LAUNCH_HELP = "help: write what you would after `python`: a script, -m MODULE or -c CODE";

export interface LaunchArguments {
  /** Undefined where there were no words. `-m pytest PATH…` is the module `pytest` with those arguments. */
  readonly launch: Launch | undefined;
  /** A leading `python`, `python3.12` or path to one. */
  readonly python: string | undefined;
}

/** Reads the words of a Python command line, from which pyimport's own options have been taken. */
export function parseLaunchArguments(words: readonly string[], place: Pick<Launch, "cwd" | "env">): LaunchArguments {
  const rest = [...words];
  const python = PYTHON_NAME.test(basename(rest[0] ?? "")) ? rest.shift() : undefined;
  if (rest.length === 0) return { launch: undefined, python };
  const flags = new Set<PythonFlag>();
  const target = takeTarget(rest, flags);
  return { launch: { target, flags: [...flags], args: programArguments(target, rest), ...place }, python };
}

/** Whether the user wrote `pyimport` in the place of `python`, or before it, with no command. */
export function startsWithLaunch([first = ""]: readonly string[]): boolean {
  return /^-[mc]$|^[^-].*\.py[wz]?$/.test(first) || PYTHON_NAME.test(basename(first));
}

function takeTarget(words: string[], flags: Set<PythonFlag>): LaunchTarget {
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === "--") continue;
    if (word === "-") throw new UserError("a program on standard input can't be explained", [LAUNCH_HELP]);
    if (word.startsWith("--")) throw new UserError(`unknown option ${word}`, ["help: --help lists the options"]);
    if (!word.startsWith("-")) return { kind: "script", path: word };
    const target = readFlagGroup(word, words, flags);
    if (target) return target;
  }
  throw new UserError("there is no program to start", [LAUNCH_HELP]);
}

/** A group such as `-Im`: a flag that takes a value ends it, and takes the rest of the word or else the next word. */
function readFlagGroup(word: string, following: string[], flags: Set<PythonFlag>): LaunchTarget | undefined {
  for (let index = 1; index < word.length; index++) {
    const flag = word.charAt(index);
    if (IMPORT_FLAGS.includes(flag)) {
      flags.add(flag as PythonFlag);
    } else if (`mc${IGNORED_FLAGS_WITH_VALUE}`.includes(flag)) {
      const value = word.slice(index + 1) || following.shift();
      if (value === undefined) throw new UserError(`-${flag} needs a value after it`, [LAUNCH_HELP]);
      if (flag === "m") return { kind: "module", name: value };
      return flag === "c" ? { kind: "code", code: value } : undefined;
    } else if (!IGNORED_FLAGS.includes(flag)) {
      throw new UserError(`Python has no flag -${flag} for starting a program`, [LAUNCH_HELP]);
    }
  }
  return undefined;
}

function programArguments(target: LaunchTarget, words: readonly string[]): string[] {
  const separator = words.includes("--") ? words.indexOf("--") : words.length;
  const before = words.slice(0, separator);
  // Before `--`, a long option is more likely one of ours misspelt. pytest's are part of the launch.
  const stray = before.find((word) => word.startsWith("--"));
  if (stray && !(target.kind === "module" && target.name === "pytest")) {
    throw new UserError(`unknown option ${stray}`, [
      `help: if it is your program's own, put it after --, as in: -- ${stray}`,
    ]);
  }
  return [...before, ...words.slice(separator + 1)];
}
