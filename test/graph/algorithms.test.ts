import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stronglyConnected } from "../../src/graph/components.js";
import { feedbackSet, type Removable } from "../../src/graph/feedback-set.js";

const SIZE = 9;
const NODES = [...Array(SIZE).keys()];
const SETTINGS = { seed: 6, numRuns: 400 };

const node = fc.nat(SIZE - 1);
const graphs = fc.array(
  fc
    .record({
      from: node,
      to: fc.uniqueArray(node, { minLength: 1, maxLength: 2 }),
      cost: fc.integer({ min: 1, max: 20 }),
    })
    .filter(({ from, to }) => !to.includes(from)),
  { maxLength: 30, size: "max" },
);

function successors(items: readonly Removable[], of: number): number[] {
  return items.filter(({ from }) => from === of).flatMap(({ to }) => to);
}

function reaches(items: readonly Removable[], start: number, goal: number): boolean {
  const seen = new Set(successors(items, start));
  for (const one of seen) for (const next of successors(items, one)) seen.add(next);
  return seen.has(goal);
}

const hasCycle = (items: readonly Removable[]) => NODES.some((one) => reaches(items, one, one));

describe("strongly connected groups", () => {
  it("hold exactly the nodes that reach each other", () => {
    const property = fc.property(graphs, (items) => {
      const groups = stronglyConnected(NODES, (one) => successors(items, one));
      for (const one of NODES) {
        const mutual = NODES.filter((other) => reaches(items, one, other) && reaches(items, other, one));
        expect(groups.find((group) => group.includes(one))?.toSorted() ?? []).toEqual(mutual);
      }
    });
    fc.assert(property, SETTINGS);
  });

  it("include a lone node only if it leads to itself", () => {
    expect(stronglyConnected([0, 1], () => [1])).toEqual([[1]]);
  });

  it("are found in a ring far deeper than the call stack", () => {
    const groups = stronglyConnected([0], (one) => [(one + 1) % 100_000]);
    expect(groups.map(({ length }) => length)).toEqual([100_000]);
  });
});

describe("a feedback set", () => {
  it("leaves no cycle, and has no item to spare", () => {
    const property = fc.property(graphs, (items) => {
      const cut = feedbackSet(SIZE, items);
      const rest = items.filter((item) => !cut.includes(item));
      expect(hasCycle(rest)).toBe(false);
      for (const item of cut) expect(hasCycle([...rest, item])).toBe(true);
    });
    fc.assert(property, SETTINGS);
  });

  it("is the one cheap arc that all cycles share", () => {
    const back = { from: 4, to: [0], cost: 3 };
    const forward = [1, 2, 3].flatMap((middle) => [
      { from: 0, to: [middle], cost: 2 },
      { from: middle, to: [4], cost: 2 },
    ]);
    expect(feedbackSet(5, [...forward, back])).toEqual([back]);
  });
});
