/** One lookup as the steps that the import system takes. */
import { relative, sep } from "node:path";
import { lastName, parentName } from "../../finders/dotted-names.js";
import type { Candidate, EntryStep } from "../../finders/spec.js";
import type { Explanation } from "../../rules/explanation.js";
import type { EventOf } from "../../rules/inquiry.js";
import type { TracedLookup } from "../../rules/trace.js";
import { displayPath, listed } from "../../rules/wording.js";
import type { Lookup, ModuleRecord } from "../../simulator/run.js";
import { briefPath, briefSite } from "./places.js";

export interface Step {
  readonly place: string;
  readonly result: string;
  /** `aside`: Python does not take this step. */
  readonly tone: "miss" | "found" | "failure" | "aside";
}

export function stepsOf(traced: TracedLookup, explanation: Explanation): Step[] {
  const { name, answer } = traced.lookup;
  const first = (result: string, tone: Step["tone"]): Step => ({ place: "sys.modules", result, tone });
  const notLoaded = first("not loaded yet", "miss");
  const answeredBy = (place: string, result: string): Step[] => [
    notLoaded,
    { place, result, tone: "found" },
    ...unsearched(traced, explanation),
  ];
  switch (answer.by) {
    case "sys.modules":
      return [
        first(`found: ${describeLoaded(answer.module, traced.lookup, explanation)}`, "found"),
        ...unsearched(traced, explanation),
      ];
    case "builtin":
      return answeredBy("built-in", `found: ${name} is compiled into the interpreter`);
    case "frozen":
      return answeredBy("frozen", `found: ${name} is frozen into the interpreter`);
    case "hook":
      return answeredBy(
        "sys.meta_path",
        `found by an import hook${answer.module.file ? `: ${displayPath(answer.module.file, explanation.run.launch.cwd)}` : ""}`,
      );
    case "assumption":
      return [
        notLoaded,
        ...searched(traced, explanation),
        { place: "assumption", result: "not found, and taken to be there", tone: "found" },
      ];
    case "path":
      return [notLoaded, ...searched(traced, explanation)];
    case "nobody":
      if (answer.reason === "blocked") return [first("holds None, which forbids the import", "failure")];
      if (answer.reason === "plain-parent") {
        return [
          {
            place: `${parentName(name)}.__path__`,
            result: `absent: ${parentName(name)} is a plain module`,
            tone: "failure",
          },
        ];
      }
      return [notLoaded, ...searched(traced, explanation), notFound(traced.lookup, explanation)];
  }
}

function notFound(lookup: Lookup, explanation: Explanation): Step {
  const caught = explanation.run.events.find(
    (event): event is EventOf<"swallowed"> =>
      event.kind === "swallowed" && "lookup" in event.failure.cause && event.failure.cause.lookup === lookup,
  );
  return caught
    ? { place: "", result: `not found; ${briefSite(caught.handler, explanation)} catches the error`, tone: "aside" }
    : { place: "", result: "not found", tone: "failure" };
}

function describeLoaded(module: ModuleRecord, { site }: Lookup, explanation: Explanation): string {
  const { cwd } = explanation.run.launch;
  const location = module.file ?? module.searchPath?.[0];
  const what =
    module.owner === "stdlib"
      ? `the standard library's ${module.name}`
      : location
        ? displayPath(location, cwd)
        : module.name;
  for (let importer = site?.module; importer; importer = importer.importedAt?.module) {
    if (importer === module) return `${what}, which is still loading`;
  }
  if (module.loadedAtStartup) return `${what}, loaded while Python starts`;
  return module.importedAt ? `${what}, loaded by ${briefSite(module.importedAt, explanation)}` : what;
}

function searched({ lookup, entries }: TracedLookup, explanation: Explanation): Step[] {
  const { name, parent, answer } = lookup;
  const winner = answer.by === "path" ? answer.module : undefined;
  const wonAt = winner?.kind === "namespace" ? -1 : entries.findIndex(({ entry }) => entry === winner?.spec?.entry);
  const steps = entries.flatMap((step, index): Step[] => {
    // A folder may be listed twice, and says nothing new the second time.
    if (entries.findIndex(({ entry }) => entry === step.entry) < index) return [];
    const place = parent ? `${parentName(name)}.__path__` : entryLabel(step.entry, explanation, "sys.path");
    // An entry of sys.path goes by its number, and any other folder by its path.
    const folder = place.endsWith("]") ? "" : briefPath(step.entry, parent?.owner ?? "library", explanation) + sep;
    const [best, ...rest] = step.candidates.map((candidate) => folder + showCandidate(candidate, step));
    if (wonAt >= 0 && index > wonAt)
      return best ? [{ place, result: `${best} loses: the search has stopped`, tone: "aside" }] : [];
    if (index === wonAt)
      return [
        {
          place,
          result: `found: ${best}${rest.length > 0 ? `, which beats ${listed(rest)}` : ""}`,
          tone: "found",
        },
      ];
    if (!best)
      return [
        {
          place,
          result: step.exists
            ? `no ${folder}${lastName(name)}${sep} or ${folder}${lastName(name)}.py`
            : `${folder || "the entry"} does not exist`,
          tone: "miss",
        },
      ];
    if (winner?.kind === "namespace")
      return [{ place, result: `found: ${best}, a namespace package (no __init__.py)`, tone: "found" }];
    return [{ place, result: `${best} has no __init__.py, so the search goes on`, tone: "miss" }];
  });
  return parent ? steps : [{ place: "built-in", result: "neither built in nor frozen", tone: "miss" }, ...steps];
}

/** The files that would have answered, had the search path been reached. */
function unsearched({ lookup, entries }: TracedLookup, explanation: Explanation): Step[] {
  const module = "module" in lookup.answer ? lookup.answer.module : undefined;
  const isOther = ({ path, kind }: Candidate): boolean =>
    path !== module?.file && (kind !== "portion" || !module?.searchPath?.includes(path));
  const holdings = entries.flatMap((step) =>
    step.candidates
      .filter(isOther)
      .map((candidate) => `${entryLabel(step.entry, explanation, "")} holds ${showCandidate(candidate, step)}`),
  );
  const place = lookup.parent ? `${parentName(lookup.name)}.__path__` : "sys.path";
  return holdings.length > 0 ? [{ place, result: `never searched, though ${listed(holdings, 3)}`, tone: "aside" }] : [];
}

function entryLabel(entry: string, { sysPath, run }: Explanation, prefix: string): string {
  const index = sysPath.findIndex(({ path }) => path === entry);
  return index >= 0 ? `${prefix}[${index}]` : prefix || displayPath(entry, run.launch.cwd);
}

function showCandidate({ kind, path }: Candidate, { entry }: EntryStep): string {
  return relative(entry, path) + (kind === "portion" ? sep : "");
}
