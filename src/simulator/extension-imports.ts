/** Guesses, from the strings in its file, which modules an extension module imports for itself. */
import type { ModuleSpec } from "../finders/spec.js";
import { remember } from "../host/remember.js";
import { type ExtensionStrings, readExtensionStrings } from "./extension-strings.js";
import type { Sources } from "./sources.js";
import type { World } from "./world.js";

export interface ExtensionImports {
  /** Safe to import while the extension loads: the standard library, and other extension modules. */
  readonly likely: string[];
  /**
   * Python code of libraries. A string doesn't show whether its import stands in a function, and running such code
   * too early could meet a half-loaded module that the real import never meets.
   */
  readonly possible: string[];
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

const guesses = new WeakMap<Sources, Map<string, ExtensionImports>>();

export function guessExtensionImports(world: World, spec: ModuleSpec): ExtensionImports {
  const { file } = spec;
  if (file === null) return { likely: [], possible: [] };
  const known = guesses.get(world.sources) ?? new Map<string, ExtensionImports>();
  guesses.set(world.sources, known);
  return remember(known, `${spec.name}\0${file}`, () => guess(world, spec, file));
}

function guess(world: World, spec: ModuleSpec, file: string): ExtensionImports {
  const imports: ExtensionImports = { likely: [], possible: [] };
  const binary = world.fs.read(file);
  if (!binary.ok) return imports;
  const strings = readExtensionStrings(binary.bytes);
  const named = new Map([...namedInFull(world, spec, file, strings), ...namedAsSiblings(world, spec, file, strings)]);
  for (const [name, found] of named) {
    if (name === spec.name || spec.name.startsWith(`${name}.`)) continue;
    const isStdlib = found === null || (found.file !== null && world.ownerOf(found.file) === "stdlib");
    // Cython's C strings are its `cimport`s, which run as the module loads.
    const isCertain =
      strings.isCython && found?.kind === "extension" && strings.literals.has(name) && name.includes(".");
    const isHarmless = found?.kind === "extension" && parentOf(name) === parentOf(spec.name);
    imports[isStdlib || isCertain || isHarmless || name === "numpy" ? "likely" : "possible"].push(name);
  }
  return imports;
}

/** A null spec stands for a built-in module. */
type Named = readonly [name: string, spec: ModuleSpec | null];

function* namedInFull(world: World, spec: ModuleSpec, file: string, strings: ExtensionStrings): Generator<Named> {
  const { interpreter, finder, fs } = world;
  const depth = spec.name.split(".").length + (spec.searchPath ? 1 : 0);
  const home = fs.paths.resolve(file, ...Array<string>(depth).fill(".."));
  const searchPath = [
    ...new Set([...interpreter.stdlibPath, home, ...interpreter.siteFolders.map(({ path }) => path)]),
  ];
  const topNames = topNamesOn(world, searchPath);

  for (const text of [...strings.literals, ...strings.table]) {
    const dot = text.indexOf(".");
    if (!topNames.has(dot < 0 ? text : text.slice(0, dot)) || BOILERPLATE.has(text)) continue;
    if (EVERYDAY_WORDS.has(text) || TEST_SUPPORT.test(text)) continue;
    const name = NUMPY_C_API.test(text) ? "numpy" : (CAPSULE.exec(text)?.[1] ?? text);
    if (interpreter.builtinModules.has(name)) {
      yield [name, null];
      continue;
    }
    let found: ModuleSpec | null = null;
    let folders: readonly string[] | null = searchPath;
    for (const part of name.split(".")) {
      found = folders && finder.findSpec(part, folders);
      folders = found?.searchPath ?? null;
    }
    if (!found?.file) continue;
    // Optional companions are named by the dozen, and imported in functions. Their private halves are needed at once.
    const isBareLibrary = dot < 0 && world.ownerOf(found.file) !== "stdlib" && !name.startsWith("_");
    if (!isBareLibrary || name === "numpy") yield [name, found];
  }
}

/** Of `from .row import Row`, Cython keeps only `row`. */
function* namedAsSiblings(world: World, spec: ModuleSpec, file: string, strings: ExtensionStrings): Generator<Named> {
  const home = spec.searchPath ? spec.name : parentOf(spec.name);
  if (!strings.isCython || home === "") return;
  const folders = [world.fs.paths.dirname(file)];
  for (const sibling of world.finder.listModules(folders)) {
    if (BOILERPLATE.has(sibling) || !(strings.table.size > 0 ? strings.table : strings.literals).has(sibling)) continue;
    const found = world.finder.findSpec(sibling, folders);
    if (found?.file) yield [`${home}.${sibling}`, found];
  }
}

const topNames = new WeakMap<Sources, Map<string, ReadonlySet<string>>>();

/** Rules out most strings with one look. */
function topNamesOn({ sources, finder, interpreter }: World, searchPath: readonly string[]): ReadonlySet<string> {
  const known = topNames.get(sources) ?? new Map<string, ReadonlySet<string>>();
  topNames.set(sources, known);
  const list = (): Set<string> => new Set([...interpreter.builtinModules, ...finder.listModules(searchPath)]);
  return remember(known, searchPath.join("\0"), list);
}

function parentOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf(".")));
}
