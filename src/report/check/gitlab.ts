/** GitLab's Code Quality report. */
import type { Severity } from "../../rules/diagnostic.js";
import { renderJson } from "../json.js";
import { fingerprints, repositoryPath } from "./annotation.js";
import type { CheckReport } from "./check-report.js";

const SEVERITIES: Readonly<Record<Severity, string>> = { error: "major", warning: "minor", info: "info" };

export function renderGitlab(report: CheckReport): string {
  const prints = fingerprints(report);
  return renderJson(
    report.diagnostics.map(({ rule, severity, message, help, file, line }, index) => ({
      description: help ? `${message}. Help: ${help}` : message,
      check_name: rule,
      fingerprint: prints[index],
      severity: SEVERITIES[severity],
      location: { path: repositoryPath(file, report), lines: { begin: line } },
    })),
  );
}
