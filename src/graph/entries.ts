/** What happens when a module is the first to be imported, as far as it concerns cycles. */
import { once, remember } from "../host/remember.js";
import { reproductions } from "../project/launches/reproduction.js";
import { launchWords } from "../simulator/launch.js";
import { replayReached } from "../simulator/replay.js";
import type { Failure, Run, Site } from "../simulator/run.js";
import {
  byName,
  type Crash,
  type CrashStep,
  type Cycle,
  type GraphModule,
  type Place,
  type Reservation,
} from "./model.js";
import type { Modules } from "./modules.js";
import type { Vantages } from "./vantages.js";

/** Of the different ways in which one cycle crashes, so many are replayed on their own and reported. */
const MOST_CRASHES = 5;

/** A half-loaded module that was asked for a name too early. */
interface Mishap {
  readonly failure: Failure;
  /** From the half-loaded module's own import to the place that fails. */
  readonly sites: readonly Site[];
  readonly result: "crash" | "swallowed" | "branch";
  readonly entries: GraphModule[];
}

export class Entries {
  /** By result and place. */
  private readonly mishaps = new Map<string, Mishap>();

  private readonly nameErrors = new Map<string, Run>();

  constructor(
    files: readonly string[],
    private readonly modules: Modules,
    private readonly vantages: Vantages,
  ) {
    for (const file of files) {
      const run = this.runOf(file);
      if (!run) continue;
      if (run.outcome.status === "error") this.note(file, run, run.outcome.failure, "crash");
      for (const event of run.events) {
        if (event.kind === "swallowed") this.note(file, run, event.failure, "swallowed");
        if (event.kind === "possible-failure" && event.where === "branch")
          this.note(file, run, event.failure, "branch");
      }
    }
  }

  /** For each mishap, the modules that it goes through. */
  loops(): GraphModule[][] {
    return [...this.mishaps.values()].map(({ sites }) => this.stepsOf(sites).map(({ module }) => module));
  }

  judge(group: readonly GraphModule[]): Pick<Cycle, "verdict" | "crashes" | "reservations"> {
    const own = [...new Set(group.flatMap((module) => this.mishapsAt().get(module) ?? []))];
    own.sort((a, b) => b.entries.length - a.entries.length || a.sites.length - b.sites.length);
    const suspected = own.filter(({ result }) => result === "crash").slice(0, MOST_CRASHES);
    const crashes = suspected.flatMap((mishap) => this.confirm(mishap, group) ?? []);
    if (crashes.length > 0) return { verdict: "crashes", crashes, reservations: [] };

    const hazards = own.flatMap(({ result, entries: [entry], failure }): Reservation[] =>
      result === "crash" || !entry
        ? []
        : [{ kind: result, entry, place: placeOf(failure.site), detail: describe(failure) }],
    );
    if (hazards.length > 0) return { verdict: "fragile", crashes, reservations: hazards };
    const obstacles = new Map<string, Reservation>();
    for (const entry of group) {
      const obstacle = this.obstacleTo(entry);
      if (obstacle) remember(obstacles, obstacle.detail, () => obstacle);
    }
    return { verdict: obstacles.size > 0 ? "unknown" : "harmless", crashes, reservations: [...obstacles.values()] };
  }

  /** Each mishap under the module that was half loaded. */
  private readonly mishapsAt = once((): ReadonlyMap<GraphModule, Mishap[]> => {
    const byModule = new Map<GraphModule, Mishap[]>();
    for (const mishap of this.mishaps.values()) {
      const [first] = this.stepsOf(mishap.sites);
      if (first) remember(byModule, first.module, () => []).push(mishap);
    }
    return byModule;
  });

  /** What is behind a NameError shows only in the events of a replay of its own. */
  private runOf(file: string): Run | undefined {
    const run = this.vantages.runOf(file);
    if (run?.outcome.status !== "error" || run.outcome.failure.cause.kind !== "unbound-name") return run;
    return remember(this.nameErrors, keyOf(run.outcome.failure), () => this.vantages.replayAlone(file));
  }

  private note(file: string, run: Run, failure: Failure, result: Mishap["result"]): void {
    const sites = sitesOfCycle(run, failure);
    if (!sites) return;
    const mishap = remember(this.mishaps, `${result}\0${keyOf(failure)}`, () => ({
      failure,
      sites,
      result,
      entries: [],
    }));
    const entry = this.modules.ofFile(file);
    if (mishap.entries.at(-1) !== entry) mishap.entries.push(entry);
  }

  /** A survey only raises the suspicion. The plainest launch that fails alike in a replay of its own is the proof. */
  private confirm({ failure, entries }: Mishap, group: readonly GraphModule[]): Crash | undefined {
    const { vantages } = this;
    const sorted = entries.toSorted(byName);
    const witness = sorted.find((entry) => group.includes(entry)) ?? sorted[0];
    if (!witness?.file) return undefined;
    for (const launch of reproductions(vantages.world, vantages.subjectOf(witness.file).launch, vantages.request)) {
      const run = replayReached(vantages.world, launch);
      if (run.outcome.status !== "error" || keyOf(run.outcome.failure) !== keyOf(failure)) continue;
      const { type, message } = run.outcome.failure;
      const steps = this.stepsOf(sitesOfCycle(run, run.outcome.failure) ?? []);
      const last = steps.at(-1);
      if (!last) continue;
      const ways = [witness, ...sorted.filter((entry) => entry !== witness)];
      return {
        file: last.file,
        line: last.line,
        exception: { type, message },
        entries: ways,
        launch: launchWords(launch),
        steps,
      };
    }
    return undefined;
  }

  private obstacleTo(entry: GraphModule): Reservation | undefined {
    const outcome = entry.file === null ? undefined : this.vantages.runOf(entry.file)?.outcome;
    if (outcome?.status === "unknown") {
      return { kind: "undecided", entry, place: placeOf(outcome.doubt.site), detail: outcome.doubt.what };
    }
    if (outcome?.status !== "error") return undefined;
    return { kind: "stopped", entry, place: placeOf(outcome.failure.site), detail: describe(outcome.failure) };
  }

  private stepsOf(sites: readonly Site[]): CrashStep[] {
    return sites.flatMap(({ file, source, start }) => {
      const module = this.modules.at(file);
      const { line } = source.position(start);
      return module ? [{ module, file, line, code: source.lineText(line).trim() }] : [];
    });
  }
}

/** Undefined for a failure that no cycle is behind. */
function sitesOfCycle(run: Run, failure: Failure): Site[] | undefined {
  const { cause, site, context } = failure;
  if (site && cause.kind === "missing-name" && cause.cycle) {
    const last = cause.cycle.at(-1);
    const endsThere = last?.file === site.file && placeOf(last)?.line === placeOf(site)?.line;
    return endsThere ? [...cause.cycle] : [...cause.cycle, site];
  }
  if (site && cause.kind === "unbound-name") {
    // A star import copies what there is so far, and the loss shows only later.
    const star = run.events.findLast(
      (event) => event.kind === "star-from-half-loaded" && event.site.file === site.file,
    );
    const halfLoaded = star?.kind === "star-from-half-loaded" ? star.module : undefined;
    const start = failure.frames.findIndex(({ module }) => module === halfLoaded);
    if (start >= 0) return failure.frames.slice(start);
  }
  return context ? sitesOfCycle(run, context) : undefined;
}

function keyOf({ type, site }: Failure): string {
  return `${type}\0${site?.file}\0${site?.start}`;
}

function describe({ type, message }: Failure): string {
  return [type, message.split("\n", 1)[0]].filter(Boolean).join(": ");
}

function placeOf(site: Site | null): Place | null {
  return site && { file: site.file, line: site.source.position(site.start).line };
}
