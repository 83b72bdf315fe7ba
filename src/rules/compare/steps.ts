/** A run as the lines of the user's own code that import or fail. Libraries differ among themselves all the time. */
import { topName } from "../../finders/dotted-names.js";
import { remember } from "../../host/remember.js";
import type { Failure, Lookup, ModuleRecord, Site } from "../../simulator/run.js";
import { locationOf, providerOf } from "../evidence/providers.js";
import { isImportSite } from "../evidence/statements.js";
import type { Inquiry } from "../inquiry.js";
import { gistOf } from "../traceback/gist.js";

export interface Step {
  /** Equal for the same line in another run. */
  readonly key: string;
  /** Null for the launch itself. */
  readonly site: Site | null;
  readonly lookups: Lookup[];
  failure?: Failure;
  /** Whether the failure ends the program. */
  isFatal?: boolean;
}

/** In the order in which they begin. */
export function stepsOf(inquiry: Inquiry): Step[] {
  const steps = new Map<string, Step>();
  const at = (site: Site | null): Step => {
    const start = site && isImportSite(site) ? (site.statement?.start ?? site.start) : site?.start;
    const key = site ? `${site.file}:${site.source.position(start ?? 0).line}` : "";
    return remember(steps, key, () => ({ key, site, lookups: [] }));
  };
  const isOwn = (site: Site): boolean => !site.module.loadedAtStartup && inquiry.isOwn(site);
  const ownSiteOf = ({ frames, site }: Failure): Site | undefined =>
    [...frames, site].findLast((frame): frame is Site => frame !== null && isOwn(frame));
  const launch = at(null);
  for (const event of inquiry.run.events) {
    if (event.kind === "lookup" && event.lookup.site && isOwn(event.lookup.site)) {
      at(event.lookup.site).lookups.push(event.lookup);
    } else if (event.kind === "swallowed" && isOwn(event.handler)) {
      at(ownSiteOf(event.failure) ?? event.handler).failure = event.failure;
    }
  }
  const { outcome } = inquiry.run;
  if (outcome.status !== "ok" && outcome.failure) {
    const site = ownSiteOf(outcome.failure);
    Object.assign(site ? at(site) : launch, { failure: outcome.failure, isFatal: true });
  }
  return [...steps.values()];
}

/** For each name that the line asks for, the module that it ends at. */
export function modulesOf({ lookups }: Step): ModuleRecord[] {
  const bySite = new Map<number | undefined, ModuleRecord>();
  for (const { site, answer } of lookups) if ("module" in answer) bySite.set(site?.start, answer.module);
  return [...new Set(bySite.values())];
}

/** Two copies of the standard library, or of one installed package, count as the same. */
export function identityOf(module: ModuleRecord): string {
  if (module.owner === "project") return locationOf(providerOf(module)) ?? module.name;
  return module.owner === "stdlib" ? "stdlib" : `library ${topName(module.name)}`;
}

export function isAlike(one: Step, other: Step): boolean {
  const signature = (step: Step): string => {
    const gist = step.failure && gistOf(step.failure);
    // Python 2 names another part of a missing module than Python 3.
    if (gist) return `${step.isFatal} ${gist.kind} ${missingModule(step) ?? gist.subject}`;
    return [...new Set(modulesOf(step).map(identityOf))].sort().join("\0");
  };
  return one.key === other.key && signature(one) === signature(other);
}

function missingModule({ failure }: Step): string | undefined {
  return failure?.cause.kind === "module-not-found" ? failure.cause.lookup.name : undefined;
}
