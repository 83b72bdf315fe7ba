/** Lays out each open package on its own, innermost first: quick however much is open, and the rest keeps its shape. */
import { Graph, layout as layOutRanks } from "@dagrejs/dagre";
import type { Box } from "./tree.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** All the imports from one box to another of the same package. */
export interface Link {
  readonly from: Box;
  readonly to: Box;
  count: number;
  /** Whether any of them runs at load time. */
  isEager: boolean;
}

export interface Layout extends Size {
  /** Of every box inside, at any depth, from the top left corner. */
  readonly frames: Map<Box, Point & Size>;
  /** The bends of the links that were given room. */
  readonly routes: Map<Link, readonly Point[]>;
}

const PADDING = 16;
const TITLE_HEIGHT = 22;
const GAP = 14;
/** Beyond these, ranks take too long and show too little. */
const MOST_RANKED = { boxes: 150, linksPerBox: 2.5 };

export function layOut(group: Box, linksIn: (group: Box) => readonly Link[], sizeOf: (folded: Box) => Size): Layout {
  const inner = new Map(
    group.children.filter(({ isOpen }) => isOpen).map((box) => [box, layOut(box, linksIn, sizeOf)]),
  );
  const measure = (box: Box): Size => inner.get(box) ?? sizeOf(box);
  const links = heaviest(linksIn(group));
  const linked = new Set(links.flatMap(({ from, to }) => [from, to]));
  const ranked = rank(linked.size <= MOST_RANKED.boxes ? links : [], measure);
  const packed = pack(
    group.children.filter((box) => !ranked.frames.has(box)),
    measure,
    ranked.width,
  );

  const width = Math.max(ranked.width, packed.width, sizeOf(group).width);
  const gap = ranked.height > 0 && packed.height > 0 ? 2 * GAP : 0;
  const height = TITLE_HEIGHT + ranked.height + gap + packed.height;
  const whole: Layout = {
    width: width + 2 * PADDING,
    height: height + 2 * PADDING,
    frames: new Map(),
    routes: new Map(),
  };
  const top = PADDING + TITLE_HEIGHT;
  copyInto(whole, ranked, PADDING + (width - ranked.width) / 2, top);
  copyInto(whole, packed, PADDING + (width - packed.width) / 2, top + ranked.height + gap);
  for (const [box, layout] of inner) {
    const { x = 0, y = 0 } = whole.frames.get(box) ?? {};
    copyInto(whole, layout, x - layout.width / 2, y - layout.height / 2);
  }
  return whole;
}

/** The links that decide the ranks: the heaviest of all, and the heaviest of each box. */
function heaviest(links: readonly Link[]): Link[] {
  const sorted = links.toSorted((a, b) => Number(b.isEager) - Number(a.isEager) || b.count - a.count);
  const most = new Set(links.flatMap(({ from, to }) => [from, to])).size * MOST_RANKED.linksPerBox;
  const placed = new Set<Box>();
  return sorted.filter(({ from, to }, index) => {
    const isKept = index < most || !placed.has(from) || !placed.has(to);
    placed.add(from).add(to);
    return isKept;
  });
}

/** Importers above what they import. */
function rank(links: readonly Link[], measure: (box: Box) => Size): Layout {
  if (links.length === 0) return { width: 0, height: 0, frames: new Map(), routes: new Map() };
  const graph = new Graph();
  // The more arrows, the more room they need to be told apart.
  graph.setGraph({
    rankdir: "TB",
    nodesep: GAP,
    edgesep: 5,
    ranksep: 36 + Math.min(links.length, 44),
    acyclicer: "greedy",
  });
  const boxes = [...new Set(links.flatMap(({ from, to }) => [from, to]))];
  for (const box of boxes) graph.setNode(box.id, { width: measure(box).width, height: measure(box).height });
  for (const { from, to, count, isEager } of links)
    graph.setEdge(from.id, to.id, { weight: isEager ? Math.min(count + 1, 20) : 1 });
  layOutRanks(graph);
  const { width = 0, height = 0 } = graph.graph() as Partial<Size>;
  const bends = ({ from, to }: Link): Point[] =>
    (graph.edge(from.id, to.id) as { points: Point[] }).points.slice(1, -1);
  return {
    width,
    height,
    frames: new Map(boxes.map((box) => [box, graph.node(box.id) as Point & Size])),
    routes: new Map(links.map((link) => [link, bends(link)])),
  };
}

/** In rows, which make a block about twice as wide as it is high. */
function pack(boxes: readonly Box[], measure: (box: Box) => Size, leastWidth: number): Layout {
  const area = boxes.reduce((sum, box) => sum + (measure(box).width + GAP) * (measure(box).height + GAP), 0);
  const widest = Math.max(leastWidth, Math.sqrt(2 * area));
  const frames: Layout["frames"] = new Map();
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const box of boxes.toSorted((a, b) => measure(b).height - measure(a).height)) {
    const size = measure(box);
    if (x > 0 && x + size.width > widest) [x, y] = [0, height + GAP];
    frames.set(box, { x: x + size.width / 2, y: y + size.height / 2, width: size.width, height: size.height });
    [width, height] = [Math.max(width, x + size.width), Math.max(height, y + size.height)];
    x += size.width + GAP;
  }
  return { width, height, frames, routes: new Map() };
}

function copyInto(whole: Layout, part: Layout, left: number, top: number): void {
  const move = ({ x, y }: Point): Point => ({ x: x + left, y: y + top });
  for (const [box, frame] of part.frames)
    whole.frames.set(box, { ...move(frame), width: frame.width, height: frame.height });
  for (const [link, bends] of part.routes) whole.routes.set(link, bends.map(move));
}
