/** What pytest's command line and configuration say about collection. */
import type { FileSystem } from "../../host/file-system.js";
import { readText } from "../../host/text.js";
import type { Launch } from "../../simulator/launch.js";
import { stringsOf } from "../manifest/data.js";
import { assignments, linesOf } from "../manifest/ini.js";
import { CommandLine, type Operand } from "./command-line.js";
import type { PytestConfig, PytestConfigs } from "./config-file.js";
import { shlexSplit } from "./shlex.js";

export type ImportMode = "prepend" | "append" | "importlib";

/** Paths are absolute; patterns are as written. */
export interface PytestSettings {
  readonly cwd: string;
  readonly config: PytestConfig;
  readonly operands: readonly Operand[];
  /** `--pyargs`: operands and `testPaths` may be the names of modules. */
  readonly takesModules: boolean;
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
  /** `--doctest-modules`: every module is imported, and must load. */
  readonly collectsEveryModule: boolean;
  readonly allowsMismatch: boolean;
  /** From `-p NAME`, `-p no:NAME` and PYTEST_PLUGINS. */
  readonly optionPlugins: readonly string[];
  readonly blockedPlugins: readonly string[];
  readonly environmentPlugins: readonly string[];
  readonly autoloadsPlugins: boolean;
  /** pytest-django's `django_find_project`. */
  readonly findsDjangoProject: boolean;
  /** No conftest.py above this folder is loaded; null where none is loaded at all. */
  readonly conftestLimit: string | null;
}

const DEFAULT_FILES = ["test_*.py", "*_test.py"];
const DEFAULT_SKIPPED = ["*.egg", ".*", "_darcs", "build", "CVS", "dist", "node_modules", "venv", "{arch}"];

export function readSettings(
  fs: FileSystem,
  configs: PytestConfigs,
  launch: Pick<Launch, "cwd" | "env" | "args">,
): PytestSettings {
  const { cwd, env } = launch;
  const resolve = (path: string): string => fs.paths.resolve(cwd, path);
  const args = launch.args.flatMap((word) => (word.startsWith("@") ? wordsInFile(fs, resolve(word.slice(1))) : word));
  const given = [...shlexSplit(env.PYTEST_ADDOPTS ?? ""), ...args];
  const located = locateConfig(fs, configs, cwd, new CommandLine(given));
  const line = new CommandLine([...wordsOf(located.values?.addopts), ...given]);
  const values = { ...located.values, ...Object.fromEntries(assignments(line.valuesOf("-o", "--override-ini"))) };
  const config = { ...located, rootdir: resolve(line.valuesOf("--rootdir").at(-1) ?? located.rootdir) };
  const mode = line.valuesOf("--import-mode").at(-1);
  const plugins = line.valuesOf("-p");
  const conftestLimit = resolve(line.valuesOf("--confcutdir").at(-1) ?? config.folder ?? config.rootdir);
  return {
    cwd,
    config,
    operands: new CommandLine(args).operands,
    takesModules: line.has("--pyargs"),
    paths: existingPaths(fs, cwd, line),
    testPaths: wordsOf(values.testpaths),
    filePatterns: wordsOf(values.python_files ?? DEFAULT_FILES),
    skippedFolders: wordsOf(values.norecursedirs ?? DEFAULT_SKIPPED),
    ignored: line.valuesOf("--ignore").map(resolve),
    ignoredGlobs: line.valuesOf("--ignore-glob").map(resolve),
    pythonPath: wordsOf(values.pythonpath).map((path) => fs.paths.resolve(config.folder ?? cwd, path)),
    importMode: mode === "append" || mode === "importlib" ? mode : "prepend",
    considersNamespaces: isTrue(values.consider_namespace_packages),
    collectsEveryModule: line.has("--doctest-modules") && !line.has("--doctest-ignore-import-errors"),
    allowsMismatch: env.PY_IGNORE_IMPORTMISMATCH === "1",
    optionPlugins: plugins.filter((name) => name !== "" && !name.startsWith("no:")),
    blockedPlugins: plugins.filter((name) => name.startsWith("no:")).map((name) => name.slice("no:".length)),
    environmentPlugins: (env.PYTEST_PLUGINS ?? "").split(",").filter(Boolean),
    autoloadsPlugins: !env.PYTEST_DISABLE_PLUGIN_AUTOLOAD && !line.has("--disable-plugin-autoload"),
    findsDjangoProject: isTrue(values.django_find_project ?? true),
    conftestLimit: line.has("--noconftest") ? null : conftestLimit,
  };
}

function locateConfig(fs: FileSystem, configs: PytestConfigs, cwd: string, line: CommandLine): PytestConfig {
  const named = line.valuesOf("-c", "--config-file").at(-1);
  if (named !== undefined) return configs.named(cwd, fs.paths.resolve(cwd, named));
  const folders = existingPaths(fs, cwd, line).map((path) =>
    fs.kind(path) === "folder" ? path : fs.paths.dirname(path),
  );
  return configs.locate(cwd, folders);
}

/** After an unknown option, a file that is not Python is taken for that option's value. */
function existingPaths(fs: FileSystem, cwd: string, { operands }: CommandLine): string[] {
  return operands.flatMap(({ path, mayBeValue }) => {
    const absolute = fs.paths.resolve(cwd, path);
    const kind = fs.kind(absolute);
    return kind === "folder" || (kind && (!mayBeValue || path.endsWith(".py"))) ? [absolute] : [];
  });
}

/** `@FILE` stands for the file's lines. */
function wordsInFile(fs: FileSystem, file: string): string[] {
  const text = readText(fs, file);
  return text === undefined ? [file] : linesOf(text);
}

function isTrue(value: unknown): boolean {
  return /^(y|yes|t|true|on|1)$/i.test(String(value));
}

function wordsOf(value: unknown): string[] {
  return typeof value === "string" ? shlexSplit(value) : stringsOf(value);
}
