/** The other ways in which the files that an edit touches get used, which it must not break. */
import { MAIN_GUARD } from "../rules/evidence/bindings.js";
import { dottedName, importableName, isPackageFolder, rootAbove } from "../rules/evidence/naming.js";
import type { Inquiry } from "../rules/inquiry.js";
import type { Launch } from "../simulator/launch.js";
import type { Draft } from "./draft.js";
import type { Edit } from "./edit.js";
import type { Bench, Trial } from "./trial.js";

/** Beyond these, only `fix` without a launch looks: it checks the whole project again. */
const MAX_FILES = 40;

export interface Broken {
  readonly launch: Launch;
  readonly trial: Trial;
}

/** A launch of one of the files that works in `draft.base`, which `inquiry` is about, and crashes in the draft. */
export function brokenBystander(
  bench: Bench,
  inquiry: Inquiry,
  draft: Draft,
  edits: readonly Edit[],
): Broken | undefined {
  const touched = [...draft.writes.map(({ path }) => path), ...edits.flatMap(({ affects = [] }) => affects)];
  const files = [...new Set(touched)].filter((file) => inquiry.world.fs.kind(file) === "file").slice(0, MAX_FILES);
  const before = files.flatMap((file) => launchesOf(inquiry, file));
  const after = before.map((launch) => relaunched(launch, edits));
  const suspects = bench.screen(draft.world, after);
  for (const [index, launch] of after.entries()) {
    const earlier = before[index];
    if (!suspects[index] || !earlier || bench.try(draft.base, earlier).crash) continue;
    const trial = bench.try(draft.world, launch);
    if (trial.inquiry.run.outcome.status === "error") return { launch, trial };
  }
  return undefined;
}

export function relaunched(launch: Launch, edits: readonly Edit[]): Launch {
  return edits.reduce((moved, { relaunch }) => relaunch?.(moved) ?? moved, launch);
}

/** A package's module is imported first; a loose file, or one with a main guard, is run. */
function launchesOf(inquiry: Inquiry, file: string): Launch[] {
  const { world, paths, run } = inquiry;
  const folder = paths.dirname(file);
  const { flags, env, cwd } = run.launch;
  const root = isPackageFolder(inquiry, folder) ? rootAbove(inquiry, folder) : undefined;
  const name = root === undefined ? importableName(inquiry, file) : dottedName(inquiry, file, root);
  const isModule = name !== undefined && (root !== undefined || name.includes("."));
  const isScript = !isModule || MAIN_GUARD.test(world.sources.parse(file)?.source.raw ?? "");
  const asScript: Launch = { flags, env, cwd, args: [], target: { kind: "script", path: paths.relative(cwd, file) } };
  const imported: Launch = { ...asScript, cwd: root ?? cwd, target: { kind: "code", code: `import ${name}` } };
  return [...(isScript && file !== run.main?.file ? [asScript] : []), ...(isModule ? [imported] : [])];
}
