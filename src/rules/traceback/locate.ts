/** Finds a traceback's files on this machine, though it may come from a container, from CI or from Windows. */
import { isWithin } from "../../host/paths.js";
import { readText } from "../../host/text.js";
import { discover } from "../../project/discovery.js";
import type { World } from "../../simulator/world.js";
import type { PrintedFrame } from "./parse.js";

export interface LocatedFrame extends PrintedFrame {
  /** `typed`: code after -c, at a prompt or in a notebook. `launcher`: a console script, such as bin/pytest. */
  readonly origin: "own" | "typed" | "stdlib" | "library" | "launcher";
  /** The user's own file that it stands for, if there is one. */
  readonly local: string | undefined;
}

/** Where the traceback's `there` is here. */
export interface PathMapping {
  readonly there: string;
  readonly here: string;
}

export interface Mention {
  readonly file: string;
  readonly line: number;
}

const SITE_FOLDER = /^(.*\/(?:site|dist)-packages)\/(.+)$/;
const STDLIB_FOLDER = /^(.*\/(?:lib(?:64)?\/python\d\.\d+t?|[Pp]ython[^/]*\/(?:[\d.]+\/\w+\/)?[Ll]ib|Lib))\/(.+)$/;
const LAUNCHER = /\/(bin\/[^/.]+|Scripts\/[^/]+\.exe\/__main__\.py|Scripts\/[^/]+-script\.py)$/;
const MAX_FOLDERS = 20_000;

export function withSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}

/** The folder that an installed file or one of the stdlib lies in, and its path below that. */
export function installedAt(path: string): { kind: "library" | "stdlib"; folder: string; below: string } | undefined {
  const [inSite, inStdlib] = [SITE_FOLDER, STDLIB_FOLDER].map((pattern) => pattern.exec(withSlashes(path)));
  const [, folder, below] = inSite ?? inStdlib ?? [];
  if (!folder || !below) return undefined;
  return { kind: inSite ? "library" : "stdlib", folder: path.slice(0, folder.length), below };
}

interface Match {
  readonly file: string;
  readonly mapping: PathMapping;
  readonly score: number;
}

export class Locator {
  private sources: readonly string[] | undefined;
  /** Those that were needed, for the report. */
  readonly mappings: PathMapping[] = [];

  constructor(
    private readonly world: World,
    private readonly cwd: string,
  ) {}

  /** Each frame votes for the folders that fit it, which tells two files of one name apart. */
  locate(frames: readonly PrintedFrame[]): LocatedFrame[] {
    const distinct = [...new Map(frames.map((frame) => [frame.file, frame])).values()];
    const matches = new Map(distinct.map((frame) => [frame.file, this.matchesOf(frame)]));
    const votes = new Map<string, number>();
    const keyOf = ({ mapping }: Match): string => `${mapping.there}\0${mapping.here}`;
    for (const match of [...matches.values()].flat())
      votes.set(keyOf(match), (votes.get(keyOf(match)) ?? 0) + match.score);
    const support = (match: Match): number => votes.get(keyOf(match)) ?? 0;
    return frames.map((frame) => {
      const [best] = (matches.get(frame.file) ?? []).toSorted((a, b) => support(b) - support(a));
      if (best) this.note(best.mapping);
      const local = best?.file ?? this.asItStands(frame);
      return { ...frame, origin: local ? "own" : originOf(frame.file), local };
    });
  }

  /** A path of the traceback's machine that is no frame, such as pytest's rootdir. */
  translate(path: string): string | undefined {
    const { fs } = this.world;
    const written = withSlashes(path);
    const moved = this.mappings
      .filter(({ there }) => `${written}/`.startsWith(`${withSlashes(there)}/`))
      .map(({ there, here }) => fs.paths.join(here, written.slice(there.length)));
    return [...moved, fs.paths.resolve(this.cwd, written)].find((candidate) => fs.kind(candidate));
  }

  /** The first line of each file that imports the module, or has a string that starts with its name. */
  mentionsOf(module: string): Mention[] {
    const pattern = new RegExp(
      `(?:\\b(?:import|from) +|["'])${module.replaceAll(".", "\\.")}(?:["'.:,;]| +(?:as|import)\\b|$)`,
    );
    return this.projectSources().flatMap((file) => {
      const text = readText(this.world.fs, file);
      const index = text?.includes(module) ? text.split("\n").findIndex((line) => pattern.test(line)) : -1;
      return index < 0 ? [] : [{ file, line: index + 1 }];
    });
  }

  /** A file of the user's that lies outside the project. */
  private asItStands({ file }: PrintedFrame): string | undefined {
    const { fs } = this.world;
    const path = fs.paths.resolve(this.cwd, withSlashes(file));
    return originOf(file) === "own" && fs.kind(path) === "file" ? path : undefined;
  }

  private matchesOf(frame: PrintedFrame): Match[] {
    const { fs, projectRoot } = this.world;
    const { paths } = fs;
    const origin = originOf(frame.file);
    if (origin === "typed" || origin === "stdlib") return [];
    const written = withSlashes(frame.file);
    const literal = paths.resolve(this.cwd, written);
    const exists = fs.kind(literal) === "file";
    if (exists && this.world.ownerOf(literal) === "project" && this.isSource(literal, origin)) {
      return [{ file: literal, mapping: { there: "", here: "" }, score: 1 }];
    }
    if (exists && origin !== "own") return [];
    const parts = written.split("/");
    // A project that was installed into the container keeps its whole path below site-packages.
    const needed = installedAt(written)?.below.split("/").length ?? 1;
    return this.filesCalled(parts.at(-1) ?? "").flatMap((file) => {
      const own = paths.relative(projectRoot, file).split(paths.sep);
      let shared = 0;
      while (shared < own.length && own.at(-1 - shared) === parts.at(-1 - shared)) shared++;
      const here = paths.join(projectRoot, ...own.slice(0, -shared));
      const isTop = [projectRoot, this.cwd, paths.join(projectRoot, "src")].includes(here);
      const isQuoted = this.holds(file, frame);
      const isLikely = origin === "own" && !exists ? isQuoted || isTop || shared > 1 : isQuoted && shared >= needed;
      const there = frame.file.slice(0, parts.slice(0, -shared).join("/").length);
      const score = shared + (isQuoted ? 4 : 0) + (isTop ? 1 : 0);
      return isLikely && isWithin(paths, projectRoot, file) ? [{ file, mapping: { there, here }, score }] : [];
    });
  }

  /** The project's own bin/tool, and not that of an environment inside it. */
  private isSource(file: string, origin: LocatedFrame["origin"]): boolean {
    return origin === "own" || this.filesCalled(this.world.fs.paths.basename(file)).includes(file);
  }

  private holds(file: string, { source }: PrintedFrame): boolean {
    const text = this.world.sources.parse(file)?.source;
    return (
      source !== undefined && text !== undefined && text.slice({ start: 0, end: text.raw.length }).includes(source)
    );
  }

  private filesCalled(name: string): string[] {
    return this.projectSources().filter((file) => this.world.fs.paths.basename(file) === name);
  }

  private projectSources(): readonly string[] {
    const { fs, projectRoot } = this.world;
    let folders = 0;
    return (this.sources ??= discover(
      fs,
      projectRoot,
      (_, kind) => kind === "folder" && ++folders > MAX_FOLDERS,
    ).sources);
  }

  private note(mapping: PathMapping): void {
    const isKnown = this.mappings.some(({ there, here }) => there === mapping.there && here === mapping.here);
    if (!isKnown && mapping.there !== "" && mapping.there !== mapping.here) this.mappings.push(mapping);
  }
}

function originOf(file: string): LocatedFrame["origin"] {
  if (file.startsWith("<frozen ")) return "stdlib";
  if (/^<.*>$|[\\/]ipykernel_\d+[\\/]/.test(file)) return "typed";
  return installedAt(file)?.kind ?? (LAUNCHER.test(withSlashes(file)) ? "launcher" : "own");
}
