/** What a replay leaves behind: plain data for the rules and the reports to read. */
import type { EntryStep, ModuleKind, ModuleSpec } from "../finders/spec.js";
import type { Import, ImportFrom, SourceText, Span } from "../syntax/ast.js";
import type { Launch } from "./launch.js";

/** Whose file it is. `library` is site-packages, and anything else outside the project. */
export type Owner = "project" | "library" | "stdlib";

/** A span of source. For `-c`, `file` is `<string>`. */
export interface Site extends Span {
  readonly file: string;
  readonly source: SourceText;
  /** The module whose code this is. */
  readonly module: ModuleRecord;
}

/** A place that asks for a module. Its span is the module's name. */
export interface ImportSite extends Site {
  /** Null for `importlib.import_module` and the like. */
  readonly statement: Import | ImportFrom | null;
}

export interface ModuleRecord {
  /** Its `__name__` when it was loaded. */
  readonly name: string;
  /** `synthetic`: made by code. `assumed`: a dependency that is absent, and taken to be installed. */
  readonly kind: ModuleKind | "synthetic" | "assumed";
  /** Its `__file__`, absolute. */
  readonly file: string | null;
  readonly owner: Owner;
  /** Null where no finder supplied it, as for a script. */
  readonly spec: ModuleSpec | null;
  /** The folders of its `__path__` by now; null for a plain module. */
  readonly searchPath: readonly string[] | null;
  /** The import that loaded it, and through `importedAt.module` the whole chain. Null for start-up and the launch. */
  readonly importedAt: ImportSite | null;
  /** The extension module that, by our guess, imports it for itself. */
  readonly loadedByExtension: ModuleRecord | null;
  readonly loadedAtStartup: boolean;
  /** False where only code that may not run imports it. */
  readonly isCertain: boolean;
  readonly state: "loading" | "loaded" | "failed";
  /** The names bound in it by now. */
  names(): string[];
}

export type PathOrigin =
  | { readonly kind: "script-folder" | "script-itself" | "working-folder" | "pythonpath" | "stdlib" }
  | { readonly kind: "site"; readonly site: "venv" | "user" | "system" }
  | { readonly kind: "pth"; readonly file: string }
  | { readonly kind: "tool"; readonly description: string }
  | { readonly kind: "code"; readonly site: Site | null };

export interface PathEntry {
  /** Absolute. */
  readonly path: string;
  readonly origin: PathOrigin;
}

/** One question to the import system: a single absolute name, whose parent is loaded already. */
export interface Lookup {
  readonly name: string;
  readonly site: ImportSite | null;
  readonly parent: ModuleRecord | null;
  /** sys.path or the parent's `__path__` at that moment, absolute. `traceEntries` tells what each entry holds. */
  readonly searchPath: readonly string[];
  readonly answer:
    | {
        readonly by: "sys.modules" | "builtin" | "frozen" | "path" | "hook" | "assumption";
        readonly module: ModuleRecord;
      }
    /** `blocked`: sys.modules holds None. `plain-parent`: the parent has no `__path__`. */
    | { readonly by: "nobody"; readonly reason: "absent" | "blocked" | "plain-parent" };
}

export type { EntryStep };

/** Why an exception was raised, in terms of the import system. */
export type Cause =
  /** `requested` is the whole dotted name that the code asked for, of which `lookup.name` is the part that failed. */
  | { readonly kind: "module-not-found"; readonly lookup: Lookup; readonly requested: string }
  | {
      readonly kind: "missing-name";
      readonly module: ModuleRecord;
      readonly name: string;
      /** `all`: a star import met the name in `__all__`. */
      readonly access: "from-import" | "attribute" | "all";
      /**
       * Set where the name is missing from a module that is still loading, or is a submodule that is still loading:
       * the imports that lead from that module to this place, in order.
       */
      readonly cycle: readonly ImportSite[] | null;
    }
  /** A NameError in the code of `site.module`. */
  | { readonly kind: "unbound-name"; readonly name: string }
  | { readonly kind: "relative-no-parent" }
  | { readonly kind: "relative-beyond-top"; readonly packageName: string; readonly level: number }
  | {
      readonly kind: "syntax";
      readonly file: string;
      readonly line: number;
      readonly column: number;
      readonly problem: "encoding" | "python2" | "newer-syntax" | "invalid";
    }
  /** The file was found but cannot be loaded: unreadable, or bytecode of another version. */
  | { readonly kind: "unloadable"; readonly file: string; readonly detail: string }
  /** A module was called, or used as a base class: `import pkg.thing as thing; thing()`. */
  | { readonly kind: "module-called"; readonly module: ModuleRecord }
  /** The package holds something else under the name of its submodule, and the code meant the submodule. */
  | { readonly kind: "submodule-hidden"; readonly parent: ModuleRecord; readonly submodule: ModuleRecord }
  /** The None that stands in for a failed import, which is the failure's `context`, was used as the real thing. */
  | { readonly kind: "placeholder-used"; readonly name: string }
  /** A `raise` statement or `sys.exit`. The failure's `context` is what was being handled. */
  | { readonly kind: "raised" }
  /** Python gave up before any of the user's code. `lookup` is the one that `-m` failed on. */
  | {
      readonly kind: "launcher";
      readonly problem: "no-script" | "no-module" | "no-main" | "relative-name";
      readonly lookup: Lookup | null;
    }
  /** `culprit` took the place of a module that the interpreter needs in order to start. */
  | { readonly kind: "fatal-startup"; readonly culprit: ModuleRecord }
  /** A `fail` step of the launch's plan. */
  | { readonly kind: "tool"; readonly file: string };

export interface Failure {
  /** Empty where the launcher gives up without a traceback. */
  readonly type: string;
  readonly message: string;
  /** Outermost first. */
  readonly frames: readonly Site[];
  /** The smallest span to blame; an `ImportSite` where an import statement raised. Null before any code runs. */
  readonly site: Site | ImportSite | null;
  readonly cause: Cause;
  /** The exception that was being handled when this one was raised. */
  readonly context: Failure | null;
}

/** Something that only running could tell. */
export interface Doubt {
  readonly kind:
    "path-entry" | "import-hook" | "sys-modules" | "exec" | "new-files" | "condition" | "earlier-stop" | "limit";
  /** A noun phrase, such as "an entry of sys.path that is computed at run time". */
  readonly what: string;
  readonly site: Site | null;
}

export type Outcome =
  | { readonly status: "ok" }
  | { readonly status: "error"; readonly failure: Failure }
  /** `failure` is what happens unless the doubt comes to the rescue; null where a limit cut the replay short. */
  | { readonly status: "unknown"; readonly doubt: Doubt; readonly failure: Failure | null };

export type TraceEvent =
  /** Every lookup that gets past sys.modules, and those that sys.modules answers for the project's own code. */
  | { readonly kind: "lookup"; readonly lookup: Lookup }
  /** A handler or `suppress` at `handler` caught an import failure and the program went on. */
  | { readonly kind: "swallowed"; readonly failure: Failure; readonly handler: Site }
  /**
   * Would be raised, and not caught, by code that is not certain to run: under an undecided condition, in a project
   * function that the replay did not reach, under TYPE_CHECKING, or in a `lazy import` that nothing used.
   */
  | {
      readonly kind: "possible-failure";
      readonly failure: Failure;
      readonly where: "branch" | "function" | "typing" | "lazy";
    }
  /** Python prints this error from a .pth line or sitecustomize, and starts all the same. */
  | { readonly kind: "startup-complaint"; readonly failure: Failure; readonly file: string }
  /** A .pth line names a folder that does not exist. */
  | { readonly kind: "dead-pth-entry"; readonly file: string; readonly path: string }
  /** Code put an entry on sys.path. `ignored`: it is no str, so the import system skips it. */
  | {
      readonly kind: "path-edit";
      readonly site: Site;
      readonly written: string;
      readonly path: string;
      readonly ignored: boolean;
    }
  /** Binding `submodule` on its package overwrote a name; `previous` is set where that held another module. */
  | {
      readonly kind: "submodule-rebinds";
      readonly parent: ModuleRecord;
      readonly name: string;
      readonly submodule: ModuleRecord;
      readonly previous: ModuleRecord | null;
      readonly site: ImportSite | null;
    }
  /** The project's code used `parent.name`, which only imports unrelated to that code have put there. */
  | {
      readonly kind: "submodule-borrowed";
      readonly site: Site;
      readonly parent: ModuleRecord;
      readonly submodule: ModuleRecord;
    }
  /** `from module import *` at `site` copied from a module that was still loading. */
  | { readonly kind: "star-from-half-loaded"; readonly site: ImportSite; readonly module: ModuleRecord }
  /** A module was not found, and the replay went on as though it were there. */
  | { readonly kind: "doubt"; readonly doubt: Doubt; readonly failure: Failure | null };

export interface Run {
  readonly launch: Launch;
  /** When the program's first line runs, and at the end. */
  readonly sysPath: readonly PathEntry[];
  readonly finalSysPath: readonly PathEntry[];
  readonly outcome: Outcome;
  /** Null where the launch never got that far. */
  readonly main: ModuleRecord | null;
  /** sys.modules at the end, in order. */
  readonly modules: ReadonlyMap<string, ModuleRecord>;
  /** Every module whose loading began, failed ones too, in order. */
  readonly loaded: readonly ModuleRecord[];
  readonly events: readonly TraceEvent[];
}
