/** Finds the cycles, and judges each by entering it from every side. */
import { memoize, remember } from "../host/remember.js";
import { stronglyConnected } from "./components.js";
import { suggestCuts } from "./cuts.js";
import { Entries } from "./entries.js";
import { byName, type Cycle, type GraphImport, type GraphModule, isUnder, runsAtLoad, type Verdict } from "./model.js";
import type { Modules } from "./modules.js";
import type { Vantages } from "./vantages.js";

const WORST_FIRST: readonly Verdict[] = ["crashes", "fragile", "unknown", "harmless"];

/** For one cycle. */
const MOST_LONE_REPLAYS = 5;

type Links = Map<GraphModule, Set<GraphModule>>;

/**
 * The files whose launches could meet a half-loaded module. They are more than those in cycles of top-level imports:
 * a module may call a function that imports, and `import a.b.c` lets it use `a.b` while that package still loads.
 */
export function suspectsOfCycles(imports: readonly GraphImport[]): string[] {
  const running = imports.filter(({ kind }) => kind !== "typing");
  const links = linksOf(running);
  const packages = new Map([...links.keys()].map((module) => [module.name, module]));
  for (const { from, to, binds } of running) {
    if (binds.length !== 1 || binds[0] !== to.parts[0]) continue;
    for (let depth = 1; depth < to.parts.length; depth++) {
      const above = packages.get(to.parts.slice(0, depth).join("."));
      if (above) links.get(from)?.add(above);
    }
  }
  return groupsOf(links)
    .flat()
    .sort(byName)
    .flatMap(({ file }) => file ?? []);
}

export function findCycles(imports: readonly GraphImport[], modules: Modules, vantages: Vantages): Cycle[] {
  const suspects = suspectsOfCycles(imports);
  const atLoad = imports.filter(runsAtLoad);
  const links = linksOf(atLoad);
  vantages.replayAll(suspects);
  for (const [group, own] of importsWithin(groupsOf(links), atLoad)) {
    for (const file of guardedEntries(group, own, vantages)) vantages.replayAlone(file);
  }
  const entries = new Entries(suspects, modules, vantages);
  // A failure proves a cycle, whatever kind of import closes it.
  for (const loop of entries.loops()) {
    loop.forEach((module, index) =>
      remember(links, module, () => new Set()).add(loop[(index + 1) % loop.length] ?? module),
    );
  }
  return [...importsWithin(groupsOf(links), atLoad)]
    .map(([group, own]): Cycle => {
      const judgement = entries.judge(group.sort(byName));
      const cuts = suggestCuts(vantages.world.sources, group, own, judgement.crashes);
      return { modules: group, ...judgement, cuts };
    })
    .sort(
      (a, b) =>
        WORST_FIRST.indexOf(a.verdict) - WORST_FIRST.indexOf(b.verdict) ||
        b.modules.length - a.modules.length ||
        byName(a.modules[0] as GraphModule, b.modules[0] as GraphModule),
    );
}

/**
 * A survey finds the entries that crash, but sees what a handler or an `if` covers only in the order that it happened
 * to take. These are the entries from which a guarded import would meet its module half loaded.
 */
function guardedEntries(group: readonly GraphModule[], imports: readonly GraphImport[], vantages: Vantages): string[] {
  const outermostFirst = group.toSorted((a, b) => a.parts.length - b.parts.length);
  const guarded = imports.filter(({ kind, isConditional }) => kind === "optional" || isConditional);
  const filesLoadedBy = memoize((entry: string) => new Set(vantages.runOf(entry)?.loaded.map(({ file }) => file)));
  const entries = guarded.flatMap(({ from, to }) => {
    const entry = outermostFirst.find(({ name }) => isUnder(to, name))?.file;
    const wentFirst = entry && [entry, from.file].every((file) => filesLoadedBy(entry).has(file));
    return entry && !wentFirst ? entry : [];
  });
  return [...new Set(entries)].slice(0, MOST_LONE_REPLAYS);
}

/** For each group, the imports that lead from one of its modules to another. */
function importsWithin(
  groups: readonly GraphModule[][],
  imports: readonly GraphImport[],
): Map<GraphModule[], GraphImport[]> {
  const inner = new Map(groups.map((group) => [group, [] as GraphImport[]]));
  const groupOf = new Map(groups.flatMap((group) => group.map((module) => [module, group] as const)));
  for (const one of imports) {
    const group = groupOf.get(one.from);
    if (group && [one.to, ...one.via].some((module) => groupOf.get(module) === group)) inner.get(group)?.push(one);
  }
  return inner;
}

function linksOf(imports: readonly GraphImport[]): Links {
  const links: Links = new Map();
  for (const { from, to, via } of imports) {
    const targets = remember(links, from, () => new Set());
    if (to.origin === "project") targets.add(to);
    for (const above of via) targets.add(above);
  }
  return links;
}

function groupsOf(links: Links): GraphModule[][] {
  return stronglyConnected(links.keys(), (module) => links.get(module) ?? []);
}
