export type PythonFlag = "I" | "E" | "s" | "S" | "P";

/** One thing that a tool such as pytest does on the way to the user's code. */
export type PlanStep =
  /** Puts a folder on sys.path, unless it is there already (`front`: there and first). */
  | { readonly kind: "add-path"; readonly path: string; readonly at: "front" | "back"; readonly origin: string }
  /** With `attribute`, a dotted path that must then exist in the module, as in an entry point. */
  | { readonly kind: "import"; readonly name: string; readonly attribute?: string }
  /** Loads a file under a name without searching for it. */
  | { readonly kind: "import-file"; readonly name: string; readonly file: string }
  /** Drops a name from sys.modules. */
  | { readonly kind: "forget"; readonly name: string }
  /** The tool itself raises, blaming `file`. */
  | { readonly kind: "fail"; readonly type: string; readonly message: string; readonly file: string };

export type LaunchTarget =
  /** A file of any name, a folder or a zip, as the user wrote it. */
  | { readonly kind: "script"; readonly path: string }
  | { readonly kind: "module"; readonly name: string }
  | { readonly kind: "code"; readonly code: string }
  /** Starts with the working folder on sys.path, as `-m` does. `words` are what follows `python` and the flags. */
  | { readonly kind: "plan"; readonly words: readonly string[]; readonly steps: readonly PlanStep[] };

/** One way of starting Python. */
export interface Launch {
  readonly target: LaunchTarget;
  readonly flags: readonly PythonFlag[];
  /** The program's own arguments. */
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env: Readonly<Record<string, string | undefined>>;
}

/** The words after `python` that start this launch. */
export function launchWords({ target, flags, args }: Launch): string[] {
  return [...flags.map((flag) => `-${flag}`), ...targetWords(target), ...args];
}

function targetWords(target: LaunchTarget): readonly string[] {
  switch (target.kind) {
    case "script":
      return [target.path];
    case "module":
      return ["-m", target.name];
    case "code":
      return ["-c", target.code];
    case "plan":
      return target.words;
  }
}
