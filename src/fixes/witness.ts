/** A fix is verified only against a replay that shows the finding: its absence afterwards must mean something. */
import { topName } from "../finders/dotted-names.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import type { Launch } from "../simulator/launch.js";
import type { World } from "../simulator/world.js";
import type { Bench, Trial } from "./trial.js";

/** How many missing modules may stand before a finding. */
const MOST_MISSING = 8;

export interface Witness {
  readonly trial: Trial;
  /** As the trial has it, with remedies that fit the trial's files. */
  readonly finding: Diagnostic;
}

/** `first` is a trial of the launch in which the diagnostic was found. */
export function witnessOf(bench: Bench, first: Trial, diagnostic: Diagnostic): Witness | undefined {
  const showing = (trial: Trial | undefined): Witness | undefined => {
    const finding = trial?.diagnostics.find(({ causeKey }) => causeKey === diagnostic.causeKey);
    return trial && finding && { trial, finding };
  };
  if (bench.options.isLaunchGiven) return showing(first);
  let trial: Trial | undefined = first;
  for (let missing = 0; trial && missing <= MOST_MISSING; missing++) {
    const witness = showing(trial);
    if (witness) return witness;
    trial = pastMissingModule(bench, trial);
  }
  return showing(importingClash(bench, first.inquiry.world, first.inquiry.run.launch, diagnostic));
}

/** `check` looks past a module that is nowhere. */
function pastMissingModule(bench: Bench, { crash, inquiry: { world, run } }: Trial): Trial | undefined {
  if (crash?.cause.kind !== "module-not-found" || crash.cause.lookup.parent) return undefined;
  const missing = crash.cause.lookup.name;
  const lenient = world.assuming((name, site) => topName(name) === missing || !!world.isAssumedInstalled?.(name, site));
  return bench.try(lenient, run.launch);
}

/** `check` warns of a name that clashes, though nothing imports it yet. */
function importingClash(bench: Bench, world: World, launch: Launch, { remedies }: Diagnostic): Trial | undefined {
  const rename = remedies?.find((remedy) => remedy.kind === "rename-module");
  if (!rename) return undefined;
  const target = { kind: "code", code: `import ${rename.oldName}` } as const;
  return bench.try(world, { ...launch, flags: [], args: [], target, cwd: world.fs.paths.dirname(rename.from) });
}
