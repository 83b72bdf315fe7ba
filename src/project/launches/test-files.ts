/** How tests get launched: by pytest where the project uses it, else by a plain import, as unittest does. */
import { topName } from "../../finders/dotted-names.js";
import { ancestorsOf, isWithin } from "../../host/paths.js";
import { memoize, once, remember } from "../../host/remember.js";
import type { Dependencies } from "../dependencies.js";
import { absoluteImportsOf } from "../imported-names.js";
import { Collector } from "../pytest/collect.js";
import { PytestConfigs } from "../pytest/config-file.js";
import { installedMajorVersion } from "../pytest/installation.js";
import { pytestNameOf } from "../pytest/naming.js";
import { CollectionPlan } from "../pytest/plan.js";
import { readSettings } from "../pytest/settings.js";
import type { Launcher } from "./launcher.js";
import { directLaunches, namedFromTop, withWholeCheckout } from "./source-files.js";
import type { ProjectLaunch, Subject } from "./subject.js";

/** The tests that `python -m pytest` finds in one rootdir. */
interface Suite {
  readonly collector: Collector;
  /** Whether the project shows that it uses pytest. */
  readonly isPytests: boolean;
  collected(): ReadonlySet<string>;
}

const UNITTEST_FILE = /^(test_.*|tests)\.py$/;
const USES_UNITTEST = /unittest|TestCase|django\.test/;

export class TestFiles {
  private readonly configs: PytestConfigs;
  private readonly suites = new Map<string, Suite>();

  constructor(
    private readonly launcher: Launcher,
    private readonly dependencies: Dependencies,
  ) {
    const { world, complain } = launcher.project;
    this.configs = new PytestConfigs(world.fs, complain, installedMajorVersion(world));
  }

  /** Undefined for a file that is no test and no conftest.py. */
  subjectOf(file: string): Subject | undefined {
    if (!this.isTest(file)) return undefined;
    const { launcher } = this;
    const otherUses = (): ProjectLaunch[] => directLaunches(launcher, file);
    if (this.isForPytest(file)) {
      const launch = this.collecting([file]);
      const otherLayouts = (): ProjectLaunch[] => [
        ...this.afterEarlierTests(file),
        ...this.fromElsewhere(launch, file),
        ...withWholeCheckout(launcher, launch),
      ];
      return { kind: "test", file, launch, otherUses, otherLayouts };
    }
    const names = [launcher.project.moduleOf(file), namedFromTop(launcher, file)].filter((name) => name !== undefined);
    const launch = this.importing(file);
    const otherLayouts = (): ProjectLaunch[] => [
      ...names.map((name) => launcher.importing(name, file)),
      ...this.fromElsewhere(launch, file),
      ...withWholeCheckout(launcher, launch),
    ];
    return { kind: "test", file, launch, otherUses, otherLayouts };
  }

  /** Whether pytest is told to leave a file alone, which marks it as a fixture or as unfit for this environment. */
  isKeptAway(file: string): boolean {
    const { project } = this.launcher;
    const home = project.subprojectOf(project.world.fs.paths.dirname(file)).folder;
    // A pytest.ini among the fixtures does not undo what the project's own says of them.
    return [this.suiteOf(file), this.suiteIn(home)].some(({ collector }) => collector.keepsAwayFrom(file));
  }

  /** Whether it is configured, declared, installed or imported. */
  usesPytest(file: string): boolean {
    const { isPytests, collector } = this.suiteOf(file);
    const { finder, interpreter, fs } = this.launcher.project.world;
    return (
      isPytests ||
      collector.conftestsOf(fs.paths.dirname(file)).length > 0 ||
      this.importedBy(file).includes("pytest") ||
      finder.findSpec(
        "pytest",
        interpreter.siteFolders.map(({ path }) => path),
      ) !== null
    );
  }

  readonly holdsTests = memoize((folder: string): boolean => {
    const { fs } = this.launcher.project.world;
    return [...(fs.list(folder)?.keys() ?? [])].some((name) => this.isTest(fs.paths.join(folder, name)));
  });

  /**
   * Pairs of tests whose folders both go on sys.path and hold the same top-level name. Each may pass alone, yet in
   * one session the second gets the first one's module.
   */
  clashes(): Subject[] {
    return [...this.suites.values()].flatMap((suite) =>
      this.rivalsIn(suite).map(([first, file]): Subject => ({
        kind: "suite",
        file,
        launch: this.collecting([first, file]),
      })),
    );
  }

  private rivalsIn(suite: Suite): (readonly [string, string])[] {
    const { collector } = suite;
    const { world, selected } = this.launcher.project;
    if (collector.settings.importMode === "importlib" || !selected.some((file) => this.isTest(file))) return [];
    const firstUser = new Map<string, { readonly root: string; readonly file: string }>();
    const pairs = new Map<string, readonly [string, string]>();
    for (const file of suite.collected()) {
      if (!this.isTest(file) || this.suiteOf(file) !== suite || !this.isForPytest(file)) continue;
      const { root, name } = pytestNameOf(collector, file, [collector.settings.cwd]);
      const neighbours = this.importedBy(file).filter((one) => world.finder.findSpec(one, [root])?.file);
      for (const top of [topName(name), ...neighbours]) {
        const first = remember(firstUser, top, () => ({ root, file }));
        if (first.root !== root) pairs.set(`${first.file}\0${file}`, [first.file, file]);
      }
    }
    return [...pairs.values()];
  }

  private importedBy(file: string): string[] {
    const body = this.launcher.project.world.sources.parse(file)?.body ?? [];
    const modules = body.flatMap(absoluteImportsOf);
    return [...new Set(modules.map((module) => topName(module)))];
  }

  private readonly isTest = memoize((file: string): boolean => {
    const { project } = this.launcher;
    const { paths } = project.world.fs;
    if (!file.endsWith(".py")) return false;
    const [name, suite] = [paths.basename(file), this.suiteOf(file)];
    const isNamedSo =
      name === "conftest.py" || suite.collector.isTestFile(file) || (!suite.isPytests && UNITTEST_FILE.test(name));
    if (!isNamedSo || this.isKeptAway(file)) return false;
    const role = project.roleOf(paths.dirname(file));
    if (role === "tests") return true;
    const isWithinReach = suite.collector.anchors.some((anchor) => isWithin(paths, anchor, file));
    return role === "code"
      ? isWithinReach || name === "conftest.py"
      : role === "data" && isWithinReach && suite.isPytests && !file.includes("{{");
  });

  private isForPytest(file: string): boolean {
    const suite = this.suiteOf(file);
    const { fs, sources } = this.launcher.project.world;
    if (suite.isPytests || suite.collector.conftestsOf(fs.paths.dirname(file)).length > 0) return true;
    return suite.collector.isTestFile(file) && !sources.parse(file)?.source.mentions(USES_UNITTEST);
  }

  private collecting(files: readonly [string, ...string[]]): ProjectLaunch {
    const [first] = files;
    const plan = this.newPlan(first).start(files);
    for (const file of files) plan.collect(file);
    const withoutPytest = files.length === 1 ? { withoutPytest: this.importing(first) } : {};
    return { ...this.planned(plan, first), pytest: { paths: files, ...withoutPytest } };
  }

  /** In a whole session, the tests and conftest.py files before this one have left their folders on sys.path. */
  private afterEarlierTests(file: string): ProjectLaunch[] {
    const { collector, collected } = this.suiteOf(file);
    if (!collected().has(file)) return [];
    const { paths } = collector.world.fs;
    const plan = this.newPlan(file).start(collector.anchors);
    const folders = new Set<string>();
    for (const earlier of collected()) {
      if (earlier === file) break;
      if (!folders.has(paths.dirname(earlier))) plan.passBy(earlier);
      folders.add(paths.dirname(earlier));
    }
    return [{ ...this.planned(plan.collect(file), file), pytest: { paths: collector.anchors } }];
  }

  private importing(file: string): ProjectLaunch {
    const { collector } = this.suiteOf(file);
    const { cwd, pythonPath } = collector.settings;
    const module = pytestNameOf(collector, file, [cwd]);
    const { target } = this.launcher.importing(module, file);
    return this.launcher.launch(target, cwd, [module.root, ...pythonPath, ...this.rootsFor(file)]);
  }

  private newPlan(file: string): CollectionPlan {
    return new CollectionPlan(this.suiteOf(file).collector, this.rootsFor(file));
  }

  private planned({ steps }: CollectionPlan, file: string): ProjectLaunch {
    const { cwd } = this.suiteOf(file).collector.settings;
    const words = ["-m", "pytest", file.slice(cwd.length + 1)];
    return this.launcher.launch({ kind: "plan", words, steps }, cwd, this.rootsFor(file));
  }

  private rootsFor(file: string): readonly string[] {
    const { project } = this.launcher;
    return project.sourceRootsFor(project.world.fs.paths.dirname(file));
  }

  private suiteOf(file: string): Suite {
    return this.suiteIn(this.launcher.project.world.fs.paths.dirname(file));
  }

  /** A folder with requirements of its own is tested by itself, even where it has no manifest. */
  private serviceOf(folder: string): string {
    const { project } = this.launcher;
    const { fs } = project.world;
    const top = project.subprojectOf(folder).folder;
    const isService = (one: string): boolean =>
      project.roleOf(one) === "code" &&
      !fs.list(one)?.has("__init__.py") &&
      ["requirements.txt", "Pipfile", "manage.py"].some((name) => fs.list(one)?.has(name));
    return ancestorsOf(fs.paths, folder).find((one) => isWithin(fs.paths, top, one) && isService(one)) ?? top;
  }

  /** Where else the tests may be started from: the folder above them, or the top of the project. */
  private fromElsewhere(launch: ProjectLaunch, file: string): ProjectLaunch[] {
    const { project } = this.launcher;
    const { paths } = project.world.fs;
    const above = ancestorsOf(paths, paths.dirname(file)).find((folder) => project.roleOf(folder) === "code");
    return this.launcher.widened(launch, [above ?? project.root, this.launcher.homeOf(file)]);
  }

  private readonly suiteIn = memoize((folder: string): Suite => {
    const { project, invocation } = this.launcher;
    const { fs } = project.world;
    const home = this.serviceOf(folder);
    const { rootdir, values } = this.configs.locate(home, [folder]);
    const cwd = isWithin(fs.paths, values ? project.root : home, rootdir) ? rootdir : home;
    return remember(this.suites, cwd, () => {
      const collector = new Collector(
        project.world,
        readSettings(fs, this.configs, { cwd, env: invocation.env, args: [] }),
      );
      const isPytests = collector.settings.config.values !== undefined || this.dependencies.declared().has("pytest");
      return { collector, isPytests, collected: once(() => new Set(collector.collect())) };
    });
  });
}
