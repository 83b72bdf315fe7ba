/** Sorting launches by how much they can share. */
import type { Launch } from "../launch.js";
import { pythonVariable } from "../start/variables.js";
import type { World } from "../world.js";

/** The launches with one sys.path. */
export interface Vantage {
  /** What stands before the interpreter's own entries. */
  readonly folders: readonly string[];
  /** The part of that which comes from PYTHONPATH, where the start-up was made without it. */
  readonly pythonPath: readonly string[];
  /** Positions in the list of launches. */
  readonly members: number[];
}

/** The launches whose interpreters start alike. */
export interface Family {
  readonly start: Launch;
  readonly vantages: Map<string, Vantage>;
}

export function groupLaunches(world: World, launches: readonly Launch[]): Family[] {
  const families = new Map<string, Family>();
  const environments = new Map<Launch["env"], string>();
  const startsDifferently = new Map<string, boolean>();
  for (const [index, launch] of launches.entries()) {
    const pythonPath = pythonPathOf(world, launch);
    const joined = pythonPath.join("\0");
    if (!startsDifferently.has(joined)) startsDifferently.set(joined, affectsStartUp(world, pythonPath));
    const isApart = startsDifferently.get(joined) === true;
    if (!environments.has(launch.env)) environments.set(launch.env, JSON.stringify(withoutPythonPath(launch).env));
    const key = `${launch.flags.join()}\0${isApart ? joined : ""}\0${environments.get(launch.env)}`;
    const family = families.get(key) ?? {
      start: isApart ? launch : withoutPythonPath(launch),
      vantages: new Map<string, Vantage>(),
    };
    families.set(key, family);
    const folders = [...ownFolders(world, launch), ...pythonPath];
    const vantageKey = `${folders.join("\0")}\0${pythonPath.length}`;
    const vantage = family.vantages.get(vantageKey) ?? { folders, pythonPath: isApart ? [] : pythonPath, members: [] };
    family.vantages.set(vantageKey, vantage);
    vantage.members.push(index);
  }
  return [...families.values()];
}

function withoutPythonPath(launch: Launch): Launch {
  return { ...launch, env: { ...launch.env, PYTHONPATH: undefined } };
}

function pythonPathOf({ fs: { paths } }: World, launch: Launch): string[] {
  const entries = pythonVariable(launch, "PYTHONPATH")?.split(paths.delimiter) ?? [];
  return [...new Set(entries.map((entry) => paths.resolve(launch.cwd, entry)))];
}

function affectsStartUp({ interpreter, finder }: World, pythonPath: readonly string[]): boolean {
  const names = interpreter.startupModules
    .filter(({ kind, name }) => kind === "source" && !name.includes("."))
    .map(({ name }) => name);
  return [...names, "sitecustomize", "usercustomize"].some((name) => finder.findSpec(name, pythonPath)?.file);
}

function ownFolders({ fs }: World, { target, cwd }: Launch): string[] {
  if (target.kind === "script") {
    const path = fs.paths.resolve(cwd, target.path);
    return [fs.list(path) === undefined ? fs.paths.dirname(fs.realPath(path)) : path];
  }
  const added =
    target.kind === "plan" ? target.steps.flatMap((step) => (step.kind === "add-path" ? step.path : [])) : [];
  return [...new Set([...added.reverse(), cwd])];
}
