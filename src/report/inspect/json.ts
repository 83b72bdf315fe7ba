/** `inspect --format json`. Fields may be added, but never renamed or removed. */
import type { Cause } from "../../graph/inspect/causes.js";
import { bytesOf } from "../../graph/inspect/footprint.js";
import { describeException } from "../../rules/finding.js";
import { displayPath } from "../../rules/wording.js";
import { explanationToJson } from "../explain/json.js";
import { renderJson } from "../json.js";
import type { InspectReport } from "./inspect-report.js";

export function renderInspectJson({ inspection, explanation, lines }: InspectReport): string {
  const { name, run, modules, shares, onDisk, submodules, star } = inspection;
  const { cwd } = run.launch;
  const show = (file: string | null): string | null => file && displayPath(file, cwd);
  const loadedBy = (cause: Cause | null): unknown => {
    if (cause?.kind === "line") return { file: show(cause.file), line: cause.line };
    return cause?.kind === "extension" ? { file: show(cause.file), line: null } : null;
  };
  const explained = explanationToJson(explanation);
  return renderJson({
    schemaVersion: 1,
    python: explained.python,
    module: name,
    outcome: explained.outcome,
    diagnostics: explained.diagnostics,
    bytes: bytesOf(shares),
    onDisk: onDisk ?? null,
    distributions: shares.map(({ supplier, version, modules, bytes, cause }) => ({
      name: supplier,
      version: version ?? null,
      modules,
      bytes,
      loadedBy: loadedBy(cause),
    })),
    modules: modules.map(({ name, record, bytes, supplier, cause }) => ({
      name,
      kind: record.kind,
      file: show(record.file),
      bytes,
      distribution: supplier,
      startup: cause.kind === "startup",
      certain: record.isCertain,
      loadedBy: loadedBy(cause),
    })),
    submodules: submodules.map(({ name, state, cause, aliasOf, isCertain, isHidden, isPublic }) => ({
      name,
      state,
      certain: isCertain,
      public: isPublic,
      hidden: isHidden,
      aliasOf,
      loadedBy: loadedBy(cause),
    })),
    star: { names: star.names, complete: star.isComplete },
    importAll: lines?.map(({ name, code, failure }) => ({ name, code, raises: failure && describeException(failure) })),
  });
}
