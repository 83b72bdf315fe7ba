/** A cheap set of items whose removal leaves a directed graph with no cycle. The cheapest of all is NP-hard to find. */

/** Removing it removes the arcs from `from` to each of `to`. Nodes are numbered from 0. */
export interface Removable {
  readonly from: number;
  readonly to: readonly number[];
  readonly cost: number;
}

type Weights = Map<number, number>[];

const MOST_PASSES = 6;

/** Puts the nodes in a row in which few arcs point backwards, takes those, and gives back each that isn't needed. */
export function feedbackSet<Item extends Removable>(size: number, items: readonly Item[]): Item[] {
  const outgoing: Weights = Array.from({ length: size }, () => new Map<number, number>());
  const incoming: Weights = Array.from({ length: size }, () => new Map<number, number>());
  for (const { from, to, cost } of items) {
    for (const target of to) {
      const weight = (outgoing[from]?.get(target) ?? 0) + cost;
      outgoing[from]?.set(target, weight);
      incoming[target]?.set(from, weight);
    }
  }
  const place = improve(greedyRow(outgoing, incoming), outgoing, incoming);
  const isBackward = ({ from, to }: Item): boolean => to.some((target) => (place[target] ?? 0) < (place[from] ?? 0));

  const kept = Array.from({ length: size }, (): number[] => []);
  for (const item of items) if (!isBackward(item)) kept[item.from]?.push(...item.to);
  const dearestFirst = items.filter(isBackward).sort((a, b) => b.cost - a.cost);
  const reaches = reachability(kept);
  return dearestFirst.filter((item) => {
    if (reaches(item.to, item.from)) return true;
    kept[item.from]?.push(...item.to);
    return false;
  });
}

/** Eades, Lin and Smyth: sinks go to the back, sources to the front, and failing those the node most like a source. */
function greedyRow(outgoing: Weights, incoming: Weights): number[] {
  const total = (weights: Map<number, number>): number => [...weights.values()].reduce((sum, one) => sum + one, 0);
  const [out, into] = [outgoing.map(total), incoming.map(total)];
  const left = new Set(outgoing.keys());
  const [front, back, ends]: [number[], number[], number[]] = [[], [], []];
  const likeSource = (node: number): number => (out[node] ?? 0) / ((into[node] ?? 0) + 1);
  const detach = (neighbours: Map<number, number> | undefined, totals: number[]): void => {
    for (const [other, weight] of neighbours ?? []) {
      totals[other] = (totals[other] ?? 0) - weight;
      if (totals[other] === 0) ends.push(other);
    }
  };
  while (left.size > 0) {
    const node = ends.pop() ?? [...left].reduce((best, one) => (likeSource(one) > likeSource(best) ? one : best));
    if (!left.delete(node)) continue;
    (out[node] === 0 ? back : front).push(node);
    detach(outgoing[node], into);
    detach(incoming[node], out);
  }
  return [...front, ...back.reverse()];
}

/** Moves one node at a time to where the least weight points backwards. Gives each node's place, as any number. */
function improve(row: readonly number[], outgoing: Weights, incoming: Weights): number[] {
  const place: number[] = [];
  for (let pass = 0, order = row, hasMoved = true; pass < MOST_PASSES && hasMoved; pass++) {
    order.forEach((node, index) => (place[node] = index));
    hasMoved = false;
    for (const node of order) {
      // What it costs to pass each neighbour on the way from the front to the back.
      const passing = [
        ...[...(outgoing[node] ?? [])].map(([other, weight]) => ({ at: place[other] ?? 0, change: weight })),
        ...[...(incoming[node] ?? [])].map(([other, weight]) => ({ at: place[other] ?? 0, change: -weight })),
      ].sort((a, b) => a.at - b.at);
      let [cost, costNow] = [0, 0];
      let best = { cost, at: (passing[0]?.at ?? 0) - 1 };
      passing.forEach(({ at, change }, index) => {
        cost += change;
        if (at < (place[node] ?? 0)) costNow = cost;
        const next = passing[index + 1]?.at ?? at + 2;
        if (next > at && cost < best.cost) best = { cost, at: (at + next) / 2 };
      });
      if (best.cost < costNow) [place[node], hasMoved] = [best.at, true];
    }
    order = order.toSorted((a, b) => (place[a] ?? 0) - (place[b] ?? 0));
    order.forEach((node, index) => (place[node] = index));
  }
  return place;
}

/** Answers whether any of some nodes leads to a goal, in a graph that may grow between questions. */
function reachability(
  successors: readonly (readonly number[])[],
): (starts: readonly number[], goal: number) => boolean {
  const lastSeen = new Uint32Array(successors.length);
  let search = 0;
  return (starts, goal) => {
    search++;
    const queue = [...starts];
    for (const node of queue) {
      if (node === goal) return true;
      for (const next of successors[node] ?? []) {
        if (lastSeen[next] !== search) queue.push(next);
        lastSeen[next] = search;
      }
    }
    return false;
  };
}
