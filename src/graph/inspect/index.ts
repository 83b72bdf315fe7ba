/** `pyimport inspect`: what importing one module does. */
import { importCode, type Invocation } from "../../project/launches/launcher.js";
import { inspectImport } from "../../simulator/inspection.js";
import type { Launch } from "../../simulator/launch.js";
import type { Failure, Run } from "../../simulator/run.js";
import { surveyReached } from "../../simulator/survey/index.js";
import type { World } from "../../simulator/world.js";
import { type DiskUse, diskUseOf, type Footprint, footprintOf } from "./footprint.js";
import { type Submodule, submodulesOf } from "./submodules.js";

export interface Inspection extends Footprint {
  readonly name: string;
  readonly run: Run;
  readonly onDisk: DiskUse | undefined;
  readonly submodules: readonly Submodule[];
  /** What `from name import *` binds. */
  readonly star: { readonly names: readonly string[]; readonly isComplete: boolean; readonly hasAll: boolean };
}

export interface ImportLine {
  readonly name: string;
  readonly code: string;
  /** What it raises in this environment. */
  readonly failure: Failure | null;
}

export function inspectModule(world: World, name: string, invocation: Invocation): Inspection {
  const inspection = inspectImport(world, importing(importCode(name), invocation), name);
  const { run, starNames, isStarComplete } = inspection;
  const module = run.modules.get(name);
  return {
    name,
    run,
    ...footprintOf(world, run),
    onDisk: module && diskUseOf(world.fs, module),
    submodules: module ? submodulesOf(world, name, inspection) : [],
    star: { names: starNames, isComplete: isStarComplete, hasAll: module?.names().includes("__all__") ?? false },
  };
}

/** The lines that load the module and every public submodule, each tried after the module's own import. */
export function importLines(world: World, { name, run, submodules }: Inspection): ImportLine[] {
  const names = [
    name,
    ...submodules.filter(({ isPublic, aliasOf }) => isPublic && aliasOf === null).map((one) => one.name),
  ];
  const runs = surveyReached(
    world,
    names.map((one) => importing(importCode(one), run.launch)),
  );
  return names.map((one, index) => {
    const outcome = runs[index]?.outcome;
    return { name: one, code: importCode(one), failure: outcome?.status === "error" ? outcome.failure : null };
  });
}

function importing(code: string, { cwd, env }: Invocation): Launch {
  return { target: { kind: "code", code }, flags: [], args: [], cwd, env };
}
