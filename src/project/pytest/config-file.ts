/** Finds pytest's rootdir and configuration, as `_pytest.config.findpaths` does. */
import type { FileSystem } from "../../host/file-system.js";
import { ancestorsOf } from "../../host/paths.js";
import { memoize } from "../../host/remember.js";
import { readText } from "../../host/text.js";
import { commonAncestor } from "../folders.js";
import { at, type Complain, entriesOf, parseToml } from "../manifest/data.js";
import { parseIni } from "../manifest/ini.js";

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

  /** As named by `-c FILE`. */
  named(file: string): PytestConfig {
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
    const text = readText(this.fs, file) ?? "";
    const isPytestsOwn = /^\.?pytest\./.test(this.fs.paths.basename(file));
    if (!text.includes("pytest")) return isPytestsOwn ? {} : undefined;
    const table = file.endsWith(".toml")
      ? tableIn(parseToml(text, file, this.complain), isPytestsOwn)
      : parseIni(text).get(file.endsWith(".cfg") ? "tool:pytest" : "pytest");
    return table || isPytestsOwn ? Object.fromEntries(entriesOf(table)) : undefined;
  }
}

function tableIn(document: unknown, isPytestsOwn: boolean): unknown {
  if (isPytestsOwn) return at(document, "pytest");
  const native = at(document, "tool.pytest");
  return at(native, "ini_options") ?? (entriesOf(native).length > 0 ? native : undefined);
}
