export type ModuleKind = "builtin" | "frozen" | "source" | "bytecode" | "extension" | "namespace";

/** Where a module's code is, as `importlib.machinery.ModuleSpec` says it. */
export interface ModuleSpec {
  readonly name: string;
  readonly kind: ModuleKind;
  /** Absolute; null for built-in modules and namespace packages. */
  readonly file: string | null;
  /** A package's `__path__`; null for a plain module. */
  readonly searchPath: readonly string[] | null;
  /** The search path entry that supplied it, made absolute. */
  readonly entry: string | null;
}

/** A file or folder that could answer for a name. A `package` is its `__init__` file, a `portion` a bare folder. */
export interface Candidate {
  readonly kind: "package" | "module" | "portion";
  readonly path: string;
}

/** What one search path entry holds for a name. */
export interface EntryStep {
  /** Absolute. */
  readonly entry: string;
  readonly exists: boolean;
  /** Best first: all but the first lose within this entry. */
  readonly candidates: readonly Candidate[];
}
