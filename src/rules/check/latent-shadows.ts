/** Files that would hide the standard library or an installed package as soon as something imported their name. */
import type { ModuleSpec } from "../../finders/spec.js";
import type { Lookup, ModuleRecord, PathEntry } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import type { Diagnostic } from "../diagnostic.js";
import type { Examination } from "./examination.js";
import type { Trial } from "./trials.js";

export function latentShadows(examination: Examination, trials: readonly Trial[]): [Diagnostic, Trial][] {
  const seen = new Set<string>();
  return trials.flatMap((trial) =>
    leadingEntries(trial).flatMap((entry) => {
      if (seen.has(entry.path)) return [];
      seen.add(entry.path);
      return shadowsIn(examination, entry, trial).map((diagnostic): [Diagnostic, Trial] => [diagnostic, trial]);
    }),
  );
}

/** The folders that the launch itself puts before the standard library. Those that we added only stand for an install. */
function leadingEntries({ subject, run }: Trial): PathEntry[] {
  if (subject.kind === "helper" || subject.kind === "entry-point") return [];
  const stdlibAt = run.finalSysPath.findIndex(({ origin }) => origin.kind === "stdlib");
  return run.finalSysPath
    .slice(0, Math.max(stdlibAt, 0))
    .filter(({ origin }) => ["script-folder", "working-folder", "tool"].includes(origin.kind));
}

function shadowsIn(examination: Examination, entry: PathEntry, { subject, run }: Trial): Diagnostic[] {
  const { world, project } = examination;
  // A module inside a package has its dotted name.
  if (world.fs.list(entry.path)?.has("__init__.py")) return [];
  const searchPath = run.finalSysPath.map(({ path }) => path);
  const elsewhere = searchPath.filter((path) => world.ownerOf(path) !== "project");
  return world.finder.listModules([entry.path]).flatMap((name) => {
    if (!world.finder.findSpec(name, elsewhere)?.file || isOutOfReach(world, name) || project.declaresPackage(name))
      return [];
    const spec = world.finder.findSpec(name, searchPath);
    if (!spec?.file || spec.entry !== entry.path) return [];
    const lookup: Lookup = {
      name,
      site: null,
      parent: null,
      searchPath,
      answer: { by: "path", module: asLoaded(spec) },
    };
    const note = `${whoAdds(examination, entry, subject.file)}, so any \`import ${name}\` would get it, even one inside a library`;
    return examination
      .diagnose({ ...run, loaded: [], outcome: { status: "ok" }, events: [{ kind: "lookup", lookup }] }, subject)
      .map((diagnostic) => ({ ...diagnostic, notes: [note, ...diagnostic.notes] }));
  });
}

/** No file can hide what Python finds without searching sys.path. */
function isOutOfReach({ interpreter }: World, name: string): boolean {
  const { builtinModules, frozenModules, startupModules } = interpreter;
  return builtinModules.has(name) || frozenModules.has(name) || startupModules.some((module) => module.name === name);
}

function whoAdds(examination: Examination, { path, origin }: PathEntry, file: string): string {
  if (origin.kind === "script-folder") return `running ${examination.show(file)} puts its folder first on sys.path`;
  if (origin.kind === "tool") return `pytest puts ${examination.show(path)} first on sys.path`;
  return "`python -m` and `python -c` put the working folder first on sys.path";
}

function asLoaded(spec: ModuleSpec): ModuleRecord {
  const { name, kind, file, searchPath } = spec;
  const history = {
    importedAt: null,
    loadedByExtension: null,
    loadedAtStartup: false,
    isCertain: false,
    state: "loaded",
  } as const;
  return { name, kind, file, searchPath, spec, owner: "project", ...history, names: () => [] };
}
