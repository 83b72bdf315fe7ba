import { PathFinder } from "../finders/path-finder.js";
import { Distributions } from "../host/distributions.js";
import type { FileSystem } from "../host/file-system.js";
import type { Interpreter } from "../host/interpreter.js";
import { OverlayFileSystem, type FileChange } from "../host/overlay-file-system.js";
import { isWithin } from "../host/paths.js";
import { once } from "../host/remember.js";
import { FailedRuns } from "./failed-runs.js";
import type { ImportSite, Owner } from "./run.js";
import { OverlaySources, Sources } from "./sources.js";

/** Asked, with the whole dotted name, about each module that is not found. True goes on as though it were there. */
export type Assumption = (name: string, site: ImportSite | null) => boolean;

export interface WorldOptions {
  readonly fs: FileSystem;
  readonly interpreter: Interpreter;
  readonly projectRoot: string;
  readonly isAssumedInstalled?: Assumption | undefined;
  /** The environment may not be the project's own, so the project itself need not be installed in it. */
  readonly mayBeBare?: boolean;
}

/** All that replays have in common: the files, the interpreter, and what has been read so far. */
export class World {
  readonly fs: FileSystem;
  readonly interpreter: Interpreter;
  readonly projectRoot: string;
  readonly isAssumedInstalled: Assumption | undefined;
  readonly mayBeBare: boolean;
  readonly sources: Sources;
  readonly failedRuns = new FailedRuns();
  private readonly owners = new Map<string, Owner>();

  constructor(
    options: WorldOptions,
    sources?: Sources,
    readonly finder: PathFinder = new PathFinder(options.fs, options.interpreter),
  ) {
    this.fs = options.fs;
    this.interpreter = options.interpreter;
    this.projectRoot = options.projectRoot;
    this.isAssumedInstalled = options.isAssumedInstalled;
    this.mayBeBare = options.mayBeBare ?? false;
    this.sources = sources ?? new Sources(this.fs, this.interpreter, (file) => this.ownerOf(file) === "project");
  }

  withChanges(changes: readonly FileChange[]): World {
    const fs = new OverlayFileSystem(this.fs, changes);
    const { interpreter, projectRoot, isAssumedInstalled, mayBeBare } = this;
    return new World(
      { fs, interpreter, projectRoot, isAssumedInstalled, mayBeBare },
      new OverlaySources(fs, interpreter, this.sources),
    );
  }

  assuming(isAssumedInstalled: Assumption | undefined): World {
    const { fs, interpreter, projectRoot } = this;
    return new World({ fs, interpreter, projectRoot, isAssumedInstalled, mayBeBare: true }, this.sources, this.finder);
  }

  /** What is installed in the interpreter's site folders. */
  readonly distributions = once(
    () =>
      new Distributions(
        this.fs,
        this.interpreter.siteFolders.map(({ path }) => path),
      ),
  );

  /** Takes a file or a folder. */
  ownerOf(path: string): Owner {
    let owner = this.owners.get(path);
    if (owner === undefined) {
      owner = this.findOwner(path);
      this.owners.set(path, owner);
    }
    return owner;
  }

  /** The innermost folder that holds the path decides: a venv lies in a project, site-packages in the stdlib. */
  private findOwner(path: string): Owner {
    if (!this.fs.paths.isAbsolute(path)) return path === "<string>" ? "project" : "library";
    const { stdlibPath, siteFolders } = this.interpreter;
    let best: { folder: string; owner: Owner } = { folder: "", owner: "library" };
    const consider = (folder: string, owner: Owner): void => {
      if (folder.length > best.folder.length && isWithin(this.fs.paths, folder, path)) best = { folder, owner };
    };
    consider(this.projectRoot, "project");
    for (const folder of stdlibPath) consider(folder, "stdlib");
    for (const folder of siteFolders) consider(folder.path, "library");
    return /[\\/](site|dist)-packages([\\/]|$)/.test(path.slice(best.folder.length)) ? "library" : best.owner;
  }
}
