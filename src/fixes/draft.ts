import { type FileChange } from "../host/overlay-file-system.js";
import { isWithin } from "../host/paths.js";
import { afterRenames, type FileWrite, type Rename, type TreeChange } from "../host/tree-write.js";
import type { Replacement } from "../rules/remedy.js";
import { displayPath } from "../rules/wording.js";
import type { World } from "../simulator/world.js";
import { encodeSource, toRaw } from "../syntax/index.js";
import { type Edit, Refusal } from "./edit.js";

/** The project as it would be after some edits. The disk is never touched. */
export class Draft implements TreeChange {
  private constructor(
    /** The project without any edit. */
    readonly base: World,
    readonly world: World,
    private readonly cwd: string,
    readonly writes: readonly FileWrite[],
    readonly renames: readonly Rename[],
  ) {}

  /** Messages show paths from `cwd`. */
  static of(world: World, cwd: string): Draft {
    return new Draft(world, world, cwd, [], []);
  }

  /** Throws a Refusal where the edit would lose something, or reach outside the project. */
  with({ replacements = [], renames = [], creations = [] }: Edit): Draft {
    const files = [...new Set(replacements.map(({ file }) => file))];
    const writes = [
      ...files.map((file) =>
        this.rewritten(
          file,
          replacements.filter((each) => each.file === file),
        ),
      ),
      ...creations.map((file) => ({ path: this.freePlace(file), before: null, after: Buffer.alloc(0) })),
    ];
    const moves = renames.map(({ from, to }) => ({ from: this.ownEntry(from), to: this.freePlace(to, from) }));
    return this.extended({ writes, renames: moves });
  }

  /** Takes on changes that were made to this draft's `world`. */
  extended(change: TreeChange): Draft {
    const byPath = new Map(this.writes.map((write) => [write.path, write]));
    for (const write of change.writes) {
      const path = this.originalPath(write.path);
      byPath.set(path, { ...(byPath.get(path) ?? write), path, after: write.after });
    }
    const writes = [...byPath.values()].filter(({ before, after }) => !before?.equals(after));
    const renames = [...this.renames, ...change.renames];
    const changes: FileChange[] = [
      ...writes.map(({ path, after }) => ({ kind: "write" as const, path, bytes: after })),
      ...renames.map((rename) => ({ kind: "rename" as const, ...rename })),
    ];
    const world = this.base.withChanges(changes);
    return new Draft(this.base, world, this.cwd, writes, renames);
  }

  currentPath(original: string): string {
    return afterRenames(this.base.fs.paths, this.renames, original);
  }

  originalPath(current: string): string {
    const undone = this.renames.map(({ from, to }) => ({ from: to, to: from })).reverse();
    return afterRenames(this.base.fs.paths, undone, current);
  }

  private rewritten(file: string, replacements: readonly Replacement[]): FileWrite {
    const { fs, sources } = this.world;
    const path = this.own(fs.realPath(file), file);
    const [read, source] = [fs.read(file), sources.parse(file)?.source];
    if (!read.ok || !source) throw new Refusal(`${this.show(file)} cannot be read`);
    const [same, after] = [source.raw, splice(source.raw, replacements)].map((raw) => encodeSource(source, raw));
    if (!same || !after) throw new Refusal(`${this.show(file)} cannot be saved as ${source.encoding} without loss`);
    if (!same.equals(read.bytes)) {
      throw new Refusal(`${this.show(file)} has changed since it was read, or would not be saved byte for byte`);
    }
    return { path, before: read.bytes, after };
  }

  /** `from` may hold the place itself, under another letter case. */
  private freePlace(path: string, from?: string): string {
    const { fs } = this.world;
    const isRespelling = from?.toLowerCase() === path.toLowerCase();
    const isListed = fs.list(fs.paths.dirname(path))?.has(fs.paths.basename(path));
    if (isListed || (fs.kind(path) && !isRespelling)) throw new Refusal(`${this.show(path)} exists already`);
    return this.ownEntry(path);
  }

  /** A link is renamed itself, so only its folder is followed. */
  private ownEntry(path: string): string {
    const { fs } = this.world;
    return this.own(fs.paths.join(fs.realPath(fs.paths.dirname(path)), fs.paths.basename(path)), path);
  }

  private own(real: string, path: string): string {
    const { fs, projectRoot } = this.world;
    const isInside = isWithin(fs.paths, fs.realPath(projectRoot), fs.paths.dirname(real));
    if (!isInside || this.world.ownerOf(real) !== "project")
      throw new Refusal(`${this.show(path)} lies outside the project`);
    if (fs.archiveOf(path)) throw new Refusal(`${this.show(path)} lies in an archive`);
    return real;
  }

  private show(path: string): string {
    return displayPath(path, this.cwd, this.base.fs.paths);
  }
}

/** `raw` with the replacements made. Insertions at one offset keep their order. */
export function splice(raw: string, replacements: readonly Replacement[]): string {
  let result = "";
  let done = 0;
  for (const { start, end, text } of replacements.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < done) throw new Refusal("two of its changes overlap");
    result += raw.slice(done, start) + toRaw(text);
    done = end;
  }
  return result + raw.slice(done);
}
