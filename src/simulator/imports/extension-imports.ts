/** Guesses, from the strings in its file, which modules an extension module imports for itself. */
import { lastName, parentName, topName } from "../../finders/dotted-names.js";
import type { PathFinder } from "../../finders/path-finder.js";
import type { ModuleSpec } from "../../finders/spec.js";
import { remember } from "../../host/remember.js";
import { type ExtensionStrings, readExtensionStrings } from "./extension-strings.js";
import type { Sources } from "../sources.js";
import type { World } from "../world.js";

export interface ExtensionImports {
  /** Safe to import while the extension loads: the standard library, and other extension modules. */
  readonly likely: string[];
  /**
   * Python code of libraries. A string doesn't show whether its import stands in a function, and running such code
   * too early could meet a half-loaded module that the real import never meets.
   */
  readonly possible: string[];
  /** Names that it puts into sys.modules without importing anything. */
  readonly registers: string[];
}

/** Named by the support code that Cython adds to every module, which hardly ever imports them. */
const BOILERPLATE = new Set(["gc", "asyncio.coroutines", "backports_abc", "__main__"]);
/** Modules of the standard library whose names far more often stand for an attribute or an argument. */
const EVERYDAY_WORDS = new Set(
  (
    "array chunk cmd code compression copy email grp html http keyword locale mailbox parser pickle pipes platform " +
    "profile queue resource sched select shelve signal site socket ssl stat statistics string symbol test this " +
    "token tokenize trace tty turtle uu wave xml"
  ).split(" "),
);
/** NumPy's C API tries several such names in turn, and importing NumPy itself loads the right one. */
const NUMPY_C_API = /^numpy\._?core(\._?multiarray(_umath)?)?$/;
/** `PyCapsule_Import("datetime.datetime_CAPI")` imports the module before the last dot. */
const CAPSULE = /^(.+)\.\w*_C_?API$/;
const TEST_SUPPORT = /\.(tests?|testing)\./;

/** The module that holds the types which all the output of one Cython version shares. */
const CYTHON_TYPES = /^_cython_\d\w*/;

interface Memory {
  readonly guesses: Map<string, ExtensionImports>;
  /** By the folder that the extension's top package lies in. */
  readonly indexes: Map<string, ModuleIndex>;
}

const memories = new WeakMap<Sources, Memory>();

export function guessExtensionImports(world: World, spec: ModuleSpec): ExtensionImports {
  return remember(memoryOf(world).guesses, `${spec.name}\0${spec.file}`, () => guess(world, spec));
}

function memoryOf({ sources }: World): Memory {
  const memory = memories.get(sources) ?? { guesses: new Map(), indexes: new Map() };
  memories.set(sources, memory);
  return memory;
}

function guess(world: World, spec: ModuleSpec): ExtensionImports {
  const { file } = spec;
  const binary = file === null ? undefined : world.fs.read(file);
  if (file === null || !binary?.ok) return { likely: [], possible: [], registers: [] };
  const strings = readExtensionStrings(binary.bytes);
  const imports: ExtensionImports = { likely: [], possible: [], registers: registeredBy(spec, strings) };
  const index = indexFor(world, spec, file);
  const named = new Map([...namedInFull(world, index, strings), ...namedAsSiblings(spec, index, strings)]);
  for (const [name, found] of named) {
    if (name === spec.name || spec.name.startsWith(`${name}.`)) continue;
    const isStdlib = found === null || (found.file !== null && world.ownerOf(found.file) === "stdlib");
    // Cython's C strings are its `cimport`s, which run as the module loads. A sibling brings no new package with it.
    const isCimport = strings.isCython && strings.literals.has(name) && name.includes(".");
    const isSafeExtension = found?.kind === "extension" && (isCimport || parentName(name) === parentName(spec.name));
    imports[isStdlib || isSafeExtension || name === "numpy" ? "likely" : "possible"].push(name);
  }
  return imports;
}

function registeredBy({ name }: ModuleSpec, { isCython, isUnqualified, literals }: ExtensionStrings): string[] {
  if (!isCython) return [];
  const types = [...literals].flatMap((text) => CYTHON_TYPES.exec(text)?.[0] ?? []).slice(0, 1);
  // A module that was compiled without its package enters itself under its bare name too.

  return ["cython_runtime", ...types, ...(isUnqualified && name.includes(".") ? [lastName(name)] : [])];
}

/** A null spec stands for a built-in module. */
type Named = readonly [name: string, spec: ModuleSpec | null];

function* namedInFull(world: World, index: ModuleIndex, { literals, table }: ExtensionStrings): Generator<Named> {
  for (const text of [...literals, ...table]) {
    if (!index.namesIn("").has(topName(text)) && !world.interpreter.builtinModules.has(text)) continue;
    if (BOILERPLATE.has(text) || EVERYDAY_WORDS.has(text) || TEST_SUPPORT.test(text)) continue;
    const name = NUMPY_C_API.test(text) ? "numpy" : (CAPSULE.exec(text)?.[1] ?? text);
    const found = index.find(name);
    if (world.interpreter.builtinModules.has(name)) yield [name, null];
    else if (found?.file) {
      // Optional companions are named by the dozen, and imported in functions. A private half is needed at once.
      const isCompanion = !text.includes(".") && world.ownerOf(found.file) !== "stdlib" && !name.startsWith("_");
      if (!isCompanion || name === "numpy") yield [name, found];
    }
  }
}

/** Of `from .row import Row`, Cython keeps only `row`. */
function* namedAsSiblings(spec: ModuleSpec, index: ModuleIndex, strings: ExtensionStrings): Generator<Named> {
  const home = spec.searchPath ? spec.name : parentName(spec.name);
  if (!strings.isCython || home === "") return;
  for (const sibling of index.namesIn(home)) {
    if (BOILERPLATE.has(sibling) || !(strings.table.size > 0 ? strings.table : strings.literals).has(sibling)) continue;
    const found = index.find(`${home}.${sibling}`);
    if (found?.file) yield [found.name, found];
  }
}

/** What can be imported from beside the extension, the standard library and site-packages. */
function indexFor(world: World, spec: ModuleSpec, file: string): ModuleIndex {
  const { stdlibPath, siteFolders } = world.interpreter;
  const depth = spec.name.split(".").length + (spec.searchPath ? 1 : 0);
  const home = world.fs.paths.resolve(file, ...Array<string>(depth).fill(".."));
  const searchPath = (): string[] => [...new Set([...stdlibPath, home, ...siteFolders.map(({ path }) => path)])];
  return remember(memoryOf(world).indexes, home, () => new ModuleIndex(world.finder, searchPath()));
}

/** Thousands of strings are tried, and most are ruled out by one look at a list of names. */
class ModuleIndex {
  private readonly specs = new Map<string, ModuleSpec | null>();
  private readonly names = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly finder: PathFinder,
    private readonly searchPath: readonly string[],
  ) {}

  find(name: string): ModuleSpec | null {
    const parent = parentName(name);
    if (!this.namesIn(parent).has(lastName(name))) return null;
    return remember(this.specs, name, () => this.finder.findSpec(name, this.foldersOf(parent)));
  }

  /** The empty name stands for the top level. */
  namesIn(parent: string): ReadonlySet<string> {
    return remember(this.names, parent, () => new Set(this.finder.listModules(this.foldersOf(parent))));
  }

  private foldersOf(parent: string): readonly string[] {
    return parent === "" ? this.searchPath : (this.find(parent)?.searchPath ?? []);
  }
}
