/** What is drawn: the boxes that are in view, and the arrows between them. */
import type { ElementDefinition } from "cytoscape";
import { crashPaths, type PageCycle, type PageData } from "./data.js";
import { layOut, type Link, type Point, type Size } from "./layout.js";
import { BOX_HEIGHT, FONT } from "./style.js";
import { type Box, lineOf, type Tree } from "./tree.js";

export type Selection = { readonly box: Box } | { readonly cycle: PageCycle } | null;

const LONGEST_LABEL = 40;

export class Scene {
  /** An import is drawn where its two ends part ways: between two children of one package. */
  private readonly links = new Map<Box, Map<string, Link>>();

  private readonly inCycles: ReadonlySet<number>;
  private readonly ruler = document.createElement("canvas").getContext("2d");

  constructor(
    private readonly data: PageData,
    private readonly tree: Tree,
  ) {
    for (const [importer, imported, kind] of data.imports) {
      const [above, below] = [lineOf(tree.leaf(importer)), lineOf(tree.leaf(imported))];
      const fork = above.findIndex((box, depth) => box !== below[depth]);
      const [group, from, to] = [above[fork - 1], above[fork], below[fork]];
      if (!group || !from || !to) continue;
      const own = this.links.get(group) ?? new Map<string, Link>();
      const link = own.get(from.id + to.id) ?? { from, to, count: 0, isEager: false };
      link.count++;
      link.isEager ||= kind === "eager" || kind === "optional";
      this.links.set(group, own.set(from.id + to.id, link));
    }

    this.inCycles = new Set(data.cycles.flatMap(({ modules }) => modules));
  }

  /** All that depends on which packages are open. */
  elements(): ElementDefinition[] {
    const linksIn = (group: Box): Link[] => [...(this.links.get(group)?.values() ?? [])];
    const { frames, routes } = layOut(this.tree.root, linksIn, (box) => this.sizeOf(box));
    const nodes = [...frames].map(([box, { x, y, width, height }]) => ({
      data: { id: box.id, label: labelOf(box), width, height, depth: lineOf(box).length },
      position: { x, y },
      classes: this.classesOf(box),
    }));
    const open = [this.tree.root, ...[...frames.keys()].filter(({ isOpen }) => isOpen)];
    const edges = open.flatMap(linksIn).map((link) => {
      const [start, end, bends] = [frames.get(link.from), frames.get(link.to), routes.get(link)];
      const curve = start && end && bends?.length ? curveThrough(bends, start, end) : undefined;
      return {
        data: { source: link.from.id, target: link.to.id, width: widthFor(link.count), ...curve },
        classes: ["link", curve ? "routed" : "minor", link.isEager ? "" : "late"].join(" "),
      };
    });
    const crashes = this.data.cycles
      .flatMap(crashPaths)
      .flatMap((path) => path.map((from, index) => [from, path[(index + 1) % path.length]] as const));
    return [...nodes, ...edges, ...this.arrows(crashes, "crash")];
  }

  /** The selection's own imports, each drawn all the way to the box that it ends in. */
  highlights(selection: Selection): ElementDefinition[] {
    if (selection === null) return [];
    const { imports } = this.data;
    const inside = new Set("box" in selection ? selection.box.modules : selection.cycle.modules);
    if ("cycle" in selection) {
      const closing = imports.filter(
        ([from, to, kind]) => inside.has(from) && inside.has(to) && (kind === "eager" || kind === "optional"),
      );
      return this.arrows(closing, "highlight loop");
    }
    const own = (module: number): Box => (inside.has(module) ? selection.box : this.tree.shown(module));
    return [
      ...this.arrows(
        imports.filter(([from]) => inside.has(from)),
        "highlight outgoing",
        own,
      ),
      ...this.arrows(
        imports.filter(([, to]) => inside.has(to)),
        "highlight incoming",
        own,
      ),
    ];
  }

  private arrows(
    pairs: readonly (readonly [number | null, number | null | undefined, ...unknown[]])[],
    classes: string,
    boxOf: (module: number) => Box = (module) => this.tree.shown(module),
  ): ElementDefinition[] {
    const counts = new Map<string, number>();
    for (const [from, to] of pairs) {
      const key =
        from === null || to === null || to === undefined || boxOf(from) === boxOf(to)
          ? ""
          : `${boxOf(from).id} ${boxOf(to).id}`;
      if (key) counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    return [...counts].map(([key, count]) => {
      const [source, target] = key.split(" ");
      return { data: { source, target, width: widthFor(count) }, classes };
    });
  }

  private classesOf(box: Box): string {
    if (box.isOpen) return "open";
    const modules = box.modules.flatMap((index) => this.data.modules[index] ?? []);
    return [
      box.module === null ? "folded" : "module",
      modules.every(({ isOutside }) => isOutside) && "outside",
      box.modules.some((index) => this.inCycles.has(index)) && "cycle",
      box.modules.some((index) => this.tree.crashing.has(index)) && "crashing",
      modules.some(({ diagnostics }) => diagnostics.some(({ severity }) => severity === "error")) && "broken",
    ]
      .filter(Boolean)
      .join(" ");
  }

  private sizeOf(box: Box): Size {
    if (this.ruler) this.ruler.font = `bold ${FONT.size}px ${FONT.family}`;
    return { width: (this.ruler?.measureText(labelOf(box)).width ?? 100) + 18, height: BOX_HEIGHT };
  }
}

function labelOf({ label, module, modules, isOpen }: Box): string {
  const short = label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label;
  if (module !== null) return short;
  return isOpen ? `− ${short}` : `+ ${short} (${modules.length})`;
}

function widthFor(count: number): number {
  return 1 + Math.log10(count) * 1.4;
}

/** Cytoscape takes a bend as how far along the straight line it lies, and how far to the side. */
function curveThrough(bends: readonly Point[], start: Point, end: Point): { along: number[]; aside: number[] } {
  const [dx, dy] = [end.x - start.x, end.y - start.y];
  const length = Math.hypot(dx, dy);
  return {
    along: bends.map(({ x, y }) => ((x - start.x) * dx + (y - start.y) * dy) / length ** 2),
    aside: bends.map(({ x, y }) => ((y - start.y) * dx - (x - start.x) * dy) / length),
  };
}
