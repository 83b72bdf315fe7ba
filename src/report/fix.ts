/** `pyimport fix`: the patch, what each change is for, and what is left. `git apply` takes the text as it is. */
import type { FixPlan, PlannedFix } from "../fixes/plan.js";
import type { Interpreter } from "../host/interpreter.js";
import type { Fix } from "../rules/diagnostic.js";
import { counted, displayPath, listed } from "../rules/wording.js";
import { diagnosticToJson, renderDiagnostic } from "./diagnostic.js";
import { escapeForTerminal, type Style } from "./terminal.js";

export interface FixReport {
  readonly interpreter: Interpreter;
  readonly cwd: string;
  readonly plan: FixPlan;
  readonly isWritten: boolean;
  readonly scope: "launch" | "project";
}

const NOTHING_TO_FIX: Readonly<Record<FixReport["scope"], string>> = {
  launch: "Nothing to fix for this launch. Without one, `pyimport fix` looks at the whole project.",
  project: "Nothing to fix.",
};

export function renderFixReport(report: FixReport, style: Style): string {
  const { interpreter, cwd, plan } = report;
  const options = { cwd, style, platform: interpreter.platform };
  const paragraphs = [
    renderDiff(plan.diff, style),
    plan.planned.map((planned) => renderPlanned(planned, cwd, style)).join(""),
    ...plan.left
      .filter(({ severity }) => severity !== "info")
      .flatMap((left) => [renderDiagnostic(left, options), ...left.fixes.map((fix) => renderWithheld(fix, style))]),
    `${summarize(report).join("\n")}\n`,
  ];
  return paragraphs.filter(Boolean).join("\n");
}

/** Fields may be added, but never renamed or removed. */
export function fixReportToJson({ interpreter, cwd, plan, isWritten }: FixReport): Record<string, unknown> {
  return {
    schemaVersion: 1,
    python: { version: interpreter.version.join("."), executable: interpreter.executable },
    written: isWritten,
    diff: plan.diff,
    fixed: plan.planned.map(({ diagnostic, fix }) => diagnosticToJson({ ...diagnostic, fixes: [fix] }, cwd)),
    diagnostics: plan.left.map((diagnostic) => diagnosticToJson(diagnostic, cwd)),
  };
}

function renderDiff(diff: string, style: Style): string {
  let isInHunk = false;
  return diff.replace(/([^\n]*?)(\r?\n)/g, (_, line: string, end: string) => {
    isInHunk = line.startsWith("@@") || (isInHunk && !line.startsWith("diff "));
    const paint = isInHunk ? { "@": style.cyan, "+": style.green, "-": style.red }[line.charAt(0)] : style.bold;
    // Tabs, form feeds and line ends are part of the patch, and harm no terminal.
    const text = line.replace(/[^\t\f]+/g, escapeForTerminal);
    return (paint ? paint(text) : text) + end;
  });
}

/** Indented, so that it is no part of the patch. */
function renderWithheld({ diff = "" }: Fix, style: Style): string {
  return renderDiff(diff, style).replace(/[^\n]*\n/g, "    $&");
}

function renderPlanned({ diagnostic, fix }: PlannedFix, cwd: string, style: Style): string {
  const { file, line, severity, rule, message } = diagnostic;
  const label = style.green.bold(`fix (verified${fix.applicability === "unsafe" ? ", unsafe" : ""}):`);
  const details = [`for ${severity}[${rule}] at ${displayPath(file, cwd)}:${line}: ${message}`, ...(fix.notes ?? [])];
  const lines = [
    `${label} ${escapeForTerminal(fix.description)}`,
    ...details.map((text) => `  ${escapeForTerminal(text)}`),
  ];
  return `${lines.join("\n")}\n`;
}

function summarize({ plan: { planned, left }, isWritten, scope }: FixReport): string[] {
  const fixes = counted(planned.length, "fix", "fixes");
  const remains = (["error", "warning"] as const).flatMap((wanted) => {
    const count = left.filter(({ severity }) => severity === wanted).length;
    return count > 0 ? [counted(count, wanted)] : [];
  });
  const having = (wanted: string): number =>
    left.filter((diagnostic) => diagnostic.fixes.some(({ applicability }) => applicability === wanted)).length;
  const rest = remains.length > 0 ? `Left: ${listed(remains)}.` : "No import fails any more.";
  const lines = [];
  if (planned.length === 0) lines.push(remains.length > 0 ? `Nothing was changed. ${rest}` : NOTHING_TO_FIX[scope]);
  else if (isWritten) lines.push(`Applied ${fixes}. ${rest}`);
  else lines.push(`Nothing was changed: add --write to apply ${fixes}.${remains.length > 0 ? ` ${rest}` : ""}`);
  if (having("unsafe") > 0) {
    lines.push(
      `Read ${having("unsafe") > 1 ? "the unsafe fixes" : "the unsafe fix"} above; to apply ${having("unsafe") > 1 ? "them" : "it"}, add --write --unsafe-fixes.`,
    );
  }
  if (having("command") > 0) lines.push("A command that is shown above is yours to run: pyimport runs none.");
  return lines;
}
