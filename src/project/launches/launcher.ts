import { isIdentifier } from "../../finders/dotted-names.js";
import { memoize } from "../../host/remember.js";
import type { Launch, LaunchTarget } from "../../simulator/launch.js";
import { portablePath } from "../folders.js";
import { type ModuleName } from "../module-names.js";
import type { Project } from "../project.js";
import type { ProjectLaunch } from "./subject.js";

/** Where pyimport itself was started. */
export type Invocation = Pick<Launch, "cwd" | "env">;

const KEYWORD =
  /^(False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)$/;

/** Builds the launches of one project. */
export class Launcher {
  constructor(
    readonly project: Project,
    readonly invocation: Invocation,
  ) {}

  /** Imports a module first thing, in a fresh interpreter. */
  importing(module: ModuleName, file: string): ProjectLaunch {
    return this.fromRoot({ kind: "code", code: importCode(module.name) }, module.root, file);
  }

  running(module: ModuleName, file: string): ProjectLaunch {
    return this.fromRoot({ kind: "module", name: module.name.replace(/\.__main__$/, "") }, module.root, file);
  }

  script(file: string, cwd: string, moreRoots: readonly string[] = []): ProjectLaunch {
    const { paths } = this.project.world.fs;
    const folder = paths.dirname(file);
    const roots = [...this.project.sourceRootsFor(folder), ...moreRoots].filter((root) => root !== folder);
    return this.launch({ kind: "script", path: scriptWord(portablePath(cwd, file, paths)) }, cwd, roots);
  }

  launch(target: LaunchTarget, cwd: string, wanted: readonly string[]): ProjectLaunch {
    const roots = [...new Set(wanted)].filter((root) => target.kind === "script" || root !== cwd);
    return { target, flags: [], args: [], cwd, env: this.environmentWith(roots.join("\0")), roots };
  }

  /** The same launch with more folders on sys.path; none where it has them all. */
  widened(launch: ProjectLaunch, folders: readonly string[]): ProjectLaunch[] {
    const isThere = (folder: string): boolean =>
      launch.roots.includes(folder) || (folder === launch.cwd && launch.target.kind !== "script");
    const more = folders.filter((folder) => !isThere(folder));
    if (more.length === 0) return [];
    const stand = launch.pytest?.withoutPytest;
    const pytest = launch.pytest && {
      ...launch.pytest,
      withoutPytest: stand && (this.widened(stand, more)[0] ?? stand),
    };
    return [{ ...launch, ...this.launch(launch.target, launch.cwd, [...launch.roots, ...more]), pytest }];
  }

  /** The top of the project that a file belongs to. */
  homeOf(file: string): string {
    return this.project.subprojectOf(this.project.world.fs.paths.dirname(file)).folder;
  }

  /** A source root is reached from the top of its project; for any other root, one has to stand in it. */
  private fromRoot(target: LaunchTarget, root: string, file: string): ProjectLaunch {
    const roots = this.project.sourceRootsFor(this.project.world.fs.paths.dirname(file));
    const { folder, roots: own } = this.project.subprojectOf(root);
    const isSourceRoot = own.includes(root) || this.project.config.roots.includes(root);
    return this.launch(target, isSourceRoot ? folder : root, [root, ...roots]);
  }

  /** One object for each set of roots, so that a survey can tell at a glance which launches start alike. */
  private readonly environmentWith = memoize((joinedRoots: string): Launch["env"] => {
    const { paths } = this.project.world.fs;
    const { cwd, env } = this.invocation;
    const given = env.PYTHONPATH ? env.PYTHONPATH.split(paths.delimiter).map((entry) => paths.resolve(cwd, entry)) : [];
    const entries = [...joinedRoots.split("\0").filter(Boolean), ...given];
    return entries.length > 0 ? { ...env, PYTHONPATH: entries.join(paths.delimiter) } : env;
  });
}

export function isWritable(dottedName: string): boolean {
  return dottedName.split(".").every((part) => isIdentifier(part) && !KEYWORD.test(part));
}

/** Keeps a file named `-x.py` from being read as an option. */
export function scriptWord(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}

export function pythonString(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;
}

export function importCode(name: string): string {
  return isWritable(name) ? `import ${name}` : `__import__(${pythonString(name)})`;
}
