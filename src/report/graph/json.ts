/** `graph --format json`. Fields may be added, but never renamed or removed. */
import type { Cycle, GraphImport, GraphModule, Place } from "../../graph/model.js";
import { memoize } from "../../host/remember.js";
import { displayPath } from "../../rules/wording.js";
import { renderJson } from "../json.js";
import type { GraphReport } from "./graph-report.js";

type Json = Record<string, unknown>;

export function renderGraphJson({ graph, interpreter, cwd }: GraphReport): string {
  const show = memoize((file: string) => displayPath(file, cwd));
  const names = (modules: readonly GraphModule[]): string[] => modules.map(({ name }) => name);
  const place = (at: Place | null): Json => ({ file: at && show(at.file), line: at && at.line });
  const importToJson = ({ from, to, line, kind, file }: GraphImport): Json => ({
    from: from.name,
    to: to.name,
    line,
    kind,
    file: show(file),
  });
  const cycleToJson = ({ modules, verdict, crashes, reservations, cuts }: Cycle): Json => ({
    modules: names(modules),
    crashes: verdict === "crashes",
    verdict,
    failures: crashes.map((crash) => ({
      ...place(crash),
      exception: crash.exception,
      entries: names(crash.entries),
      launch: crash.launch,
      steps: crash.steps.map((step) => ({ module: step.module.name, ...place(step) })),
    })),
    reservations: reservations.map(({ kind, entry, place: at, detail }) => ({
      kind,
      entry: entry.name,
      ...place(at),
      detail,
    })),
    cuts: cuts.map((cut) => ({ ...importToJson(cut.import), how: cut.how })),
  });
  return renderJson({
    schemaVersion: 1,
    python: { version: interpreter.version.join("."), executable: interpreter.executable },
    modules: graph.modules.map(({ name, origin, file, members }) => ({
      name,
      origin,
      file: file && show(file),
      members: members && names(members),
    })),
    imports: graph.imports.map(importToJson),
    cycles: graph.cycles.map(cycleToJson),
  });
}
