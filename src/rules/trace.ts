/** Chooses the events that a report shows, and looks up what each search path entry held. */
import { lineage } from "../finders/dotted-names.js";
import type { EntryStep, Failure, Lookup, ModuleRecord, Run, Site, TraceEvent } from "../simulator/run.js";
import type { World } from "../simulator/world.js";
import type { Diagnostic } from "./diagnostic.js";
import { isImportSite } from "./evidence/statements.js";

export interface TracedLookup {
  readonly kind: "lookup";
  readonly lookup: Lookup;
  /** Every entry of its search path, whether or not the search got that far. */
  readonly entries: readonly EntryStep[];
}

export type TracedEvent = TracedLookup | Exclude<TraceEvent, { kind: "lookup" }>;

/** `focus` is a module's name or `all`. Without one: the failing import, or else the entry file's own. */
export function selectTrace(world: World, run: Run, diagnostics: readonly Diagnostic[], focus?: string): TracedEvent[] {
  const isWanted = focus === undefined ? defaultChoice(run, diagnostics) : focusOn(focus);
  return run.events.flatMap((event): TracedEvent[] => {
    if (event.kind !== "lookup") return focus === "all" || concernsProject(event) ? [event] : [];
    const { name, searchPath } = event.lookup;
    return isWanted(event.lookup) ? [{ ...event, entries: world.finder.traceEntries(name, searchPath) }] : [];
  });
}

type Choice = (lookup: Lookup) => boolean;

function focusOn(focus: string): Choice {
  const ancestors = new Set(lineage(focus).slice(0, -1));
  // A parent matters once, when it is loaded.
  return ({ name }) => focus === "all" || name === focus || ancestors.delete(name);
}

function defaultChoice(run: Run, diagnostics: readonly Diagnostic[]): Choice {
  const failure = run.outcome.status === "ok" ? null : run.outcome.failure;
  if (!failure)
    return ({ site, answer }) =>
      site ? site.module === run.main : "module" in answer && answer.module.owner === "project";
  const [first] = diagnostics;
  const suspects = suspectsOf(failure);
  const failed = "lookup" in failure.cause ? failure.cause.lookup : null;
  const isBlamed = (site: Site): boolean =>
    site.file === first?.file && site.source.position(site.start).line === first.line;
  return (lookup) => {
    const { site, answer } = lookup;
    if (lookup === failed || (site && (isSameStatement(site, failure.site) || isBlamed(site)))) return true;
    return "module" in answer && suspects.delete(answer.module);
  };
}

/** The modules whose first lookup tells how the failure came about. */
function suspectsOf({ cause }: Failure): Set<ModuleRecord | null> {
  if ("module" in cause) return new Set([cause.module]);
  return new Set("lookup" in cause && cause.lookup ? [cause.lookup.parent] : []);
}

function isSameStatement(one: Site, other: Site | null): boolean {
  if (!other || one.module !== other.module) return false;
  return isImportSite(one) && isImportSite(other) && one.statement
    ? one.statement === other.statement
    : one.start === other.start;
}

function concernsProject(event: Exclude<TraceEvent, { kind: "lookup" }>): boolean {
  const site =
    "handler" in event ? event.handler : "site" in event ? event.site : "failure" in event ? event.failure?.site : null;
  return !site || site.module.owner === "project";
}
