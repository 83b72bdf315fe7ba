import type { FileSystem } from "../host/file-system.js";
import { type Interpreter, isAtLeast } from "../host/interpreter.js";
import { remember } from "../host/remember.js";
import { lastName } from "./dotted-names.js";
import type { Candidate, EntryStep, ModuleKind, ModuleSpec } from "./spec.js";

const NO_CANDIDATES: readonly Candidate[] = [];
// zipimport tries bytecode first, but takes it only if it matches the source beside it, which is what we can read.
const ARCHIVE_SUFFIXES = [".py", ".pyc"];

/** `importlib.machinery.PathFinder`, with `FileFinder` and zipimport behind it. Entries are absolute paths. */
export class PathFinder {
  /** In the order that `FileFinder` tries them. */
  readonly suffixes: readonly string[];
  private readonly hasNamespacePackages: boolean;
  private readonly infersArchiveFolders: boolean;
  /** By entry, then by name. Every replay asks much the same. */
  private readonly known = new Map<string, Map<string, readonly Candidate[]>>();

  constructor(
    private readonly fs: FileSystem,
    interpreter: Interpreter,
    /** PYTHONCASEOK makes it `relaxed`. */
    private readonly letterCase: "exact" | "relaxed" = "exact",
  ) {
    const sourceSuffixes = interpreter.platform === "win32" ? [".py", ".pyw"] : [".py"];
    this.suffixes = [...interpreter.extensionSuffixes, ...sourceSuffixes, ".pyc"];
    this.hasNamespacePackages = isAtLeast(interpreter.version, 3, 3);
    this.infersArchiveFolders = isAtLeast(interpreter.version, 3, 14);
  }

  /** The first regular package or module wins; bare folders count only if there is none. */
  findSpec(name: string, searchPath: readonly string[]): ModuleSpec | null {
    const tail = lastName(name);
    const portions: string[] = [];
    let firstEntry: string | null = null;
    for (const entry of searchPath) {
      const [best] = this.candidates(entry, tail);
      if (best === undefined) continue;
      if (best.kind !== "portion") {
        const folders = best.kind === "package" ? [this.fs.paths.dirname(best.path)] : null;
        return { name, kind: kindOfFile(best.path), file: best.path, searchPath: folders, entry };
      }
      portions.push(best.path);
      firstEntry ??= entry;
    }
    if (portions.length === 0 || !this.hasNamespacePackages) return null;
    return { name, kind: "namespace", file: null, searchPath: portions, entry: firstEntry };
  }

  /** What every entry holds for `name`, those after the winner too. */
  traceEntries(name: string, searchPath: readonly string[]): EntryStep[] {
    return searchPath.map((entry) => ({
      entry,
      exists: this.fs.list(entry) !== undefined,
      candidates: this.candidates(entry, lastName(name)),
    }));
  }

  /** The names that could be imported from these folders, sorted. Any folder with a fitting name counts. */
  listModules(searchPath: readonly string[]): string[] {
    const names = new Set<string>();
    for (const entry of searchPath) {
      for (const [fileName, kind] of this.fs.list(entry) ?? []) {
        const name = kind === "folder" ? fileName : this.moduleNameOf(fileName);
        if (name && !name.includes(".") && name !== "__init__" && name !== "__pycache__") names.add(name);
      }
    }
    return [...names].sort();
  }

  /** The module that a file of this name would be, if it has a suffix that this interpreter loads. */
  moduleNameOf(fileName: string): string | undefined {
    const suffix = this.suffixes.find((candidate) => fileName.endsWith(candidate));
    return suffix === undefined ? undefined : fileName.slice(0, -suffix.length);
  }

  private candidates(entry: string, tail: string): readonly Candidate[] {
    const byName = remember(this.known, entry, () => new Map<string, readonly Candidate[]>());
    return remember(byName, tail, () => this.search(entry, tail));
  }

  // Names are matched against the listing, so letter case matters even where the file system ignores it.
  private search(entry: string, tail: string): readonly Candidate[] {
    const listing = this.fs.list(entry);
    if (listing === undefined || tail === "") return NO_CANDIDATES;
    const modules = this.suffixes.filter((suffix) => listing.get(this.spelling(listing, tail, suffix)) === "file");
    const folderName = this.spelling(listing, tail, "");
    const isFolder = listing.get(folderName) === "folder";
    if (modules.length === 0 && !isFolder) return NO_CANDIDATES;

    const { paths } = this.fs;
    const inArchive = this.fs.archiveOf(entry) !== undefined;
    const loadable = inArchive ? ARCHIVE_SUFFIXES.filter((suffix) => modules.includes(suffix)) : modules;
    const found: Candidate[] = loadable.map((suffix) => ({
      kind: "module",
      path: paths.join(entry, this.spelling(listing, tail, suffix)),
    }));
    if (!isFolder) return found;

    const folder = paths.join(entry, folderName);
    const init = this.initFile(folder, inArchive);
    if (init !== undefined) return [{ kind: "package", path: init }, ...found];
    const isPortion = !inArchive || this.infersArchiveFolders || this.fs.isListedInArchive(folder);
    return isPortion ? [...found, { kind: "portion", path: folder }] : found;
  }

  /** On Windows a suffix matches in any letter case; the name itself does only when asked to. */
  private spelling(listing: ReadonlyMap<string, unknown>, tail: string, suffix: string): string {
    const exact = tail + suffix;
    const isRelaxed = this.letterCase === "relaxed";
    if ((this.fs.paths.sep === "/" && !isRelaxed) || listing.has(exact)) return exact;
    const found = byLowerCase(listing).get(exact.toLowerCase());
    return found !== undefined && (isRelaxed || found.startsWith(tail)) ? found : exact;
  }

  private initFile(folder: string, inArchive: boolean): string | undefined {
    const listing = this.fs.list(folder);
    const suffixes = inArchive ? ARCHIVE_SUFFIXES : this.suffixes;
    // CPython asks `stat` here. That finds `__INIT__.py` where case is ignored, and works in a folder that can't be listed.
    const worthAsking = suffixes.filter((suffix) => suffix === ".py" || (listing?.has(`__init__${suffix}`) ?? true));
    const files = worthAsking.map((suffix) => this.fs.paths.join(folder, `__init__${suffix}`));
    return files.find((file) => this.fs.kind(file) === "file");
  }
}

const lowerCaseIndexes = new WeakMap<ReadonlyMap<string, unknown>, Map<string, string>>();

function byLowerCase(listing: ReadonlyMap<string, unknown>): Map<string, string> {
  const index = lowerCaseIndexes.get(listing) ?? new Map([...listing.keys()].map((name) => [name.toLowerCase(), name]));
  lowerCaseIndexes.set(listing, index);
  return index;
}

export function kindOfFile(file: string): ModuleKind {
  if (/\.(so|pyd)$/i.test(file)) return "extension";
  return /\.py[co]$/i.test(file) ? "bytecode" : "source";
}
