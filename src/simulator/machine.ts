import type { PlatformPath } from "node:path";
import { PathFinder } from "../finders/path-finder.js";
import { type Interpreter, isAtLeast } from "../host/interpreter.js";
import { parseText } from "../syntax/index.js";
import { Activity } from "./activity.js";
import { Frame } from "./frame.js";
import type { KnownFailure } from "./imports/known-failures.js";
import type { SearchPath } from "./imports/search-path.js";
import type { Launch } from "./launch.js";
import { LIMITS } from "./limits.js";
import { BuiltinTypes } from "./models/builtin-types.js";
import type { Raised } from "./raised.js";
import type { Doubt, Owner, PathOrigin, Site, TraceEvent } from "./run.js";
import { pythonVariable } from "./start/variables.js";
import type { Sharing } from "./survey/sharing.js";
import { EnvironEntries } from "./values/environ.js";
import { Heap } from "./values/heap.js";
import { ModuleValue } from "./values/module.js";
import { type ClassValue, type FunctionValue, type List, Table } from "./values/values.js";
import type { World } from "./world.js";

/** Something that may supply modules that no finder knows. */
export interface StandingDoubt {
  readonly doubt: Doubt;
  /** It can supply only names that start like this. */
  readonly prefix: string;
}

function builtinModule(name: string): ModuleValue {
  return new ModuleValue(name, "builtin", "stdlib", {
    name,
    kind: "builtin",
    file: null,
    searchPath: null,
    entry: null,
  });
}

/** The state of one simulated interpreter. */
export class Machine {
  readonly interpreter: Interpreter;
  readonly paths: PlatformPath;
  readonly finder: PathFinder;
  readonly heap = new Heap();
  readonly types: BuiltinTypes;
  readonly sysModules = new Table();
  readonly environ = new Table(new EnvironEntries());
  readonly sys: ModuleValue;
  readonly builtins: ModuleValue;

  cwd: string;
  isCwdUnknown = false;
  frame: Frame;
  activity = new Activity(null, 0);
  /** The exception that the innermost running handler caught. */
  handling: Raised | null = null;
  /** The modules whose bodies are running, outermost first. */
  readonly loading: ModuleValue[] = [];
  /** How many undecided branches enclose the running code. */
  uncertainty = 0;
  /** Exceptions that some paths have raised, on their way out to a handler or to the report. */
  pending: Raised[] = [];
  steps = 0;
  /** Counts the writes to what imports depend on: modules, their globals, and search paths. */
  effects = 0;
  stepLimit: number = LIMITS.launchSteps;
  hookDepth = 0;
  isStarting = true;
  /** Our own stack ran out in the middle of something, so the state can no longer be trusted. */
  isBroken = false;

  events: TraceEvent[] = [];
  loaded: ModuleValue[] = [];
  private readonly loadedEarlier: ModuleValue[] = [];
  doubts: StandingDoubt[] = [];
  /** Set once the program may have died of something that is no import failure. */
  derailment: Doubt | null = null;
  /** Set once a limit has kept us from some of the code. */
  cutShort: Doubt | null = null;
  pathOrigins = new Map<string, PathOrigin>();
  /** For a folder that was put first on sys.path while it was further down too. */
  frontOrigins = new Map<string, PathOrigin>();
  readonly searchPaths = new WeakMap<List, SearchPath>();
  /** Where sys.path, sys.meta_path or a `__path__` last gained something that is no plain string. */
  readonly editSites = new Map<List, Site>();
  /** The launch's sys.path[0], against which CPython 3.13 judges whether a file shadows another. */
  launchFolder: string | null = null;

  /** Code that may have run without our following it, and when that last happened for each owner. */
  readonly unfollowed = new Set<FunctionValue | ClassValue>();
  readonly lastUnfollowed: Record<Owner, number> = { project: 0, library: 0, stdlib: 0 };
  /** Functions that edit import state and may have run unfollowed. */
  readonly unfollowedPathEditors = new Set<FunctionValue>();
  /** Attribute names that were assigned on objects that we know nothing about. */
  readonly unknownStores = new Set<string>();
  /** Modules that a library function imports on a path that we chose not to load. */
  readonly mayBeImported = new Set<string>();
  /** Modules that a `lazy import` has promised, which their package then loads on attribute access. */
  readonly lazySubmodules = new Set<string>();
  hasWrittenFiles = false;
  /** The top-level packages with code that imports in ways that we cannot see; `*` where that may be anything. */
  readonly unseenImporters = new Set<string>();
  /** What extension modules may import once their package has finished loading. */
  lateImports: { readonly name: string; readonly extension: ModuleValue }[] = [];
  readonly namedByExtensions = new Set<string>();
  /** Each package as it was loaded, though it may since have put another object in its place in sys.modules. */
  readonly packages = new Map<string, ModuleValue>();
  readonly knownFailures = new Map<string, KnownFailure>();
  /** While set, a library module is loaded without the modules that it imports in turn. */
  isSkimmingLibraries = false;
  /** Set where many launches share this machine. */
  survey: Sharing | null = null;

  constructor(
    readonly world: World,
    public launch: Launch,
  ) {
    this.interpreter = world.interpreter;
    this.paths = world.fs.paths;
    const ignoresCase =
      ["win32", "darwin", "cygwin"].includes(world.interpreter.platform) &&
      pythonVariable(launch, "PYTHONCASEOK") !== undefined;
    this.finder = ignoresCase ? new PathFinder(world.fs, world.interpreter, "relaxed") : world.finder;
    this.cwd = launch.cwd;
    this.types = new BuiltinTypes(world.interpreter);
    this.sysModules.role = this.environ.role = "process";
    this.sys = builtinModule("sys");
    this.builtins = builtinModule(this.isPython2 ? "__builtin__" : "builtins");
    const code = {
      file: "<launcher>",
      source: parseText("", this.interpreter.version).source,
      futures: new Set<string>(),
    };
    this.frame = new Frame("launcher", this.builtins, code, new Table(), new Table(), null);
  }

  /** Forgets what the last launch did to the process, but not the modules that it loaded. */
  beginLaunch(launch: Launch): void {
    this.launch = launch;
    this.cwd = launch.cwd;
    this.isCwdUnknown = this.hasWrittenFiles = false;
    this.derailment = this.cutShort = null;
    this.pending = [];
    this.stepLimit = this.steps + LIMITS.launchSteps;
    this.unfollowedPathEditors.clear();
    this.unseenImporters.delete("*");
  }

  /** Hands over what has happened since the last call. */
  takeTrace(): { events: TraceEvent[]; loaded: ModuleValue[] } {
    const { events, loaded } = this;
    this.events = [];
    this.loaded = [];
    for (const module of loaded) this.loadedEarlier.push(module);
    return { events, loaded };
  }

  /** Runs something that the program does not, leaving no trace but the modules that it loads. */
  aside<Result>(frame: Frame, action: () => Result): Result {
    const { activity, events, pending, cutShort, derailment, uncertainty } = this;
    const outer: Partial<Machine> = {
      activity,
      events,
      pending,
      cutShort,
      derailment,
      uncertainty,
      isSkimmingLibraries: false,
    };
    this.events = [];
    this.pending = [];
    this.uncertainty = 1;
    this.isSkimmingLibraries = true;
    this.activity = new Activity(null, 1);
    try {
      return this.within(frame, action);
    } finally {
      Object.assign(this, outer);
    }
  }

  /** Nothing may run after this. */
  stop(): void {
    for (const module of [...this.loadedEarlier, ...this.loaded]) module.releaseValues();
  }

  get isPython2(): boolean {
    return this.interpreter.version[0] === 2;
  }

  /** Whether the running code is conditional within the module body that it belongs to. */
  get isInBranch(): boolean {
    return this.uncertainty > this.activity.baseUncertainty;
  }

  /** Whether the running code is a path through a function that a module calls while it loads, and may well not take. */
  get isSpeculating(): boolean {
    const { frame, activity } = this;
    if (frame.kind !== "function" || !this.isInBranch || activity.importance > 0) return false;
    return frame.module.owner !== "project" || activity.module?.name !== "__main__";
  }

  isAtLeast(minor: number, micro: number = 0): boolean {
    return isAtLeast(this.interpreter.version, 3, minor, micro);
  }

  /** Where the running code is; null in the launcher. */
  here(): Site | null {
    return this.frame.kind === "launcher" ? null : this.frame.siteOf(this.frame.at);
  }

  traceback(): Site[] {
    const sites: Site[] = [];
    let isCovered = false;
    for (let frame: Frame | null = this.frame; frame !== null && frame.kind !== "launcher"; frame = frame.caller) {
      if (!isCovered && !frame.isHidden) sites.push(frame.siteOf(frame.at));
      isCovered = frame.kind === "inline";
    }
    return sites.reverse();
  }

  within<Result>(frame: Frame, action: () => Result): Result {
    const caller = this.frame;
    frame.caller = caller;
    this.frame = frame;
    try {
      return action();
    } finally {
      this.frame = caller;
    }
  }

  /** Notes an operation whose effect we cannot see, and which therefore may raise. */
  mayRaise(by: "stdlib" | "anybody"): void {
    const { activity } = this;
    if (activity.raisePoint < 0) activity.raisePoint = this.heap.log.length;
    if (activity.mayHaveRaised !== "anybody") activity.mayHaveRaised = by;
  }

  /** Notes an exception that only some paths raise. */
  postpone(raised: Raised): void {
    if (this.activity.raisePoint < 0) this.activity.raisePoint = this.heap.log.length;
    const isOfInterest = raised.standing === "import" || raised.standing === "exit" || this.activity.guards.length > 0;
    if (isOfInterest) this.pending.push(raised);
  }
}
