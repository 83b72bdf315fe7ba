import type { Diagnostic, Severity } from "../rules/diagnostic.js";
import { displayPath } from "../rules/wording.js";
import { layOutExcerpt } from "./excerpt.js";
import { renderFootnotes, type TextOptions } from "./footnotes.js";
import { escapeForTerminal, type Style } from "./terminal.js";

export { renderFootnotes, type TextOptions };

export function severityStyle(severity: Severity, style: Style): Style {
  return { error: style.red, warning: style.yellow, info: style.cyan }[severity].bold;
}

/** One diagnostic in the manner of rustc: headline, place, excerpt, notes, help. Ends with a line end. */
export function renderDiagnostic(diagnostic: Diagnostic, options: TextOptions): string {
  const { rule, severity, message, file, line, column, excerpt } = diagnostic;
  const { style } = options;
  const accent = severityStyle(severity, style);
  const margin = " ".repeat(String(line).length);
  const bar = style.blue(`${margin} |`);
  const place = escapeForTerminal(displayPath(file, options.cwd)) + (excerpt || line > 1 ? `:${line}:${column}` : "");
  const lines = [
    `${accent(`${severity}[${rule}]`)}${style.bold(`: ${escapeForTerminal(message)}`)}`,
    `${margin}${style.blue("-->")} ${place}`,
  ];
  if (excerpt) {
    const { text, indent, width } = layOutExcerpt(excerpt.text, column, excerpt.length);
    const marker = `${"^".repeat(width)} ${escapeForTerminal(excerpt.label)}`.trimEnd();
    lines.push(bar, `${style.blue(`${line} |`)} ${text}`, `${bar} ${" ".repeat(indent)}${accent(marker)}`, bar);
  }
  for (const [first = "", ...rest] of renderFootnotes(diagnostic, options)) {
    lines.push(`${margin} ${style.blue("=")} ${first}`, ...rest.map((more) => `${margin}   ${more}`.trimEnd()));
  }
  return `${lines.join("\n")}\n`;
}

export type DiagnosticJson = Omit<Diagnostic, "excerpt" | "remedies" | "causeKey">;

/** The public fields, in a fixed order, with paths as the text report shows them. */
export function diagnosticToJson(diagnostic: Diagnostic, cwd: string): DiagnosticJson {
  const { rule, severity, message, file, line, column, exception, notes, help, fixes, launch, launchFolder } =
    diagnostic;
  return {
    rule,
    severity,
    message,
    file: displayPath(file, cwd),
    line,
    column,
    exception,
    notes,
    help,
    fixes,
    launch,
    launchFolder: launchFolder && displayPath(launchFolder, cwd),
  };
}
