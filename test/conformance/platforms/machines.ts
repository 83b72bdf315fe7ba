/** Windows and macOS in memory: the interpreter at hand, moved to where they install it and told that it runs there. */
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix, relative, win32 } from "node:path";
import glob from "fast-glob";
import type { Interpreter, ModuleFacts } from "../../../src/host/interpreter.js";
import { MemoryFileSystem, type MemoryFiles } from "../../../src/host/memory-file-system.js";
import { diagnose } from "../../../src/rules/diagnose.js";
import { replay } from "../../../src/simulator/replay.js";
import { World } from "../../../src/simulator/world.js";
import { defaultPython } from "../../support/interpreters.js";
import { BARE_ENVIRONMENT, type Environment } from "../../support/run.js";
import { launchOf, worldAt } from "../world.js";

type Platform = Pick<Interpreter, "platform" | "osName" | "system" | "extensionSuffixes" | "prefix" | "executable">;

export interface Machine extends Platform {
  readonly style: "posix" | "win32";
  readonly project: string;
  readonly stdlib: string;
  /** Built-in modules of this platform alone, and those that it lacks. */
  readonly has: readonly string[];
  readonly lacks: readonly string[];
  readonly osConstants: ModuleFacts["constants"];
}

export const WINDOWS: Machine = {
  style: "win32",
  platform: "win32",
  osName: "nt",
  system: "Windows",
  extensionSuffixes: [".cp311-win_amd64.pyd", ".pyd"],
  prefix: "C:\\Python",
  executable: "C:\\Python\\python.exe",
  stdlib: "C:\\Python\\Lib",
  project: "C:\\Users\\Ada\\shop",
  has: ["nt", "winreg", "msvcrt"],
  lacks: ["posix", "pwd", "grp", "fcntl"],
  osConstants: { name: "nt", sep: "\\", altsep: "/", pathsep: ";" },
};

export const MACOS: Machine = {
  style: "posix",
  platform: "darwin",
  osName: "posix",
  system: "Darwin",
  extensionSuffixes: [".cpython-311-darwin.so", ".abi3.so", ".so"],
  prefix: "/opt/python",
  executable: "/opt/python/bin/python3",
  stdlib: "/opt/python/lib/python3",
  project: "/Users/ada/shop",
  has: [],
  lacks: [],
  osConstants: {},
};

const real = worldAt({ python: defaultPython().executable, cwd: tmpdir(), env: BARE_ENVIRONMENT }).interpreter;
const realStdlib = dirname(real.startupModules.find(({ name }) => name === "os")!.file!);
const stdlibSources = glob
  .sync(["*.py", "{collections,importlib,pathlib,re,urllib}/*.py"], { cwd: realStdlib })
  .map((name) => [name, readFileSync(join(realStdlib, name))] as const);

function interpreterOn(machine: Machine): Interpreter {
  const isWindows = machine.style === "win32";
  const paths = isWindows ? win32 : posix;
  const moved = (file: string) => paths.join(machine.stdlib, relative(realStdlib, file));
  const renamed = (name: string) => (isWindows ? name.replace(/^posix(path)?$/, "nt$1") : name);
  const original = (name: string) => name.replace(/^nt(path)?$/, "posix$1");
  const builtins = [...real.builtinModules, ...machine.has].filter((name) => !machine.lacks.includes(name));
  return {
    ...real,
    ...machine,
    basePrefix: machine.prefix,
    stdlibPath: [machine.stdlib],
    siteFolders: [{ path: paths.join(machine.stdlib, "site-packages"), kind: "system" }],
    builtinModules: new Set(builtins),
    frozenModules: new Map(
      [...real.frozenModules].map(([name, it]) => [name, { ...it, file: it.file && moved(it.file) }]),
    ),
    startupModules: real.startupModules.map((module) => ({
      ...module,
      name: renamed(module.name),
      aliasOf: module.aliasOf && renamed(module.aliasOf),
      file: module.file && moved(module.file),
      searchPath: module.searchPath && module.searchPath.map(moved),
    })),
    describe(name) {
      const facts = real.describe(original(name));
      if (!facts || !["os", "ntpath", "sys"].includes(name)) return facts;
      const constants = name === "sys" ? { platform: machine.platform } : machine.osConstants;
      const modules = Object.fromEntries(Object.entries(facts.modules).map(([key, held]) => [key, renamed(held)]));
      return { ...facts, modules, constants: { ...facts.constants, ...constants } };
    },
  };
}

export interface Result {
  /** `ok`, `unknown`, or the exception. */
  readonly outcome: string;
  /** The files loaded from outside the standard library, by module. */
  readonly files: Readonly<Record<string, string | null>>;
  readonly rules: readonly string[];
  readonly sysPath: readonly string[];
}

/** Files are named from the project's folder. Letter case is ignored in their names, as on both platforms. */
export function explainOn(machine: Machine, files: MemoryFiles, words = ["main.py"], env: Environment = {}): Result {
  const { style, project, stdlib } = machine;
  const paths = style === "win32" ? win32 : posix;
  const all = [
    ...stdlibSources.map(([name, bytes]) => [paths.join(stdlib, name), bytes]),
    ...Object.entries(files).map(([name, contents]) => [paths.resolve(project, name), contents]),
  ];
  const fs = new MemoryFileSystem(Object.fromEntries(all), { style, isCaseInsensitive: true });
  const world = new World({ fs, interpreter: interpreterOn(machine), projectRoot: project });
  const run = replay(world, launchOf(words, { cwd: project, env }));
  const { outcome } = run;
  const own = [...run.modules].filter(([name, { file, owner }]) => name !== "__main__" && file && owner !== "stdlib");
  return {
    outcome: outcome.status === "error" ? `${outcome.failure.type}: ${outcome.failure.message}` : outcome.status,
    files: Object.fromEntries(own.map(([name, { file }]) => [name, file])),
    rules: diagnose(world, run, { cwd: project }).map(({ rule }) => rule),
    sysPath: run.finalSysPath.map(({ path }) => path),
  };
}
