/**
 * A shared machine loads each module once, in one order. From what each body imported and read, this works out in which
 * other launches a name would be read before it is bound. It errs towards suspicion; a replay decides.
 */
import { memoize } from "../../host/remember.js";
import type { ModuleValue, NeedStep } from "../values/module.js";

/** A read that fails in some orders. */
export interface Need {
  readonly target: Node;
  /** How many names the target must have bound; Infinity where it must have finished. */
  readonly namesNeeded: number;
}

export interface Suspicion {
  readonly need: Need;
  /** How many modules are loading at that point. */
  readonly depth: number;
}

interface Node {
  readonly id: number;
  readonly module: ModuleValue;
  steps: (Need | Edge)[] | null;
  ranks: Map<string, number> | null;
}

interface Edge {
  readonly imports: Node;
  readonly namesBound: number;
}

/** For each module: how many names it has bound while it is loading, or one of these. */
const UNLOADED = -1;
const LOADED = 2 ** 30;
/** A start of a launch that loads this many modules is worth remembering for the launches that start alike. */
const WORTH_REMEMBERING = 20;

interface Progress {
  readonly state: Int32Array;
  readonly suspicions: Suspicion[];
}

export class Orders {
  private readonly nodes = new Map<string, Node>();
  private readonly starts = new Map<string, Progress>();

  /** Where a module was loaded more than once, the last time that it worked speaks for it. */
  constructor(loaded: readonly ModuleValue[]) {
    for (const module of loaded) {
      const earlier = this.nodes.get(module.key);
      if (module.name === "__main__" || (earlier !== undefined && module.state === "failed")) continue;
      this.nodes.set(module.key, { id: earlier?.id ?? this.nodes.size, module, steps: null, ranks: null });
    }
  }

  /** In the order in which a fresh interpreter would meet them. */
  suspicionsOf(main: ModuleValue): Suspicion[] {
    let progress: Progress = { state: new Int32Array(this.nodes.size).fill(UNLOADED), suspicions: [] };
    let start = "";
    for (const step of this.stepsOf(main)) {
      if (!("imports" in step)) check(step, progress, 0);
      else if (progress.state[step.imports.id] === UNLOADED) {
        start += `${step.imports.id},`;
        const known = progress.suspicions.length === 0 ? this.starts.get(start) : undefined;
        const isClean = progress.suspicions.length === 0;
        if (known !== undefined) progress = copy(known);
        else if (this.load(step.imports, progress) >= WORTH_REMEMBERING && isClean)
          this.starts.set(start, copy(progress));
      }
    }
    return progress.suspicions;
  }

  /** Gives how many modules that loads. */
  private load(first: Node, progress: Progress): number {
    const { state } = progress;
    const stack = [{ node: first, next: 0 }];
    let count = 1;
    state[first.id] = 0;
    for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
      const { node } = top;
      const step = (node.steps ??= this.stepsOf(node.module))[top.next++];
      if (step === undefined) {
        state[node.id] = LOADED;
        stack.pop();
      } else if (!("imports" in step)) check(step, progress, stack.length);
      else if (state[step.imports.id] === UNLOADED) {
        state[node.id] = step.namesBound;
        state[step.imports.id] = 0;
        stack.push({ node: step.imports, next: 0 });
        count++;
      }
    }
    return count;
  }

  private readonly nodeOf = memoize((module: ModuleValue): Node | undefined => this.nodes.get(module.key));

  /** Less the repeats, and the reads that nothing is imported before. */
  private stepsOf(module: ModuleValue): (Need | Edge)[] {
    const steps: (Need | Edge)[] = [];
    const imported = new Set<Node>();
    const needed = new Map<Node, number>();
    for (const step of module.timeline) {
      const target = this.nodeOf(step.target);
      if (target === undefined) continue;
      if (step.kind === "import") {
        if (!imported.has(target)) steps.push({ imports: target, namesBound: step.namesBound });
        imported.add(target);
        continue;
      }
      const namesNeeded = module.state === "failed" ? 0 : namesNeededBy(step, target);
      if (namesNeeded <= (needed.get(target) ?? 0)) continue;
      needed.set(target, namesNeeded);
      steps.push({ target, namesNeeded });
    }
    return steps;
  }
}

function namesNeededBy({ name, namesSeen, target: seen }: NeedStep, target: Node): number {
  if (name === null) return Infinity;
  const { entries } = target.module.namespace;
  target.ranks ??= new Map([...entries.keys()].map((key, index) => [key, index + 1]));
  return Math.min(
    seen === target.module ? namesSeen : Infinity,
    name === "*" ? entries.size : (target.ranks.get(name) ?? 0),
  );
}

function check(need: Need, { state, suspicions }: Progress, depth: number): void {
  const bound = state[need.target.id] as number;
  // A module that is not loaded was reached through a reference that the reader got elsewhere, unless it is a submodule.
  const isMissing =
    bound === UNLOADED
      ? need.namesNeeded === Infinity && !need.target.module.loadedAtStartup
      : bound !== LOADED && bound < need.namesNeeded;
  if (isMissing) suspicions.push({ need, depth });
}

function copy({ state, suspicions }: Progress): Progress {
  return { state: state.slice(), suspicions: [...suspicions] };
}
