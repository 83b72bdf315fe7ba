/** Which files pytest collects, and in what order. */
import { ancestorsOf, isWithin } from "../../host/paths.js";
import { memoize } from "../../host/remember.js";
import { readText } from "../../host/text.js";
import type { World } from "../../simulator/world.js";
import { isEnvironment } from "../discovery.js";
import { literalVariables, type Variables } from "../literals.js";
import { stringsOf } from "../manifest/data.js";
import { fnmatch, matchesPath } from "./fnmatch.js";
import type { PytestSettings } from "./settings.js";

export class Collector {
  /** Where collection starts: the paths on the command line, else `testpaths`, else the working folder. */
  readonly anchors: readonly string[];

  constructor(
    readonly world: World,
    readonly settings: PytestSettings,
  ) {
    const { cwd, config, paths, testPaths } = settings;
    const matchesOf = (pattern: string): string[] => {
      const { root } = world.fs.paths.parse(pattern);
      return this.expand(root || cwd, pattern.slice(root.length).split("/"));
    };
    const configured = cwd === config.rootdir ? testPaths.flatMap(matchesOf) : [];
    this.anchors = [paths, configured].find((anchors) => anchors.length > 0) ?? [cwd];
  }

  /** The files that pytest imports, in order. */
  collect(): string[] {
    return this.visits().filter((path) => this.world.fs.kind(path) !== "folder");
  }

  /** The test files, each after the folders that lead to it. A folder is entered even if it holds no test. */
  visits(): string[] {
    const { fs } = this.world;
    const visited = new Set<string>();
    const walk = (path: string): string[] => {
      if (fs.kind(path) !== "folder") return path.endsWith(".py") ? [path] : [];
      if (visited.has(fs.realPath(path))) return [];
      visited.add(fs.realPath(path));
      const isWanted = (entry: string): boolean =>
        fs.kind(entry) === "folder" || this.isTestFile(entry) || this.hasDoctests(entry);
      const entries = this.entriesOf(path).filter((entry) => isWanted(entry) && !this.isIgnored(entry));
      return [path, ...entries.flatMap(walk)];
    };
    return [...new Set(this.anchors.flatMap(walk))];
  }

  isTestFile(file: string): boolean {
    const { fs } = this.world;
    const isNamedSo = this.settings.filePatterns.some((pattern) => matchesPath(file, pattern, fs.paths));
    return isNamedSo && file.endsWith(".py") && fs.kind(file) === "file";
  }

  /** Whether pytest is told to keep away from a path, or from a folder on the way down to it. */
  readonly keepsAwayFrom = memoize((path: string): boolean => {
    const { paths } = this.world.fs;
    if (this.anchors.some((anchor) => isWithin(paths, path, anchor))) return false;
    return this.keepsAwayFrom(paths.dirname(path)) || this.isIgnored(path);
  });

  /** The conftest.py files that apply in a folder, outermost first. */
  readonly conftestsOf = memoize((folder: string): string[] => {
    const { fs } = this.world;
    const limit = this.settings.conftestLimit;
    if (limit === null) return [];
    return ancestorsOf(fs.paths, folder)
      .filter(
        (one) => (one === limit || !isWithin(fs.paths, one, limit)) && fs.list(one)?.get("conftest.py") === "file",
      )
      .map((one) => fs.paths.join(one, "conftest.py"))
      .reverse();
  });

  readonly variablesOf = memoize((file: string): Variables =>
    literalVariables(this.world.sources.parse(file)?.body ?? []),
  );

  /** By name, but a package's `__init__.py` first. */
  entriesOf(folder: string): string[] {
    const { fs } = this.world;
    const names = [...(fs.list(folder)?.keys() ?? [])].sort();
    names.sort((a, b) => Number(b === "__init__.py") - Number(a === "__init__.py"));
    return names.map((name) => fs.paths.join(folder, name));
  }

  /** Whether pytest imports a file to look for doctests in it. */
  private hasDoctests(file: string): boolean {
    const { fs } = this.world;
    if (!this.settings.collectsEveryModule) return false;
    const name = fs.paths.basename(file);
    return name === "setup.py" ? !/setuptools|distutils/.test(readText(fs, file) ?? "") : name !== "__main__.py";
  }

  private isIgnored(path: string): boolean {
    const { fs } = this.world;
    const { ignored, ignoredGlobs, skippedFolders } = this.settings;
    const folder = fs.paths.dirname(path);
    if ([...ignored, ...this.conftestPaths(folder, "collect_ignore")].includes(path)) return true;
    const globs = [...ignoredGlobs, ...this.conftestPaths(folder, "collect_ignore_glob")];
    if (globs.some((glob) => fnmatch(path, glob))) return true;
    if (fs.kind(path) !== "folder") return false;
    return (
      isEnvironment(fs, path) || ["__pycache__", ...skippedFolders].some((one) => matchesPath(path, one, fs.paths))
    );
  }

  /** Only the nearest conftest.py that sets the variable counts. */
  private conftestPaths(folder: string, variable: string): string[] {
    const { paths } = this.world.fs;
    const conftest = this.conftestsOf(folder).findLast((file) => this.variablesOf(file).has(variable));
    if (conftest === undefined) return [];
    return stringsOf(this.variablesOf(conftest).get(variable)).map((path) =>
      paths.resolve(paths.dirname(conftest), path),
    );
  }

  /** Python's `glob.glob(…, recursive=True)`, sorted. */
  private expand(path: string, [pattern, ...rest]: readonly string[]): string[] {
    const { fs } = this.world;
    if (pattern === undefined) return fs.kind(path) ? [path] : [];
    if (!/[*?[]/.test(pattern)) return this.expand(fs.paths.resolve(path, pattern), rest);
    const visible = this.entriesOf(path).filter((entry) => !fs.paths.basename(entry).startsWith("."));
    if (pattern !== "**") {
      return visible
        .filter((entry) => matchesPath(entry, pattern, fs.paths))
        .flatMap((entry) => this.expand(entry, rest));
    }
    const below = visible.filter((entry) => fs.kind(entry) === "folder" && fs.realPath(entry) === entry);
    return [...this.expand(path, rest), ...below.flatMap((folder) => this.expand(folder, [pattern, ...rest]))];
  }
}
