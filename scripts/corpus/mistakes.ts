/** Mistakes to plant in a package. They are chosen from what CPython loads, so pyimport has no say in them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Place } from "../../test/conformance/world.js";
import { run } from "../../test/support/run.js";
import type { Chance } from "./chance.js";
import { sourceOf } from "./modules.js";
import type { GroundTruth } from "./truth.js";

export const MISTAKE_KINDS = ["cycle", "deleted module", "stdlib name"] as const;

export interface Mistake {
  readonly kind: (typeof MISTAKE_KINDS)[number];
  readonly description: string;
  readonly file: string;
  /** Null deletes the file. */
  readonly contents: string | null;
}

/** What one real import loads. */
interface Loading {
  /** For each module, those that were loading when it was asked for. */
  readonly chains: Readonly<Record<string, readonly string[]>>;
  readonly stdlib: readonly string[];
}

const WATCHER = readFileSync(new URL("chains.py", import.meta.url), "utf8");
const FIRST_IMPORT = /^(?=import |from (?!__future__))/m;

/** One of each kind, where there is room for it, on the way of `import module`. The package is in `place.cwd`. */
export function mistakesFor(module: string, place: Place, truth: GroundTruth, chance: Chance): Mistake[] {
  const { status, stdout, stderr } = run(place.python, ["-c", WATCHER, module], place);
  if (status !== 0) throw new Error(`the copy of ${module} can't be imported:\n${stderr}`);
  const loading = JSON.parse(stdout.trimEnd().split("\n").at(-1) ?? "") as Loading;
  return [
    closeCycle(loading, place.cwd, truth, chance.about("cycle")),
    deleteModule(loading, place.cwd, chance.about("deletion")),
    shadowStdlib(loading, place.cwd, chance.about("shadow")),
  ].filter((mistake) => mistake !== undefined);
}

function closeCycle({ chains }: Loading, folder: string, truth: GroundTruth, chance: Chance): Mistake | undefined {
  const isOwn = (name: string): boolean => sourceOf(folder, name) !== undefined;
  const importersOf = (name: string): string[] => (chains[name] ?? []).filter(isOwn);
  const inner = chance.pick(Object.keys(chains).filter((name) => isOwn(name) && importersOf(name).length > 0));
  const file = inner && sourceOf(folder, inner);
  const outer = inner && chance.pick(importersOf(inner));
  if (!file || !outer) return undefined;

  const [observation] = truth.observe([outer]);
  const name = chance.pick(observation?.kind === "ok" ? observation.names.filter((each) => each[0] !== "_") : []);
  const uses = name ? [`from ${outer} import ${name}`, `import ${outer}; ${outer}.${name}`] : [`import ${outer}`];
  const line = chance.pick(uses);
  const source = readFileSync(file, "utf8");
  const isEarly = FIRST_IMPORT.test(source) && chance.pick(["early", "late"]) === "early";
  return {
    kind: "cycle",
    description: `\`${line}\` ${isEarly ? "before the first import" : "at the end"} of ${inner}`,
    file,
    contents: isEarly ? source.replace(FIRST_IMPORT, `${line}\n`) : `${source}\n${line}\n`,
  };
}

function deleteModule({ chains }: Loading, folder: string, chance: Chance): Mistake | undefined {
  const name = chance.pick(Object.keys(chains).filter((each) => sourceOf(folder, each)));
  const file = name && sourceOf(folder, name);
  return file
    ? { kind: "deleted module", description: `the file of ${name} deleted`, file, contents: null }
    : undefined;
}

function shadowStdlib({ stdlib }: Loading, folder: string, chance: Chance): Mistake | undefined {
  const name = chance.pick(stdlib.filter((each) => each[0] !== "_"));
  if (!name) return undefined;
  return { kind: "stdlib name", description: `a ${name}.py`, file: join(folder, `${name}.py`), contents: "MINE = 1\n" };
}
