/** GitHub Actions' workflow commands: `::error file=…,line=…::message`, one a line. */
import type { Diagnostic, Severity } from "../../rules/diagnostic.js";
import { escapeForTerminal } from "../terminal.js";
import { describeInFull, repositoryPath } from "./annotation.js";
import type { CheckReport } from "./check-report.js";

const COMMANDS: Readonly<Record<Severity, string>> = { error: "error", warning: "warning", info: "notice" };

export function renderGithub(report: CheckReport): string {
  return report.diagnostics.map((diagnostic) => `${command(diagnostic, report)}\n`).join("");
}

function command(diagnostic: Diagnostic, report: CheckReport): string {
  const { rule, severity, line, column, excerpt } = diagnostic;
  const file = repositoryPath(diagnostic.file, report);
  const properties = {
    title: `pyimport (${rule})`,
    file,
    line,
    col: column,
    ...(excerpt && { endLine: line, endColumn: column + excerpt.length }),
  };
  const written = Object.entries(properties).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
  // The job's log shows the message alone, so the place is repeated in it.
  const message = `${escapeForTerminal(file)}:${line}:${column}: ${describeInFull(diagnostic, report)}`;
  return `::${COMMANDS[severity]} ${written.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
}

/** The runner decodes only these five. Any other control character is made visible. */
function escapeProperty(value: string): string {
  return escapeForTerminal(value.replace(/[%\r\n:,]/g, encodeURIComponent));
}
