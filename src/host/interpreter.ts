export type Version = readonly [major: number, minor: number, micro: number];

/** An array is a tuple or a list. */
export type Constant = string | number | boolean | null | readonly Constant[];

/** A module that the interpreter described, because it has no source or is loaded before any user code. */
export interface ModuleFacts {
  /** Every key of its `__dict__`. */
  readonly names: readonly string[];
  /** The names whose value is a plain str, small int, bool, None, or a short tuple or list of those. */
  readonly constants: Readonly<Record<string, Constant>>;
  /** The names whose value is a module, with that module's `__name__`. */
  readonly modules: Readonly<Record<string, string>>;
  /** The modules that it imports for itself while it loads. */
  readonly imports: readonly string[];
  /** What it puts into sys.modules besides itself, such as `pyexpat.errors`. */
  readonly registers: readonly string[];
}

export interface StartupModule {
  /** Its key in sys.modules. */
  readonly name: string;
  /** Set where the key is a second name for another entry: `os.path` for `posixpath`. */
  readonly aliasOf?: string;
  readonly kind: "builtin" | "frozen" | "source" | "extension";
  readonly file: string | null;
  /** `__path__`, for a package. */
  readonly searchPath: readonly string[] | null;
  /** `core` modules are loaded even under `-S`. */
  readonly stage: "core" | "site";
}

export interface FrozenModule {
  readonly isPackage: boolean;
  /** The stdlib file that it was frozen from. */
  readonly file: string | null;
}

export interface SiteFolder {
  readonly path: string;
  readonly kind: "venv" | "user" | "system";
}

/** What one interpreter, in one environment, says about itself. */
export interface Interpreter {
  /** `sys.executable` as the user's program would see it. */
  readonly executable: string;
  /** How it was chosen, for a report's first line: `.venv`, `VIRTUAL_ENV`, `--python`, `PATH`. */
  readonly label: string;
  readonly version: Version;
  /** `sys.platform`, `os.name`, `platform.system()` and `platform.machine()`. */
  readonly platform: string;
  readonly osName: string;
  readonly system: string;
  readonly machine: string;
  /** `sys.prefix` after `site` has run, and `sys.base_prefix`. */
  readonly prefix: string;
  readonly basePrefix: string;
  /** sys.path under `-I -S`. */
  readonly stdlibPath: readonly string[];
  /** The existing folders that `site` adds, in its order. The user site is among them unless the venv forbids it. */
  readonly siteFolders: readonly SiteFolder[];
  /** sys.modules after a start with no .pth files, in load order, less `__main__`. */
  readonly startupModules: readonly StartupModule[];
  readonly builtinModules: ReadonlySet<string>;
  readonly frozenModules: ReadonlyMap<string, FrozenModule>;
  readonly extensionSuffixes: readonly string[];
  /** `sys.implementation.cache_tag`, and the first four bytes of a .pyc in hex. */
  readonly cacheTag: string;
  readonly bytecodeMagic: string;
  /** Each built-in exception with its ancestors, nearest first, less itself and `object`. */
  readonly exceptionAncestors: Readonly<Record<string, readonly string[]>>;
  /** Describes a built-in, start-up or stdlib extension module; undefined for any other, or one that cannot load. */
  describe(moduleName: string): ModuleFacts | undefined;
  /** Compiles without running. `unavailable` means that the interpreter gave no answer. */
  compile(source: Buffer, fileName: string): CompileResult;
  /** Whether `\N{name}` is a common character. False proves nothing. */
  readonly knowsCharacter: (name: string) => boolean;
}

export type CompileResult =
  | { readonly kind: "compiled" }
  | { readonly kind: "unavailable" }
  | {
      readonly kind: "rejected";
      /** SyntaxError, IndentationError, TabError, ValueError, RecursionError or MemoryError. */
      readonly type: string;
      readonly message: string;
      readonly line: number;
      readonly column: number;
    };

export function isAtLeast(version: Version, major: number, minor: number, micro: number = 0): boolean {
  return (version[0] - major || version[1] - minor || version[2] - micro) >= 0;
}
