import type { PlatformPath } from "node:path";
import { kindOfFile } from "../finders/path-finder.js";
import type { Environment } from "../host/environments.js";
import { isWithin } from "../host/paths.js";
import { remember } from "../host/remember.js";
import type { ModuleRecord, Run, Site, TraceEvent } from "../simulator/run.js";
import type { World } from "../simulator/world.js";
import type { ParsedModule } from "../syntax/ast.js";
import { parseText } from "../syntax/index.js";
import { displayPath, stdlibPathOf } from "./wording.js";

export interface DiagnoseOptions {
  /** Paths in messages are relative to this folder. */
  readonly cwd: string;
  /** Called at most once for a World, and only when a module is missing. */
  readonly otherEnvironments?: () => readonly Environment[];
  /** Whether the project declares this top-level package, so that an installed one is a release of it. */
  readonly isOwnPackage?: (name: string) => boolean;
}

export type EventOf<Kind> = Extract<TraceEvent, { kind: Kind }>;

/** One run under examination: what every rule reads. */
export class Inquiry {
  readonly paths: PlatformPath;

  constructor(
    readonly world: World,
    readonly run: Run,
    readonly options: DiagnoseOptions,
  ) {
    this.paths = world.fs.paths;
  }

  events<Kind extends TraceEvent["kind"]>(kind: Kind): EventOf<Kind>[] {
    return this.run.events.filter((event): event is EventOf<Kind> => event.kind === kind);
  }

  /** Finds a module that failed, and so left sys.modules, as well. */
  moduleNamed(name: string): ModuleRecord | undefined {
    return this.run.modules.get(name) ?? this.run.loaded.findLast((module) => module.name === name);
  }

  /** The tree of a file, or of the code after `-c`. */
  parse(file: string | null): ParsedModule | undefined {
    const { target } = this.run.launch;
    if (file !== "<string>")
      return file === null || kindOfFile(file) !== "source" ? undefined : this.world.sources.parse(file);
    return target.kind === "code" ? parseText(target.code, this.world.interpreter.version) : undefined;
  }

  /** sys.path as the run left it. */
  get sysPath(): string[] {
    return this.run.finalSysPath.map((entry) => entry.path);
  }

  /** A path as a message shows it. A folder ends in a separator. */
  show(path: string): string {
    const isStdlib = this.paths.isAbsolute(path) && this.world.ownerOf(path) === "stdlib";
    const brief = isStdlib ? stdlibPathOf(path, this.world.interpreter.stdlibPath, this.paths) : undefined;
    const shown = brief ?? displayPath(path, this.options.cwd, this.paths);
    const isFolder = this.paths.isAbsolute(path) && this.world.fs.kind(path) === "folder";
    return isFolder && !shown.endsWith(this.paths.sep) ? shown + this.paths.sep : shown;
  }

  /** A folder in a sentence, where `./` and `../` would be easy to overlook. */
  showFolder(folder: string): string {
    const { cwd } = this.options;
    if (folder === cwd) return "the working folder";
    return folder === this.paths.dirname(cwd) ? `the folder above (${this.show(folder)})` : this.show(folder);
  }

  /** `file:line`. */
  where({ file, source, start }: Pick<Site, "file" | "source" | "start">): string {
    return `${this.show(file)}:${source.position(start).line}`;
  }

  /** A path as a cause key holds it. */
  key(path: string): string {
    return pathKey(this.world, path);
  }

  /** Whether the user can edit it: a file of the project, or the code after `-c`. */
  isOwn({ file }: { readonly file: string }): boolean {
    return file === "<string>" || this.world.ownerOf(file) === "project";
  }
}

/** The same on every machine: relative to the project, or else to the folder that it is installed in. */
export function pathKey(world: World, path: string): string {
  const { paths } = world.fs;
  if (!paths.isAbsolute(path)) return path;
  const { siteFolders, stdlibPath } = world.interpreter;
  const installed = [...siteFolders.map((folder) => folder.path), ...stdlibPath];
  const base = installed.find((folder) => isWithin(paths, folder, path)) ?? world.projectRoot;
  return paths.relative(base, path).replaceAll(paths.sep, "/");
}

/** Remembers an answer that depends only on the World, which thousands of runs may share. */
export function perWorld<Answer>(
  compute: (inquiry: Inquiry, key: string) => Answer,
): (inquiry: Inquiry, key?: string) => Answer {
  const answers = new WeakMap<World, Map<string, Answer>>();
  return (inquiry, key = "") => {
    const known = answers.get(inquiry.world) ?? new Map<string, Answer>();
    answers.set(inquiry.world, known);
    return remember(known, key, () => compute(inquiry, key));
  };
}
