/** The part of a graph that the user asked to see. */
import { remember } from "../host/remember.js";
import { type Graph, type GraphImport, type GraphModule, isUnder, type Origin } from "./model.js";

export interface ViewOptions {
  /** Whether the imports of a file are shown. */
  isSelected(file: string): boolean;
  readonly origins: readonly Origin[];
  /** Modules and packages. None stands for everything. */
  readonly focus: readonly string[];
  /** How many imports away from the focus a module may be. */
  readonly depth: number;
  /** Packages to show as one node, and how many parts of any other name to keep. */
  readonly fold: { readonly packages: readonly string[]; readonly depth: number };
  readonly onlyCycles: boolean;
}

/** Cycles stay whole and unfolded: a view decides only which of them are shown. */
export function viewOf(graph: Graph, options: ViewOptions): Graph {
  const { origins, focus, onlyCycles } = options;
  const isSelected = ({ origin, file }: GraphModule): boolean =>
    origin === "project" && file !== null && options.isSelected(file);
  const isInFocus = (module: GraphModule): boolean => focus.some((name) => isUnder(module, name));
  const inCycles = new Set(graph.cycles.flatMap(({ modules }) => modules));
  const isWanted = (module: GraphModule): boolean =>
    (origins.includes(module.origin) || isInFocus(module)) && (!onlyCycles || inCycles.has(module));

  let imports = graph.imports.filter(({ from, to }) => isSelected(from) && isWanted(from) && isWanted(to));
  let shown = new Set([
    ...graph.modules.filter((module) => isSelected(module) && isWanted(module)),
    ...imports.map(({ to }) => to),
  ]);
  if (focus.length > 0) {
    const centre = [...shown].filter(isInFocus);
    shown = new Set([
      ...reach(centre, imports, "from", "to", options.depth),
      ...reach(centre, imports, "to", "from", options.depth),
    ]);
    imports = imports.filter(({ from, to }) => shown.has(from) && shown.has(to));
  }
  const isOfInterest = focus.length > 0 ? isInFocus : isSelected;
  const cycles = graph.cycles.filter(({ modules }) => modules.some(isOfInterest));
  return fold({ modules: graph.modules.filter((module) => shown.has(module)), imports, cycles }, options.fold);
}

type End = "from" | "to";

function reach(
  start: readonly GraphModule[],
  imports: readonly GraphImport[],
  near: End,
  far: End,
  depth: number,
): GraphModule[] {
  const neighbours = new Map<GraphModule, GraphModule[]>();
  for (const one of imports) remember(neighbours, one[near], () => []).push(one[far]);
  const distances = new Map(start.map((module) => [module, 0]));
  for (const [module, distance] of distances) {
    if (distance === depth) break;
    for (const next of neighbours.get(module) ?? []) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return [...distances.keys()];
}

function fold(graph: Graph, { packages, depth }: ViewOptions["fold"]): Graph {
  if (packages.length === 0 && depth === Infinity) return graph;
  const groups = new Map<string, { readonly parts: readonly string[]; readonly members: GraphModule[] }>();
  for (const module of graph.modules) {
    const isPath = module.name.includes("/");
    const named = packages.filter((name) => isUnder(module, name)).map((name) => name.split(isPath ? "/" : ".").length);
    const parts = module.origin === "project" ? module.parts.slice(0, Math.min(depth, ...named)) : module.parts;
    const name = parts.length === module.parts.length ? module.name : isPath ? `${parts.join("/")}/` : parts.join(".");
    remember(groups, name, () => ({ parts, members: [] })).members.push(module);
  }
  const nodeOf = new Map<GraphModule, GraphModule>();
  for (const [name, { parts, members }] of groups) {
    const first = members[0] as GraphModule;
    const node = members.length === 1 && first.name === name ? first : { ...first, name, parts, file: null, members };
    for (const member of members) nodeOf.set(member, node);
  }
  const folded = (module: GraphModule): GraphModule => nodeOf.get(module) ?? module;
  const imports = graph.imports
    .map((one) => ({ ...one, from: folded(one.from), to: folded(one.to), via: one.via.map(folded) }))
    .filter(({ from, to }) => from !== to);
  return { modules: [...new Set(nodeOf.values())], imports, cycles: graph.cycles };
}
