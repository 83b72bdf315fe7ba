/** Finds pytest's rootdir and configuration, as `_pytest.config.findpaths` does. */
import type { FileSystem } from "../../host/file-system.js";
import { ancestorsOf } from "../../host/paths.js";
import { memoize } from "../../host/remember.js";
import { readText } from "../../host/text.js";
import { commonAncestor } from "../folders.js";
import { at, type Complain, entriesOf } from "../manifest/data.js";
import { parseIni } from "../manifest/ini.js";
import { readToml } from "../manifest/toml.js";

export interface PytestConfig {
  readonly rootdir: string;
  /** What its paths are relative to; null where there is no configuration file. */
  readonly folder: string | null;
  /** Undefined where no file speaks of pytest. */
  readonly values: Readonly<Record<string, unknown>> | undefined;
}

const CONFIG_NAMES = [
  "pytest.toml",
  ".pytest.toml",
  "pytest.ini",
  ".pytest.ini",
  "pyproject.toml",
  "tox.ini",
  "setup.cfg",
];

export class PytestConfigs {
  constructor(
    private readonly fs: FileSystem,
    private readonly complain: Complain,
    /** Of the installed pytest. Before 9, the only TOML that it reads is `[tool.pytest.ini_options]`. */
    private readonly majorVersion: number = Infinity,
  ) {}

  /** `folders` are those of the paths on the command line. */
  locate(cwd: string, folders: readonly string[]): PytestConfig {
    const { paths } = this.fs;
    const ancestor = commonAncestor(folders, paths) ?? cwd;
    const found = this.nearest(ancestor);
    if (found) return found;
    const withSetup = ancestorsOf(paths, ancestor).find((folder) => this.holds(folder, "setup.py"));
    const ofOnePath = withSetup ? undefined : folders.map((folder) => this.nearest(folder)).find(Boolean);
    const shared = commonAncestor([cwd, ancestor], paths) ?? ancestor;
    const rootdir = withSetup ?? (paths.dirname(shared) === shared ? ancestor : shared);
    return ofOnePath ?? { rootdir, folder: null, values: undefined };
  }

  /** As named by `-c FILE`. What is no regular file, such as /dev/null, asks for no configuration. */
  named(cwd: string, file: string): PytestConfig {
    if (this.fs.kind(file) !== "file") return { rootdir: cwd, folder: null, values: {} };
    const folder = this.fs.paths.dirname(file);
    return { rootdir: folder, folder, values: this.read(file) ?? {} };
  }

  private nearest(start: string): PytestConfig | undefined {
    const ancestors = ancestorsOf(this.fs.paths, start);
    const folder =
      ancestors.find((one) => this.valuesIn(one)) ?? ancestors.find((one) => this.holds(one, "pyproject.toml"));
    return folder === undefined ? undefined : { rootdir: folder, folder, values: this.valuesIn(folder) };
  }

  private readonly valuesIn = memoize((folder: string) =>
    CONFIG_NAMES.filter((name) => this.holds(folder, name))
      .map((name) => this.read(this.fs.paths.join(folder, name)))
      .find(Boolean),
  );

  private holds(folder: string, name: string): boolean {
    return this.fs.kind(this.fs.paths.join(folder, name)) === "file";
  }

  private read(file: string): PytestConfig["values"] {
    const name = this.fs.paths.basename(file);
    const isToml = name.endsWith(".toml");
    // These count even when they are empty.
    const isPytestsOwn = /^\.?pytest\.(ini|toml)$/.test(name) && (!isToml || this.majorVersion >= 9);
    const text = readText(this.fs, file) ?? "";
    if (!text.includes("pytest")) return isPytestsOwn ? {} : undefined;
    const table = isToml ? this.tableIn(file) : parseIni(text).get(name.endsWith(".cfg") ? "tool:pytest" : "pytest");
    return table || isPytestsOwn ? Object.fromEntries(entriesOf(table)) : undefined;
  }

  private tableIn(file: string): unknown {
    const document = readToml(this.fs, file, this.complain);
    const tool = at(document, "tool.pytest");
    if (this.majorVersion < 9) return at(tool, "ini_options");
    const own = this.fs.paths.basename(file) === "pyproject.toml" ? undefined : at(document, "pytest");
    return own ?? at(tool, "ini_options") ?? (entriesOf(tool).length > 0 ? tool : undefined);
  }
}
