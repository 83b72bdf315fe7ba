import type { Cycle, GraphModule, Origin } from "../../graph/model.js";
import { remember } from "../../host/remember.js";
import type { Diagnostic } from "../../rules/diagnostic.js";
import { shellCommand } from "../../rules/shell.js";
import { counted, displayPath } from "../../rules/wording.js";
import { renderFootnotes } from "../diagnostic.js";
import { escapeForTerminal as visible, PLAIN } from "../terminal.js";
import type { GraphReport } from "./graph-report.js";
import type { PageCycle, PageData, PageDiagnostic, PageModule } from "./page/data.js";
import { describeCut, describeEntries, describePlace, describeReservation, headlineOf } from "./wording.js";

const GROUPS: Readonly<Record<Exclude<Origin, "project">, string>> = {
  "third-party": "third party",
  missing: "not found",
  stdlib: "standard library",
};

export function pageDataOf(report: GraphReport, title: string, diagnostics: readonly Diagnostic[]): PageData {
  const { graph, interpreter, cwd } = report;
  const numbers = new Map(
    graph.modules.flatMap((node, index) => [node, ...(node.members ?? [])].map((one) => [one, index] as const)),
  );
  const byFile = new Map<string | null, PageDiagnostic[]>();
  for (const one of diagnostics) remember(byFile, one.file, () => []).push(pageDiagnostic(one, report));

  const pageModule = (module: GraphModule): PageModule => ({
    name: visible(module.name),
    path: [...(module.origin === "project" ? module.home : [GROUPS[module.origin]]), ...module.parts].map(visible),
    isOutside: module.origin !== "project",
    description: visible(describeModule(module, cwd)),
    diagnostics: (module.members ?? [module]).flatMap(({ file }) => byFile.get(file) ?? []),
  });
  return {
    title: visible(title),
    python: `CPython ${interpreter.version.join(".")}`,
    modules: graph.modules.map(pageModule),
    imports: graph.imports.map((one) => [
      numbers.get(one.from) ?? 0,
      numbers.get(one.to) ?? 0,
      one.kind,
      one.from.members ? visible(describePlace(one, cwd)) : `line ${one.line}`,
    ]),
    cycles: graph.cycles.map((cycle) => pageCycle(cycle, numbers, report)),
  };
}

function describeModule({ members, origin, file }: GraphModule, cwd: string): string {
  if (members) return `a folded package of ${counted(members.length, "module")}`;
  if (origin !== "project") return GROUPS[origin];
  return file === null ? "a namespace package" : displayPath(file, cwd);
}

function pageDiagnostic(diagnostic: Diagnostic, { cwd, interpreter }: GraphReport): PageDiagnostic {
  const { severity, rule, message, excerpt } = diagnostic;
  return {
    severity,
    rule,
    message: visible(message),
    place: visible(describePlace(diagnostic, cwd)),
    code: visible(excerpt?.text.trim() ?? ""),
    notes: renderFootnotes(diagnostic, { cwd, style: PLAIN, platform: interpreter.platform }).map((lines) =>
      lines.join(" "),
    ),
  };
}

function pageCycle(
  cycle: Cycle,
  numbers: ReadonlyMap<GraphModule, number>,
  { cwd, interpreter }: GraphReport,
): PageCycle {
  return {
    verdict: cycle.verdict,
    headline: headlineOf(cycle),
    modules: [...new Set(cycle.modules.flatMap((module) => numbers.get(module) ?? []))],
    crashes: cycle.crashes.map((crash) => ({
      entries: visible(describeEntries(crash)),
      steps: crash.steps.map((step) => ({
        module: numbers.get(step.module) ?? null,
        place: visible(describePlace(step, cwd)),
        text: visible(step.code),
      })),
      exception: visible(`${crash.exception.type}: ${crash.exception.message}`),
      command: visible(shellCommand(["python", ...crash.launch], interpreter.platform)),
    })),
    reservations: cycle.reservations.map((one) => visible(describeReservation(one, cwd))),
    cuts: cycle.cuts.map((cut) => ({
      module: numbers.get(cut.import.from) ?? null,
      place: visible(describePlace(cut.import, cwd)),
      text: visible(`→ ${cut.import.to.name}; ${describeCut(cut)}`),
    })),
  };
}
