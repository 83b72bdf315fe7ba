/** Works out how each file of a project gets launched. */
import { once } from "../../host/remember.js";
import type { Launch } from "../../simulator/launch.js";
import type { Site } from "../../simulator/run.js";
import type { Dependencies } from "../dependencies.js";
import type { EntryPoint } from "../manifest/manifest.js";
import type { Project } from "../project.js";
import { pytestLaunch } from "../pytest/launch.js";
import type { Subproject } from "../subprojects.js";
import { type Invocation, isWritable, Launcher } from "./launcher.js";
import { sourceFileSubject } from "./source-files.js";
import type { ProjectLaunch, Subject } from "./subject.js";
import { TestFiles } from "./test-files.js";

/** What a suite calls the files with which it tests its own handling of errors. */
const BROKEN_ON_PURPOSE = /(^|_)(bad|broken|invalid|fail(s|ing)?|errors?|syntax|unimportable)(?![a-z])/;

export class Launches {
  private readonly launcher: Launcher;
  private readonly tests: TestFiles;

  constructor(
    readonly project: Project,
    dependencies: Dependencies,
    invocation: Invocation,
  ) {
    this.launcher = new Launcher(project, invocation);
    this.tests = new TestFiles(this.launcher, dependencies);
  }

  /** All that there is to check for the selected files. */
  subjects(): Subject[] {
    const { project } = this;
    const ofFiles = project.selected.flatMap((file) => this.subjectOf(file) ?? []);
    const entryPoints = project.subprojects.flatMap((one) =>
      one.manifest.entryPoints.flatMap((point) => this.entryPoint(point, one)),
    );
    const others = [...this.configured(), ...entryPoints, ...this.tests.clashes()];
    return [...ofFiles, ...others.filter((subject) => project.isSelected(subject.file))];
  }

  /** Undefined for a file that is checked only as far as other launches reach it. */
  subjectOf(file: string): Subject | undefined {
    const { project, tests } = this;
    if (this.configuredFiles().has(file)) return undefined;
    const test = tests.subjectOf(file);
    if (test) return test;
    const { paths } = project.world.fs;
    const folder = paths.dirname(file);
    const role = project.roleOf(folder);
    if (role === "code" || project.isAskedFor(file)) return sourceFileSubject(this.launcher, file);
    const isBesideTests =
      role === "tests" &&
      !tests.isKeptAway(file) &&
      tests.holdsTests(folder) &&
      !BROKEN_ON_PURPOSE.test(paths.basename(file));
    return isBesideTests ? { ...sourceFileSubject(this.launcher, file), kind: "helper" } : undefined;
  }

  usesPytest(testFile: string): boolean {
    return this.tests.usesPytest(testFile);
  }

  /**
   * A module is imported by a program that has started already, and that may have put more folders on sys.path, as a
   * Django project's settings do with apps/.
   */
  afterPathEdits({ kind, file, launch }: Subject, edits: readonly { site: Site; path: string }[]): ProjectLaunch[] {
    if (kind !== "module" && kind !== "helper" && (kind !== "test" || launch.pytest)) return [];
    const { project, launcher } = this;
    const isProgram = (editor: string): boolean =>
      project.world.ownerOf(editor) === "project" &&
      launcher.homeOf(editor) === launcher.homeOf(file) &&
      project.roleOf(project.world.fs.paths.dirname(editor)) === "code";
    return launcher.widened(
      launch,
      edits.filter(({ site }) => isProgram(site.file)).map(({ path }) => path),
    );
  }

  /** The launch of a `[project.scripts]` command is the import that its wrapper script holds. */
  private entryPoint(entryPoint: EntryPoint, { folder, roots }: Subproject): Subject[] {
    const [, module = "", attribute] = /^\s*([^:\s[]+)\s*(?::\s*([^\s[]+))?/.exec(entryPoint.target) ?? [];
    if (!isWritable(attribute ? `${module}.${attribute}` : module)) return [];
    const name = attribute?.split(".")[0];
    const use = attribute === name ? "" : `; ${attribute}`;
    const code = name ? `from ${module} import ${name}${use}` : `import ${module}`;
    const launch = this.launcher.launch({ kind: "code", code }, folder, [
      ...roots,
      ...this.project.sourceRootsFor(folder),
    ]);
    return [{ kind: "entry-point", file: entryPoint.file, entryPoint, launch }];
  }

  private readonly configured = once((): Subject[] => {
    const { config } = this.project;
    return config.entryPoints.map((given) => {
      const launch = this.configuredLaunch(given);
      return { kind: "configured", file: this.fileRunBy(launch) ?? config.file ?? config.folder, launch };
    });
  });

  private readonly configuredFiles = once(() => new Set(this.configured().map(({ file }) => file)));

  private configuredLaunch(given: Launch): ProjectLaunch {
    const { world } = this.project;
    const { paths } = world.fs;
    const { PYTHONPATH, ...variables } = given.env;
    const added = PYTHONPATH?.split(paths.delimiter).map((entry) => paths.resolve(given.cwd, entry)) ?? [];
    const base = this.launcher.launch(given.target, given.cwd, [...added, ...this.project.sourceRootsFor(given.cwd)]);
    const launch = { ...base, flags: given.flags, args: given.args, env: { ...base.env, ...variables } };
    return { ...launch, ...pytestLaunch(world, launch) };
  }

  private fileRunBy({ target, cwd, roots }: ProjectLaunch): string | undefined {
    const { fs } = this.project.world;
    const places = (): string[] => {
      if (target.kind === "script") return [fs.paths.resolve(cwd, target.path)];
      return target.kind === "module"
        ? [cwd, ...roots].map((root) => fs.paths.join(root, ...target.name.split(".")))
        : [];
    };
    return places()
      .flatMap((place) => [fs.paths.join(place, "__main__.py"), target.kind === "script" ? place : `${place}.py`])
      .find((file) => fs.kind(file) === "file");
  }
}
