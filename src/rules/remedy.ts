/** What would cure a diagnostic, as plain data. Nothing here has been tried: fixes/ turns it into edits and verifies them. */
import type { Span } from "../syntax/ast.js";

/** Offsets into the `SourceText` of an absolute `file`. */
export interface FileSpan extends Span {
  readonly file: string;
}

export interface Replacement extends FileSpan {
  readonly text: string;
}

/** The first five keep what the author meant. The others are guesses. */
export type RewriteReason =
  | "explicit-sibling"
  | "name-from-module"
  | "moved-name"
  | "letter-case"
  | "comma-in-all"
  | "absolute-import"
  | "bound-name"
  | "other-module"
  | "typo";

/** One import on the way round a cycle. The span is its statement, or the call that imports. */
export interface CycleStep extends FileSpan {
  /** The name of the module that holds the import. */
  readonly importer: string;
}

export type Remedy =
  /** `statement` must run before `use` does. */
  | { readonly kind: "add-import"; readonly statement: string; readonly use: FileSpan }
  /** The replacements do not overlap, and belong together. A text is one line, which may need an import added. */
  | {
      readonly kind: "rewrite";
      readonly reason: RewriteReason;
      readonly replacements: readonly Replacement[];
    }
  /** Renames a file or folder. Imports of `oldName` that mean this file must then say `newName`. */
  | {
      readonly kind: "rename-module";
      readonly from: string;
      readonly to: string;
      readonly oldName: string;
      readonly newName: string;
    }
  /** Renames a file whose importers stay as they are, such as a misspelt `__init__.py`. */
  | { readonly kind: "rename-file"; readonly from: string; readonly to: string }
  /** An empty file, such as a missing `__init__.py`. */
  | { readonly kind: "create-file"; readonly file: string }
  /** `words` follow `python`. `env` is laid over the launch's variables; null unsets one. */
  | {
      readonly kind: "launch";
      readonly words: readonly string[];
      readonly folder: string;
      readonly env: Readonly<Record<string, string | null>>;
    }
  | { readonly kind: "use-interpreter"; readonly executable: string }
  | { readonly kind: "install"; readonly distribution: string }
  /** An editable install of the project in `folder`, which would put `sourceRoot` on sys.path. */
  | { readonly kind: "install-project"; readonly folder: string; readonly sourceRoot: string }
  /** `use` needs `name` from `module` while that is still loading. `steps` lead from `module` to `use`, in order. */
  | {
      readonly kind: "break-cycle";
      readonly module: string;
      readonly moduleFile: string | null;
      readonly name: string;
      readonly use: FileSpan;
      readonly steps: readonly CycleStep[];
    };
