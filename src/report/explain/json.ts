/** `explain --format json`. Fields may be added, but never renamed or removed. */
import type { Explanation } from "../../rules/explanation.js";
import type { TracedEvent, TracedLookup } from "../../rules/trace.js";
import { displayPath } from "../../rules/wording.js";
import { launchWords } from "../../simulator/launch.js";
import type { Doubt, Failure, Outcome, PathEntry, Site } from "../../simulator/run.js";
import { diagnosticToJson } from "../diagnostic.js";
import { describeOrigin } from "./sys-path.js";

type Json = Record<string, unknown>;

export function explanationToJson({ interpreter, run, diagnostics, trace }: Explanation): Json {
  const { cwd } = run.launch;
  const entryToJson = ({ path, origin }: PathEntry): Json => ({
    path,
    origin: describeOrigin(origin, cwd),
    kind: origin.kind,
  });
  return {
    schemaVersion: 1,
    python: { version: interpreter.version.join("."), executable: interpreter.executable },
    launch: launchWords(run.launch),
    sysPath: run.sysPath.map(entryToJson),
    finalSysPath: run.finalSysPath.map(entryToJson),
    outcome: outcomeToJson(run.outcome, cwd),
    modules: [...run.modules].map(([name, { kind, file, isCertain }]) => ({ name, kind, file, certain: isCertain })),
    diagnostics: diagnostics.map((diagnostic) => diagnosticToJson(diagnostic, cwd)),
    trace: trace.map((event) => ({ kind: event.kind, ...eventFields(event, cwd) })),
  };
}

function outcomeToJson(outcome: Outcome, cwd: string): Json {
  if (outcome.status === "ok") return { status: "ok" };
  if (outcome.status === "error") return { status: "error", exception: failureToJson(outcome.failure, cwd) };
  const { doubt, failure } = outcome;
  return { status: "unknown", reason: doubtToJson(doubt, cwd), otherwise: failure && failureToJson(failure, cwd) };
}

function failureToJson({ type, message, frames, context }: Failure, cwd: string): Json {
  const places = frames.map((frame) => siteToJson(frame, cwd));
  return { type, message, frames: places, ...(context && { context: failureToJson(context, cwd) }) };
}

function doubtToJson({ kind, what, site }: Doubt, cwd: string): Json {
  return { kind, what, ...siteToJson(site, cwd) };
}

function siteToJson(site: Site | null, cwd: string): Json {
  return { file: site && displayPath(site.file, cwd), line: site && site.source.position(site.start).line };
}

function eventFields(event: TracedEvent, cwd: string): Json {
  switch (event.kind) {
    case "lookup":
      return lookupFields(event, cwd);
    case "swallowed":
      return { ...siteToJson(event.handler, cwd), exception: failureToJson(event.failure, cwd) };
    case "possible-failure":
      return {
        ...siteToJson(event.failure.site, cwd),
        where: event.where,
        exception: failureToJson(event.failure, cwd),
      };
    case "startup-complaint":
      return { file: event.file, exception: failureToJson(event.failure, cwd) };
    case "dead-pth-entry":
      return { file: event.file, path: event.path };
    case "path-edit":
      return { ...siteToJson(event.site, cwd), path: event.path, ignored: event.ignored };
    case "submodule-rebinds":
    case "submodule-borrowed":
      return { ...siteToJson(event.site, cwd), name: event.submodule.name };
    case "star-from-half-loaded":
      return { ...siteToJson(event.site, cwd), name: event.module.name };
    case "doubt":
      return { reason: doubtToJson(event.doubt, cwd), otherwise: event.failure && failureToJson(event.failure, cwd) };
  }
}

function lookupFields({ lookup: { name, site, answer }, entries }: TracedLookup, cwd: string): Json {
  const result =
    answer.by === "nobody"
      ? { reason: answer.reason }
      : { module: { kind: answer.module.kind, file: answer.module.file } };
  return {
    ...siteToJson(site, cwd),
    name,
    answeredBy: answer.by,
    ...result,
    entries: entries.map(({ entry, exists, candidates }) => ({ path: entry, exists, candidates })),
  };
}
