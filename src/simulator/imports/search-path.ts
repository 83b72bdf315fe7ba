/** sys.path and `__path__`: from the lists that the program holds to the folders that the finders search. */
import type { Machine } from "../machine.js";
import { fieldOf } from "../models/model.js";
import { joinText } from "../models/os.js";
import type { Doubt } from "../run.js";
import { is, isOpaque, listOf, UNKNOWN, type Value } from "../values/values.js";

const UP = /(?:^|\/)\.\.(?=\/|$)/g;

export function absoluteEntry(m: Machine, written: string): string {
  const normal = m.paths.resolve(m.cwd, written);
  if (!written.includes("..") || m.paths.sep !== "/") return normal;
  // The kernel walks the path as written: `main.py/..` leads nowhere, and `link/..` leads beside the link's target.
  const { fs } = m.world;
  const joined = joinText(m, m.cwd, written);
  const passed = [...joined.matchAll(UP)].map(({ index }) => fs.realPath(joined.slice(0, index) || "/"));
  if (passed.some((folder) => fs.kind(folder) !== "folder")) return joined;
  const real = fs.realPath(joined);
  return fs.realPath(normal) === real ? normal : real;
}

export class SearchPath {
  /** Absolute. */
  readonly folders: string[] = [];
  /** Each of the folders as the program wrote it. */
  readonly written: string[] = [];
  /** Set where it may have entries that we do not know. */
  readonly doubt: Doubt | null;
  /** How many of the folders come before the first such entry. */
  readonly knownCount: number;
  /** When false, any of the folders may be absent or elsewhere. */
  readonly isExact: boolean;
  private readonly items: readonly Value[];
  private readonly cwd: string;

  constructor(
    m: Machine,
    readonly value: Value,
  ) {
    this.items = is(value, "list") ? [...value.items] : [UNKNOWN];
    this.isExact = is(value, "list") && value.isExact;
    this.cwd = m.cwd;
    let knownCount = Infinity;
    for (const item of this.items) {
      if (isOpaque(item)) knownCount = Math.min(knownCount, this.folders.length);
      if (typeof item !== "string") continue;
      this.folders.push(absoluteEntry(m, item));
      this.written.push(item);
    }
    this.knownCount = knownCount;
    const list = value === fieldOf(m.sys, "path") ? "sys.path" : "a package's __path__";
    const site = is(value, "list") ? (m.editSites.get(value) ?? null) : null;
    this.doubt =
      knownCount === Infinity
        ? null
        : { kind: "path-entry", what: `an entry of ${list} that is computed at run time`, site };
  }

  static ofSys(m: Machine): SearchPath {
    return SearchPath.of(m, fieldOf(m.sys, "path") ?? UNKNOWN);
  }

  /** These folders, and perhaps others. */
  static partial(m: Machine, folders: readonly string[]): SearchPath {
    return new SearchPath(m, listOf([...folders, UNKNOWN]));
  }

  /** As the constructor, but does the work once for each state of a list. */
  static of(m: Machine, value: Value): SearchPath {
    if (!is(value, "list")) return new SearchPath(m, value);
    const known = m.searchPaths.get(value);
    const { items, isExact } = value;
    const isCurrent = known?.cwd === m.cwd && known.isExact === isExact && known.items.length === items.length;
    if (isCurrent && items.every((item, index) => item === known.items[index])) return known;
    const path = new SearchPath(m, value);
    m.searchPaths.set(value, path);
    return path;
  }

  /** A file below one of the folders, as CPython writes it in `__file__`: the entry is not normalised. */
  spell(m: Machine, folder: string, file: string): string {
    const written = this.written[this.folders.indexOf(folder)] ?? folder;
    if (written === folder) return file;
    const below = m.paths.relative(folder, file);
    if (m.isPython2 || m.world.fs.archiveOf(folder) !== undefined) return joinText(m, written, below);
    const isWorkingFolder = written === "" || (written === "." && m.isAtLeast(11));
    const entry = (m.isAtLeast(12) ? written.replace(/^\.\//, "") : written).replace(/(?<=.)\/+$/, "");
    return joinText(m, m.cwd, ...(isWorkingFolder ? [] : [entry]), below);
  }
}
