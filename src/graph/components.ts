/** The groups of nodes that all reach each other and themselves. Tarjan's algorithm, on a stack of its own. */
export function stronglyConnected<Node>(nodes: Iterable<Node>, successorsOf: (node: Node) => Iterable<Node>): Node[][] {
  interface Visit {
    readonly node: Node;
    readonly successors: Iterator<Node>;
    /** Its place in `open`, and the earliest place there that it reaches. Infinity once its group is closed. */
    readonly index: number;
    low: number;
  }
  const groups: Node[][] = [];
  const visits = new Map<Node, Visit>();
  const open: Visit[] = [];
  const path: Visit[] = [];
  const enter = (node: Node): void => {
    const visit = { node, successors: successorsOf(node)[Symbol.iterator](), index: open.length, low: open.length };
    visits.set(node, visit);
    open.push(visit);
    path.push(visit);
  };

  for (const start of nodes) {
    if (!visits.has(start)) enter(start);
    for (let visit = path.at(-1); visit !== undefined; visit = path.at(-1)) {
      const next = visit.successors.next();
      if (!next.done) {
        const seen = visits.get(next.value);
        if (seen) visit.low = Math.min(visit.low, seen.low);
        else enter(next.value);
        continue;
      }
      path.pop();
      const caller = path.at(-1);
      if (caller) caller.low = Math.min(caller.low, visit.low);
      if (visit.low < visit.index) continue;
      const group = open.splice(visit.index);
      for (const member of group) member.low = Infinity;
      if (group.length > 1 || [...successorsOf(visit.node)].includes(visit.node))
        groups.push(group.map(({ node }) => node));
    }
  }
  return groups;
}
