/** How each file is launched, and what its imports can see from there. */
import { memoize, once, remember } from "../host/remember.js";
import { Dependencies } from "../project/dependencies.js";
import { Launches } from "../project/launches/index.js";
import { type Invocation, Launcher } from "../project/launches/launcher.js";
import { sourceFileSubject } from "../project/launches/source-files.js";
import type { ProjectLaunch, Subject } from "../project/launches/subject.js";
import type { Project } from "../project/project.js";
import type { Launch } from "../simulator/launch.js";
import { replayReached } from "../simulator/replay.js";
import type { Run } from "../simulator/run.js";
import { surveyReached } from "../simulator/survey/index.js";
import type { World } from "../simulator/world.js";
import { Resolver } from "./resolver.js";
import { skimmed } from "./skimmed-world.js";

export interface GraphRequest extends Invocation {
  readonly onProgress?: (text: string) => void;
}

export class Vantages {
  /** Goes on past the dependencies that are absent. */
  readonly world: World;
  private readonly launches: Launches;
  private readonly launcher: Launcher;
  private readonly resolvers = new Map<string, Resolver>();
  private readonly testFolders = new Map<string, Resolver>();
  private readonly runs = new Map<string, Run>();

  constructor(
    private readonly project: Project,
    readonly request: GraphRequest,
  ) {
    const dependencies = new Dependencies(project);
    this.world = skimmed(project.world.assuming(dependencies.isAssumedInstalled));
    this.launches = new Launches(project, dependencies, request);
    this.launcher = new Launcher(project, request);
  }

  /** Fixtures and vendored code, which `check` passes over, are launched like any other file. */
  readonly subjectOf = memoize(
    (file: string): Subject =>
      this.launches.subjectOf(file) ??
      this.configured().find((subject) => subject.file === file) ??
      sourceFileSubject(this.launcher, file),
  );

  /** The tests of one folder all start alike, and planning pytest's collection for each takes long. */
  atStartFor(file: string): Resolver {
    const { dir, base } = this.world.fs.paths.parse(file);
    const shared = base.startsWith("test_") ? this.testFolders.get(dir) : undefined;
    if (shared) return shared;
    const { kind, launch } = this.subjectOf(file);
    if (kind === "test") this.testFolders.set(dir, this.atStartOf(launch));
    return this.atStartOf(launch);
  }

  /** What the launch sees before any code has edited sys.path. */
  atStartOf(launch: ProjectLaunch): Resolver {
    const own = this.ownEntries(launch);
    return remember(this.resolvers, own.join("\0"), () => {
      const { sysPath, modules } = this.bareStart();
      const shared = sysPath.filter(({ origin }) => origin.kind !== "working-folder").map(({ path }) => path);
      const [front, back] = [own.slice(0, own.indexOf("")), own.slice(own.indexOf("") + 1)];
      return new Resolver(this.world, [...front, ...shared, ...back], modules);
    });
  }

  readonly atEndOf = memoize(
    ({ finalSysPath, modules }: Run): Resolver =>
      new Resolver(
        this.world,
        finalSysPath.map(({ path }) => path),
        modules,
      ),
  );

  /** Replays, with shared work, the launches of those files that have not been replayed yet. */
  replayAll(files: Iterable<string>): void {
    const fresh = [...new Set(files)].filter((file) => !this.runs.has(file));
    if (fresh.length === 0) return;
    const launches = fresh.map((file) => this.subjectOf(file).launch);
    const report = (done: number): void => this.request.onProgress?.(`Replaying imports: ${done} of ${fresh.length}`);
    surveyReached(this.world, launches, report).forEach((run, index) => this.runs.set(fresh[index] as string, run));
  }

  /** A survey loads each module once, in one order. This gives the file a replay of its own in place of its share. */
  replayAlone(file: string): Run {
    const run = replayReached(this.world, this.subjectOf(file).launch);
    this.runs.set(file, run);
    return run;
  }

  runOf(file: string): Run | undefined {
    return this.runs.get(file);
  }

  /** The runs so far in which the file was loaded. */
  runsLoading(file: string): Run[] {
    return [...this.runs.values()].filter(({ loaded }) => loaded.some((module) => module.file === file));
  }

  private readonly configured = once((): Subject[] =>
    this.project.config.entryPoints.length > 0
      ? this.launches.subjects().filter(({ kind }) => kind === "configured")
      : [],
  );

  private readonly bareStart = once((): Run => {
    const { cwd, env } = this.request;
    const launch: Launch = { target: { kind: "code", code: "" }, flags: [], args: [], cwd, env };
    return replayReached(this.world, launch);
  });

  /** What the launch adds to sys.path. An empty entry stands for what every launch has. */
  private ownEntries({ target, cwd, roots }: ProjectLaunch): string[] {
    const { fs } = this.world;
    const first = target.kind === "script" ? fs.paths.dirname(fs.realPath(fs.paths.resolve(cwd, target.path))) : cwd;
    const entries = [first, ...roots, ""];
    for (const step of target.kind === "plan" ? target.steps : []) {
      if (step.kind === "add-path") entries[step.at === "front" ? "unshift" : "push"](step.path);
    }
    return [...new Set(entries)];
  }
}
