import { topName } from "../../finders/dotted-names.js";
import type { ModuleSpec } from "../../finders/spec.js";
import type { ParsedModule } from "../../syntax/ast.js";
import type { SearchPath } from "../imports/search-path.js";
import type { Doubt, Failure, ImportSite, ModuleRecord, Owner } from "../run.js";
import { type FunctionValue, type ClassValue, type Slot, Table } from "./values.js";

/** One import that a module's code made, with how far its body had got by then. */
export interface ImportStep {
  readonly kind: "import";
  readonly target: ModuleValue;
  readonly isCertain: boolean;
  namesBound: number;
}

/** A name that a loading module's code read from another module. */
export interface NeedStep {
  readonly kind: "need";
  readonly target: ModuleValue;
  /** `*` is a star import. Null: the target was read as an attribute of its package, which it is only once loaded. */
  readonly name: string | null;
  /** How many names the target had bound by then. */
  readonly namesSeen: number;
}

export class ModuleValue implements ModuleRecord {
  readonly tag = "module";
  readonly namespace = new Table();
  file: string | null = null;
  searchPath: readonly string[] | null = null;
  importedAt: ImportSite | null = null;
  loadedByExtension: ModuleValue | null = null;
  loadedAtStartup = false;
  isCertain = true;
  state: ModuleRecord["state"] = "loaded";
  parsed: ParsedModule | null = null;
  /** `__spec__._initializing`, which a script and a module run by hand do not have. */
  isInitializing = false;
  /** Another file may have answered for this name, so what this one lacks proves nothing. */
  doubt: Doubt | null = null;
  /** What its body did, in order: enough to tell how a cycle would go from another side. */
  readonly timeline: (ImportStep | NeedStep)[] = [];
  /** The modules that its own code imports, in functions too. */
  readonly imports = new Set<ModuleValue>();
  /** Code that was handed control while this module's code ran, and that we did not follow. */
  readonly unfollowed = new Set<FunctionValue | ClassValue>();
  /** When each name of a `global` statement was last bound. */
  globalWrites: Map<string, number> | null = null;
  /** Names that a handler bound in place of a failed import, with that failure. */
  placeholders: Map<string, Failure> | null = null;
  /** For a namespace package: the parent's search path when `__path__` was last worked out. */
  namespaceParentPath: SearchPath | null = null;
  /** The modules that it has copied all public names from. */
  readonly starSources = new Set<ModuleValue>();
  /** The submodules whose use by its code has been looked into. */
  readonly judgedSubmodules = new Set<ModuleValue>();
  /** The offsets of its import statements that have run, and of those that bound a lazy name. */
  readonly reachedImports = new Set<number>();
  readonly lazyImports = new Set<number>();
  /** What was put on sys.path while its body ran. */
  readonly pathEdits = new Set<string>();
  /** What the project's code put into sys.modules by hand while its body ran. Only a survey keeps this. */
  registrations: Map<string, Slot> | null = null;
  /** For a module of the stdlib: it got one of the project's files in place of what it meant to import. */
  isMisled = false;
  /** For one that failed: how many modules had begun to load by then. */
  loadedUntil = 0;
  private finalNames: readonly string[] | null = null;

  constructor(
    readonly name: string,
    readonly kind: ModuleRecord["kind"],
    readonly owner: Owner,
    readonly spec: ModuleSpec | null,
  ) {
    this.namespace.role = "namespace";
  }

  /** Its top-level package. */
  get family(): string {
    return topName(this.name);
  }

  /** Equal for each load of one file under one name. */
  get key(): string {
    return `${this.name}\0${this.file}`;
  }

  names(): string[] {
    return this.finalNames?.slice() ?? [...this.namespace.entries.keys()];
  }

  /** Its machine has stopped. A run keeps the record, and would keep every function and class alive with it. */
  releaseValues(): void {
    this.finalNames ??= this.names();
    this.namespace.entries.clear();
    this.unfollowed.clear();
    this.registrations = null;
  }
}
