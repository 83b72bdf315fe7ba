/** `pyimport fix`: takes up one finding after another, until none that is left has a fix. */
import { remember } from "../host/remember.js";
import type { Diagnostic, Fix } from "../rules/diagnostic.js";
import { displayPath } from "../rules/wording.js";
import type { Launch } from "../simulator/launch.js";
import type { World } from "../simulator/world.js";
import { relaunched } from "./bystanders.js";
import { unifiedDiff } from "./diff.js";
import { Draft } from "./draft.js";
import type { Edit } from "./edit.js";
import { mendable } from "./offer.js";
import { fixOf, type Options, searchFixes } from "./search.js";
import { Bench, type BenchOptions, type Trial } from "./trial.js";
import { witnessOf } from "./witness.js";

/** What is wrong with one state of the project, for one launch or for all. */
export interface Findings {
  /** The world that they were found in, which may take some modules to be installed. */
  readonly world: World;
  readonly diagnostics: readonly Diagnostic[];
  launchOf(diagnostic: Diagnostic): Launch | undefined;
  /** The files whose own launch crashes. */
  readonly crashing: readonly string[];
}

export interface FixRequest extends BenchOptions {
  /** `edits` led to this world, and may have renamed what is to be launched. */
  examine(world: World, edits: readonly Edit[]): Findings | Promise<Findings>;
  readonly allowsUnsafe: boolean;
}

export interface PlannedFix {
  readonly diagnostic: Diagnostic;
  readonly fix: Fix;
}

export interface FixPlan {
  readonly draft: Draft;
  /** All the changes as one patch. */
  readonly diff: string;
  readonly planned: readonly PlannedFix[];
  /** The diagnostics before any change, and after all. Those that are left carry the fixes that were not taken. */
  readonly found: readonly Diagnostic[];
  readonly left: readonly Diagnostic[];
}

/** Each round mends what the last one uncovered. Fixes that undo one another would otherwise go on for ever. */
const MOST_ROUNDS = 500;

export async function planFixes(world: World, request: FixRequest): Promise<FixPlan> {
  const planner = new Planner(request);
  const first = await request.examine(world, []);
  let state: State = { draft: Draft.of(world, request.cwd), edits: [], planned: [], findings: first };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = await planner.advance(state);
    if (!next) break;
    state = next;
  }
  const { draft, planned, findings } = state;
  const left = findings.diagnostics.map((diagnostic) => planner.annotated(diagnostic));
  return { draft, diff: unifiedDiff(draft, request.cwd), planned, found: first.diagnostics, left };
}

interface Progress {
  readonly draft: Draft;
  readonly edits: readonly Edit[];
  readonly planned: readonly PlannedFix[];
}

interface State extends Progress {
  readonly findings: Findings;
}

class Planner {
  private readonly bench: Bench;
  /** By cause: what the last search came to, and why a fix that it found was dropped. */
  private readonly searches = new Map<string, Options>();
  private readonly vetoes = new Map<string, string>();

  constructor(private readonly request: FixRequest) {
    this.bench = new Bench(request);
  }

  /** Takes all the fixes in sight. If together they break a file, it goes on with half as many. */
  async advance(state: State): Promise<State | undefined> {
    let limit = Infinity;
    for (;;) {
      const next = this.takeFixes(state, limit);
      const taken = next.planned.slice(state.planned.length);
      const [first] = taken;
      if (!first) return undefined;
      const findings = await this.request.examine(next.draft.world, next.edits);
      const crashed = new Set(state.findings.crashing.map((file) => state.draft.originalPath(file)));
      const broken = findings.crashing.map((file) => next.draft.originalPath(file)).find((file) => !crashed.has(file));
      if (broken === undefined) return { ...next, findings };
      if (taken.length === 1) {
        const reason = `it would break ${displayPath(broken, this.request.cwd)}`;
        this.vetoes.set(first.diagnostic.causeKey, notOffered(first.fix.description, reason));
      }
      limit = taken.length === 1 ? Infinity : Math.ceil(taken.length / 2);
    }
  }

  annotated(diagnostic: Diagnostic): Diagnostic {
    const { fixes = [], rejections = [] } = this.searches.get(diagnostic.causeKey) ?? {};
    const veto = this.vetoes.get(diagnostic.causeKey);
    const notes = veto ? [veto] : rejections.map(({ description, reason }) => notOffered(description, reason));
    const standing = fixes.filter(({ diff }) => veto === undefined || diff === undefined);
    return { ...diagnostic, fixes: standing, notes: [...diagnostic.notes, ...notes] };
  }

  private takeFixes(state: State, limit: number): Progress {
    const { findings } = state;
    let progress: Progress = state;
    let world = findings.world;
    const trials = new Map<Launch, Trial>();
    for (const diagnostic of mendable(findings.diagnostics)) {
      const launch = findings.launchOf(diagnostic);
      if (progress.planned.length - state.planned.length >= limit) break;
      if (!launch || this.vetoes.has(diagnostic.causeKey)) continue;
      const since = progress.edits.slice(state.edits.length);
      const trial = remember(trials, launch, () => this.bench.try(world, relaunched(launch, since)));
      const witness = witnessOf(this.bench, trial, diagnostic);
      if (!witness) continue;
      const options = searchFixes(this.bench, witness);
      this.searches.set(diagnostic.causeKey, options);
      const { cure } = options;
      if (!cure || !(cure.isSafe || this.request.allowsUnsafe)) continue;
      progress = {
        draft: progress.draft.extended(cure.draft),
        edits: [...progress.edits, ...cure.edits],
        planned: [...progress.planned, { diagnostic, fix: fixOf(this.bench, cure, witness.trial) }],
      };
      world = progress.draft.world.assuming(findings.world.isAssumedInstalled);
      trials.clear();
    }
    return progress;
  }
}

function notOffered(description: string, reason: string): string {
  return `tried, and not offered: ${description}: ${reason}`;
}
