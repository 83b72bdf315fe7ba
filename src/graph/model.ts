/** The module graph, as plain data. */

/** `missing` is what no launch finds: most often a dependency that is not installed. */
export type Origin = "project" | "third-party" | "stdlib" | "missing";

/** Strongest first. */
export const IMPORT_KINDS = ["eager", "optional", "deferred", "typing"] as const;
export type ImportKind = (typeof IMPORT_KINDS)[number];

/** A module of the project, or a whole package from outside it. */
export interface GraphModule {
  /** Unique in its graph. A file that has no name of its own, or shares it with another, goes by its path. */
  readonly name: string;
  /** The name, cut at its dots or slashes. */
  readonly parts: readonly string[];
  /** The folders between the project's top and the first of `parts`. */
  readonly home: readonly string[];
  readonly origin: Origin;
  /** Absolute. Null for a namespace package, a folded package, and what is built in or missing. */
  readonly file: string | null;
  /** Set for a folded package: the modules that it stands for. */
  readonly members?: readonly GraphModule[];
}

/** One statement's import of one module. */
export interface GraphImport {
  readonly from: GraphModule;
  readonly to: GraphModule;
  readonly kind: ImportKind;
  readonly file: string;
  readonly line: number;
  /** The project's packages whose `__init__` runs on the way to `to`, less those that hold `from`. */
  readonly via: readonly GraphModule[];
  /** The names that it binds in `from`; `*` for a star import. */
  readonly binds: readonly string[];
  /** Whether it stands under an `if`. */
  readonly isConditional: boolean;
}

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** One way in which a cycle fails. */
export interface Crash extends Place {
  readonly exception: { readonly type: string; readonly message: string };
  /** The modules that fail like this when they are the first to be imported or run. */
  readonly entries: readonly GraphModule[];
  /** The words after `python` that raise it from the working folder. */
  readonly launch: readonly string[];
  /** The imports that lead from the half-loaded module back to the use of it, which comes last. */
  readonly steps: readonly CrashStep[];
}

export interface CrashStep extends Place {
  readonly module: GraphModule;
  readonly code: string;
}

/** Why a cycle that never crashes is not called harmless. */
export interface Reservation {
  /**
   * `swallowed`: a handler hides the cycle's error. `branch`: code that may not run raises it.
   * `stopped`: something else fails first. `undecided`: only running could tell.
   */
  readonly kind: "swallowed" | "branch" | "stopped" | "undecided";
  readonly entry: GraphModule;
  readonly place: Place | null;
  readonly detail: string;
}

export type Verdict = "crashes" | "fragile" | "unknown" | "harmless";

/** An import to take out of a module's load time. */
export interface Cut {
  readonly import: GraphImport;
  /**
   * `defer`: nothing uses its names at load time, so it can move into functions. `bypass`: it takes from a package
   * what that package itself imports. `drop`: its file never uses it. `restructure`: code has to move.
   */
  readonly how: "defer" | "bypass" | "drop" | "restructure";
}

/** Modules that all lead to each other while they load. */
export interface Cycle {
  readonly modules: readonly GraphModule[];
  readonly verdict: Verdict;
  readonly crashes: readonly Crash[];
  readonly reservations: readonly Reservation[];
  /** Without these, no cycle is left among the modules. None of them can be spared. */
  readonly cuts: readonly Cut[];
}

export interface Graph {
  /** The project's first, each origin by name. */
  readonly modules: readonly GraphModule[];
  /** By importer, then by line. */
  readonly imports: readonly GraphImport[];
  /** The worst first. */
  readonly cycles: readonly Cycle[];
}

export function runsAtLoad({ kind }: { readonly kind: ImportKind }): boolean {
  return kind === "eager" || kind === "optional";
}

/** Whether it is the module of that name, or lies in the package or folder of that name. */
export function isUnder({ name }: GraphModule, outer: string): boolean {
  return name.startsWith(outer) && (name.length === outer.length || "./".includes(name.charAt(outer.length)));
}

/** The same order in every locale. */
export function byName(a: { readonly name: string }, b: { readonly name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}
