import type { Diagnostic, Fix, Severity } from "../rules/diagnostic.js";
import { shellCommand, shellQuote } from "../rules/shell.js";
import { displayPath } from "../rules/wording.js";
import { layOutExcerpt } from "./excerpt.js";
import { escapeForTerminal, type Style } from "./terminal.js";

export interface TextOptions {
  /** Paths are shown relative to this folder. */
  readonly cwd: string;
  readonly style: Style;
  /** `sys.platform`, which decides how commands are quoted. */
  readonly platform?: string;
}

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

/** Each footnote is a list of finished lines. */
export function renderFootnotes(diagnostic: Diagnostic, options: TextOptions): string[][] {
  const { notes, help, fixes, launch, launchFolder } = diagnostic;
  const { style, platform } = options;
  const labelled = (label: string, text: string): string[] => [`${label} ${escapeForTerminal(text)}`];
  const result = notes.map((note) => labelled(style.bold("note:"), note));
  if (diagnostic.exception) result.unshift(exceptionLines(diagnostic.exception, diagnostic.severity));
  if (launch) {
    const move = launchFolder ? `cd ${shellQuote(displayPath(launchFolder, options.cwd), platform)} && ` : "";
    result.push(labelled(style.bold("to reproduce:"), move + shellCommand(["python", ...launch], platform)));
  }
  if (help) result.push(labelled(style.green.bold("help:"), help));
  return [...result, ...fixes.map((fix) => fixLines(fix, style))];
}

function exceptionLines({ type, message }: NonNullable<Diagnostic["exception"]>, severity: Severity): string[] {
  const verbs = type ? ["raises", "would raise"] : ["stops with:", "would stop with:"];
  const words = [type, message.trim()].filter(Boolean).join(": ");
  return `Python ${verbs[severity === "error" ? 0 : 1]} ${words}`.split("\n").map(escapeForTerminal);
}

function fixLines({ description, applicability, verified, command, notes = [] }: Fix, style: Style): string[] {
  const traits = [verified ? "verified" : "not verified", ...(applicability === "unsafe" ? ["unsafe"] : [])];
  const headline = `${style.green.bold(`fix (${traits.join(", ")}):`)} ${escapeForTerminal(description)}`;
  const details = command && !description.includes(command) ? [command, ...notes] : notes;
  return [headline, ...details.map((detail) => `  ${escapeForTerminal(detail)}`)];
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
