/** An `__all__` that would make a star import fail, though nothing in the project makes one. */
import { isWritable } from "../../project/launches/launcher.js";
import { literalVariables } from "../../project/literals.js";
import { stringsOf } from "../../project/manifest/data.js";
import { replay } from "../../simulator/replay.js";
import type { ModuleRecord } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import { hasHiddenNames } from "../evidence/bindings.js";
import type { Examination } from "./examination.js";
import type { Trial } from "./trials.js";
import { warn } from "./warnings.js";

export function reportBrokenExports(examination: Examination, trials: readonly Trial[]): void {
  const { world } = examination;
  const loaded = trials
    .flatMap(({ run }) => run.loaded)
    .filter(({ state, name }) => state === "loaded" && name !== "__main__");
  const byFile = new Map(loaded.map((module) => [module.file, module]));
  for (const { subject, launch: importing } of trials) {
    const module = subject.kind === "module" && importing.target.kind === "code" ? byFile.get(subject.file) : undefined;
    if (!module || !isWritable(module.name) || !listsUnboundName(world, module, subject.file)) continue;
    const launch = { ...importing, target: { kind: "code", code: `from ${module.name} import *` } } as const;
    const run = replay(world, launch);
    const found = run.outcome.status === "error" ? examination.diagnose(run, subject)[0] : undefined;
    if (found?.rule !== "bad-all") continue;
    const notes = [...found.notes, `only \`from ${module.name} import *\` fails; a plain import works`];
    warn(examination, { ...found, severity: "warning", notes }, launch);
  }
}

/** Only a quick look, to spare most modules a replay. */
function listsUnboundName({ sources, finder }: World, module: ModuleRecord, file: string): boolean {
  const bound = new Set(module.names());
  const parsed = bound.has("__all__") && !bound.has("__getattr__") ? sources.parse(file) : undefined;
  if (!parsed) return false;
  const isUnbound = (name: string): boolean => !bound.has(name) && !finder.findSpec(name, module.searchPath ?? []);
  return stringsOf(literalVariables(parsed.body).get("__all__")).some(isUnbound) && !hasHiddenNames(parsed);
}
