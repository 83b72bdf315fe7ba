/** `pyimport graph`: who imports whom in a project, and what its cycles do. */
import { topName } from "../finders/dotted-names.js";
import { kindOfFile } from "../finders/path-finder.js";

import { once } from "../host/remember.js";
import type { Project } from "../project/project.js";
import { editsSearchPath } from "../simulator/evaluate/function-facts.js";
import type { ParsedModule } from "../syntax/ast.js";
import { findCycles, suspectsOfCycles } from "./cycles.js";
import { type Linked, Linker } from "./linker.js";
import type { Graph, GraphImport, GraphModule } from "./model.js";
import { Modules } from "./modules.js";
import type { Resolver } from "./resolver.js";
import { type GraphRequest, Vantages } from "./vantages.js";

/** The selected files, and all of the project that they lead to. */
export function buildGraph(project: Project, request: GraphRequest): Graph {
  const builder = new Builder(project, request);
  builder.linkFrom(project.selected);
  builder.relinkByReplay();
  return builder.finish();
}

class Builder {
  private readonly vantages: Vantages;
  private readonly modules: Modules;
  private readonly linker: Linker;
  private readonly linked = new Map<string, Linked>();

  constructor(
    private readonly project: Project,
    request: GraphRequest,
  ) {
    this.vantages = new Vantages(project, request);
    this.modules = new Modules(project);
    this.linker = new Linker(project, this.modules);
  }

  /** Most files need no replay: the sys.path that their launch starts with decides every import. */
  linkFrom(files: Iterable<string>): void {
    const { vantages, linked } = this;
    const pending = new Set(files);
    for (const file of pending) {
      if (linked.has(file) || kindOfFile(file) !== "source") continue;
      vantages.request.onProgress?.(`Reading imports: ${linked.size} of ${pending.size} files`);
      this.modules.ofFile(file);
      const result = this.linker.link(file, [vantages.atStartFor(file)]);
      linked.set(file, result);
      for (const reached of filesReachedBy(result)) pending.add(reached);
    }
  }

  /** The rest see what code has made of sys.path, `__path__` and sys.modules. */
  relinkByReplay(): void {
    const { vantages, linked } = this;
    const doubtful = [...linked].filter(([file, result]) => this.needsReplay(file, result)).map(([file]) => file);
    if (doubtful.length === 0) return;
    // The cycles need replays too, and one survey shares more work than two.
    vantages.replayAll([...suspectsOfCycles(this.imports()), ...doubtful]);
    for (const file of doubtful) {
      const result = this.linker.link(file, this.resolversAfterReplay(file));
      linked.set(file, result);
      this.linkFrom(filesReachedBy(result));
    }
  }

  finish(): Graph {
    const imports = this.imports();
    const wanted = new Set<GraphModule>([...this.linked.keys()].map((file) => this.modules.ofFile(file)));
    for (const { to, via } of imports) for (const module of [to, ...via]) wanted.add(module);
    const modules = this.modules.finish(wanted);
    const sorted = modules.flatMap(({ file }) => (file === null ? [] : (this.linked.get(file)?.imports ?? [])));
    return { modules, imports: sorted, cycles: findCycles(sorted, this.modules, this.vantages) };
  }

  private imports(): GraphImport[] {
    return [...this.linked.values()].flatMap(({ imports }) => imports);
  }

  private needsReplay(file: string, { misses }: Linked): boolean {
    const isPartOfProject = (name: string): boolean => this.namesInProject().has(topName(name));
    return misses.some(isPartOfProject) || editsPathAtLoad(this.project.world.sources.parse(file));
  }

  private resolversAfterReplay(file: string): [Resolver, ...Resolver[]] {
    const { vantages } = this;
    const [own, subject] = [vantages.runOf(file), vantages.subjectOf(file)];
    const atStart = vantages.atStartOf(subject.launch);
    const otherLaunches = [...(subject.otherUses?.() ?? []), ...(subject.otherLayouts?.() ?? [])];
    return [
      own ? vantages.atEndOf(own) : atStart,
      atStart,
      ...vantages.runsLoading(file).map(vantages.atEndOf),
      ...otherLaunches.map((launch) => vantages.atStartOf(launch)),
    ];
  }

  /** What an import could start with, given the right sys.path: all but the names inside a regular package. */
  private readonly namesInProject = once((): ReadonlySet<string> => {
    const { files, root, world } = this.project;
    const { paths } = world.fs;
    const places = new Set(files);
    const names = new Set<string>();
    for (const place of places) {
      const folder = paths.dirname(place);
      if (place.length > root.length) places.add(folder);
      if (!world.fs.list(folder)?.has("__init__.py")) names.add(paths.basename(place, ".py"));
    }
    return names;
  });
}

function editsPathAtLoad(parsed: ParsedModule | undefined): boolean {
  if (!parsed?.source.mentions("sys.path") && !parsed?.source.mentions("addsitedir")) return false;
  const { body, source } = parsed;
  return body.some(
    (one) => one.kind !== "FunctionDef" && one.kind !== "ClassDef" && editsSearchPath(source.slice(one)),
  );
}

function* filesReachedBy({ imports }: Linked): Generator<string> {
  for (const { to, via } of imports) {
    if (to.origin === "project" && to.file !== null) yield to.file;
    for (const { file } of via) if (file !== null) yield file;
  }
}
