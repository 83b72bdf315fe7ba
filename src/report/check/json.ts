import { diagnosticToJson } from "../diagnostic.js";
import { renderJson } from "../json.js";
import { type CheckReport, countBySeverity } from "./check-report.js";

export function renderCheckJson(report: CheckReport): string {
  const { interpreter, diagnostics, cwd, files, baseline } = report;
  const { error, warning, info } = countBySeverity(report);
  return renderJson({
    schemaVersion: 1,
    python: { version: interpreter.version.join("."), executable: interpreter.executable },
    diagnostics: diagnostics.map((diagnostic) => diagnosticToJson(diagnostic, cwd)),
    summary: { files, errors: error, warnings: warning, infos: info, baseline },
  });
}
