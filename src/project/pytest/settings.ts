/** What pytest's command line and configuration say about collection. */
import type { FileSystem } from "../../host/file-system.js";
import type { Launch } from "../../simulator/launch.js";
import { stringsOf } from "../manifest/data.js";
import { assignments } from "../manifest/manifest.js";
import type { PytestConfig, PytestConfigs } from "./config-file.js";
import { shlexSplit } from "./shlex.js";

export type ImportMode = "prepend" | "append" | "importlib";

/** Paths are absolute; patterns are as written. */
export interface PytestSettings {
  readonly cwd: string;
  readonly config: PytestConfig;
  /** The files and folders on the command line. */
  readonly paths: readonly string[];
  readonly testPaths: readonly string[];
  readonly filePatterns: readonly string[];
  readonly skippedFolders: readonly string[];
  readonly ignored: readonly string[];
  readonly ignoredGlobs: readonly string[];
  readonly pythonPath: readonly string[];
  readonly importMode: ImportMode;
  readonly considersNamespaces: boolean;
  readonly plugins: readonly string[];
  /** No conftest.py above this folder is loaded; null where none is loaded at all. */
  readonly conftestLimit: string | null;
}

const DEFAULT_FILES = ["test_*.py", "*_test.py"];
const DEFAULT_SKIPPED = ["*.egg", ".*", "_darcs", "build", "CVS", "dist", "node_modules", "venv", "{arch}"];
/** The options whose value may be the next word, and could then be mistaken for a path. */
const TAKES_VALUE =
  /^(-[cokmprnW]|--(ignore|ignore-glob|import-mode|rootdir|confcutdir|config-file|override-ini|deselect|cov|cov-config|cov-report|basetemp|junit-?xml|tb|maxfail|durations|color))$/;

interface CommandLine {
  readonly operands: string[];
  readonly options: [name: string, value: string][];
}

export function readSettings(
  fs: FileSystem,
  configs: PytestConfigs,
  launch: Pick<Launch, "cwd" | "env" | "args">,
): PytestSettings {
  const { cwd } = launch;
  const resolve = (path: string): string => fs.paths.resolve(cwd, path);
  const given = [...shlexSplit(launch.env.PYTEST_ADDOPTS ?? ""), ...launch.args];
  const located = locateConfig(fs, configs, cwd, parseCommandLine(given));
  const line = parseCommandLine([...wordsOf(located.values?.addopts), ...given]);
  const values = { ...located.values, ...Object.fromEntries(assignments(valuesOf(line, "-o", "--override-ini"))) };
  const config = { ...located, rootdir: resolve(valuesOf(line, "--rootdir").at(-1) ?? located.rootdir) };
  const mode = valuesOf(line, "--import-mode").at(-1);
  const conftestLimit = resolve(valuesOf(line, "--confcutdir").at(-1) ?? config.folder ?? config.rootdir);
  return {
    cwd,
    config,
    paths: existingPaths(fs, cwd, line),
    testPaths: wordsOf(values.testpaths),
    filePatterns: wordsOf(values.python_files ?? DEFAULT_FILES),
    skippedFolders: wordsOf(values.norecursedirs ?? DEFAULT_SKIPPED),
    ignored: valuesOf(line, "--ignore").map(resolve),
    ignoredGlobs: valuesOf(line, "--ignore-glob").map(resolve),
    pythonPath: wordsOf(values.pythonpath).map((path) => fs.paths.resolve(config.folder ?? cwd, path)),
    importMode: mode === "append" || mode === "importlib" ? mode : "prepend",
    considersNamespaces: /^(true|1|yes|on)$/i.test(String(values.consider_namespace_packages)),
    plugins: valuesOf(line, "-p").filter((name) => !name.startsWith("no:")),
    conftestLimit: valuesOf(line, "--noconftest").length > 0 ? null : conftestLimit,
  };
}

/** The words on a command line that are spelt like paths and name nothing. */
export function missingPaths(fs: FileSystem, { cwd, args }: Launch): string[] {
  const { operands } = parseCommandLine(args);
  const mayBeValue = (operand: string): boolean => /^--[^=]*$/.test(args[args.indexOf(operand) - 1] ?? "");
  return operands.filter((operand) => !mayBeValue(operand) && !fs.kind(pathIn(fs, cwd, operand)));
}

function locateConfig(fs: FileSystem, configs: PytestConfigs, cwd: string, line: CommandLine): PytestConfig {
  const named = valuesOf(line, "-c", "--config-file").at(-1);
  if (named !== undefined) return configs.named(fs.paths.resolve(cwd, named));
  const folders = existingPaths(fs, cwd, line).map((path) =>
    fs.kind(path) === "folder" ? path : fs.paths.dirname(path),
  );
  return configs.locate(cwd, folders);
}

function existingPaths(fs: FileSystem, cwd: string, { operands }: CommandLine): string[] {
  return operands.map((operand) => pathIn(fs, cwd, operand)).filter((path) => fs.kind(path));
}

/** Drops the `::test_name` of a node id. */
function pathIn(fs: FileSystem, cwd: string, operand: string): string {
  return fs.paths.resolve(cwd, operand.replace(/::.*/s, ""));
}

function parseCommandLine(words: readonly string[]): CommandLine {
  const line: CommandLine = { operands: [], options: [] };
  const pending = [...words];
  for (let word = pending.shift(); word !== undefined; word = pending.shift()) {
    const [, name, attached] = /^(--[^=]*|-.)=?(.*)/s.exec(word) ?? [];
    if (name === undefined) line.operands.push(word);
    else
      line.options.push([
        name,
        attached || (TAKES_VALUE.test(word) && !pending[0]?.startsWith("-") && pending.shift()) || "",
      ]);
  }
  return line;
}

function valuesOf({ options }: CommandLine, ...names: string[]): string[] {
  return options.filter(([name]) => names.includes(name)).map(([, value]) => value);
}

function wordsOf(value: unknown): string[] {
  return typeof value === "string" ? shlexSplit(value) : stringsOf(value);
}
