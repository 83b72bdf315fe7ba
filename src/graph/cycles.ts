/** Finds the cycles, and judges each by entering it from every side. */
import { remember } from "../host/remember.js";
import { stronglyConnected } from "./components.js";
import { suggestCuts } from "./cuts.js";
import { Entries } from "./entries.js";
import { byName, type Cycle, type GraphImport, type GraphModule, runsAtLoad, type Verdict } from "./model.js";
import type { Modules } from "./modules.js";
import type { Vantages } from "./vantages.js";

const WORST_FIRST: readonly Verdict[] = ["crashes", "fragile", "unknown", "harmless"];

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
  return groupsOf(links).flatMap((group) => group.flatMap(({ file }) => file ?? []));
}

export function findCycles(imports: readonly GraphImport[], modules: Modules, vantages: Vantages): Cycle[] {
  const suspects = suspectsOfCycles(imports);
  vantages.replayAll(suspects);
  const entries = new Entries(suspects, modules, vantages);
  const atLoad = imports.filter(runsAtLoad);
  const links = linksOf(atLoad);
  // A failure proves a cycle, whatever kind of import closes it.
  for (const loop of entries.loops()) {
    loop.forEach((module, index) =>
      remember(links, module, () => new Set()).add(loop[(index + 1) % loop.length] ?? module),
    );
  }

  const groups = groupsOf(links);
  const inner = new Map(groups.map((group) => [group, [] as GraphImport[]]));
  const groupOf = new Map(groups.flatMap((group) => group.map((module) => [module, group] as const)));
  for (const one of atLoad) {
    const group = groupOf.get(one.from);
    if (group && [one.to, ...one.via].some((module) => groupOf.get(module) === group)) inner.get(group)?.push(one);
  }
  return [...inner]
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
