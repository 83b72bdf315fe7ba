import type { Diagnostic } from "../../rules/diagnostic.js";
import { counted, displayPath, listed } from "../../rules/wording.js";
import { renderDiagnostic, severityStyle } from "../diagnostic.js";
import { escapeForTerminal, type Style } from "../terminal.js";
import { type CheckReport, countBySeverity } from "./check-report.js";

export function renderText(report: CheckReport, style: Style): string {
  const options = { cwd: report.cwd, style, platform: report.interpreter.platform };
  const blocks = report.diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, options));
  const rule = report.diagnostics.find(({ severity }) => severity !== "info")?.rule;
  const hint = rule ? `${style.dim(`Each rule has a page: pyimport rule ${rule}`)}\n` : "";
  return [...blocks, renderSummary(report, style) + hint].join("\n");
}

/** One line a finding, in the form that editors and terminals turn into a link. */
export function renderConcise(report: CheckReport, style: Style): string {
  const line = ({ file, line, column, severity, rule, message }: Diagnostic): string => {
    const place = `${escapeForTerminal(displayPath(file, report.cwd))}:${line}:${column}`;
    return `${place}: ${severityStyle(severity, style)(`${severity}[${rule}]`)} ${escapeForTerminal(message)}\n`;
  };
  return report.diagnostics.map(line).join("") + renderSummary(report, style);
}

function renderSummary(report: CheckReport, style: Style): string {
  const { interpreter, files, baseline, strict } = report;
  const { error, warning, info } = countBySeverity(report);
  const counts = [
    error > 0 && severityStyle("error", style)(counted(error, "error")),
    warning > 0 && severityStyle("warning", style)(counted(warning, "warning")),
    info > 0 && counted(info, "note"),
  ].filter((count) => count !== false);
  const found = counts.length ? listed(counts) : style.green(baseline?.known ? "no new problems" : "no problems");
  const python = `CPython ${interpreter.version.join(".")} (${escapeForTerminal(interpreter.label)})`;
  const lines = [`Checked ${counted(files, "file")} with ${python}: ${found}.`];
  if (strict && warning > 0 && error === 0) lines.push("In strict mode, warnings fail the check.");
  if (baseline?.known) lines.push(`Not shown: ${counted(baseline.known, "finding")} that the baseline holds.`);
  if (baseline?.stale) {
    const entries = counted(baseline.stale, "entry", "entries");
    lines.push(`No longer needed: ${entries} of the baseline. Run with --update-baseline to tidy it.`);
  }
  return `${lines.join("\n")}\n`;
}
