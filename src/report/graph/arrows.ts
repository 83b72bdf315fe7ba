/** A graph as a drawing has it: one arrow for each pair of nodes. */
import { type Cycle, type Graph, type GraphModule, IMPORT_KINDS, type ImportKind } from "../../graph/model.js";
import { remember } from "../../host/remember.js";

/** `package`: the import of a submodule runs this package's `__init__` first. Drawn only where that closes a cycle. */
export type ArrowKind = ImportKind | "package";

export interface Arrow {
  readonly from: GraphModule;
  readonly to: GraphModule;
  /** The strongest among its imports. */
  kind: ArrowKind;
  /** How many imports it stands for. */
  count: number;
  /** Whether a crash goes this way. */
  crashes: boolean;
}

export interface Drawing {
  readonly arrows: readonly Arrow[];
  /** For each node in a cycle, the worst of them. */
  readonly cycleOf: ReadonlyMap<GraphModule, Cycle>;
  /** The nodes that a crash goes through. */
  readonly crashing: ReadonlySet<GraphModule>;
}

export function drawingOf({ modules, imports, cycles }: Graph): Drawing {
  const nodeOf = new Map(modules.flatMap((node) => (node.members ?? [node]).map((member) => [member, node] as const)));
  const cycleOf = new Map<GraphModule, Cycle>();
  for (const cycle of cycles.toReversed()) {
    for (const node of cycle.modules.flatMap((module) => nodeOf.get(module) ?? [])) cycleOf.set(node, cycle);
  }

  const arrows = new Map<GraphModule, Map<GraphModule, Arrow>>();
  const arrow = (from: GraphModule, to: GraphModule): Arrow => {
    const outgoing = remember(arrows, from, () => new Map<GraphModule, Arrow>());
    return remember(outgoing, to, () => ({ from, to, kind: "package", count: 0, crashes: false }));
  };
  for (const { from, to, kind, via } of imports) {
    const own = arrow(from, to);
    if (own.kind === "package" || IMPORT_KINDS.indexOf(kind) < IMPORT_KINDS.indexOf(own.kind)) own.kind = kind;
    own.count++;
    const cycle = kind === "eager" || kind === "optional" ? cycleOf.get(from) : undefined;
    for (const above of via) if (cycle && above !== from && cycleOf.get(above) === cycle) arrow(from, above);
  }

  const crashing = new Set<GraphModule>();
  for (const { steps } of cycles.flatMap(({ crashes }) => crashes)) {
    const nodes = steps.map(({ module }) => nodeOf.get(module));
    nodes.forEach((from, index) => {
      const to = nodes[(index + 1) % nodes.length];
      if (from) crashing.add(from);
      if (from && to && from !== to) arrow(from, to).crashes = true;
    });
  }
  return { arrows: [...arrows.values()].flatMap((outgoing) => [...outgoing.values()]), cycleOf, crashing };
}
