/** `graph` for people: the size of the graph, its busiest modules or all its imports, and last the cycles. */
import {
  type Crash,
  type Cycle,
  type Graph,
  type GraphImport,
  type GraphModule,
  IMPORT_KINDS,
  type Verdict,
} from "../../graph/model.js";
import { remember } from "../../host/remember.js";
import { shellCommand } from "../../rules/shell.js";
import { counted, listed } from "../../rules/wording.js";
import { alignColumns, type Cell, joinParagraphs } from "../layout.js";
import { escapeForTerminal, type Style } from "../terminal.js";
import type { GraphReport } from "./graph-report.js";
import { labelOf } from "./look.js";
import { describeCut, describeEntries, describePlace, describeReservation, headlineOf } from "./wording.js";

/** Up to so many imports are listed one by one: unasked, and where the user has narrowed the graph. */
const MOST_IMPORTS = { whole: 40, narrowed: 400 };
const MOST = { ranked: 8, members: 8, steps: 12, cuts: 8, harmlessCuts: 3, reservations: 3, harmlessCycles: 10 };

export function renderGraphText(report: GraphReport, style: Style): string {
  const { graph } = report;
  const harmless = graph.cycles.filter(({ verdict }) => verdict === "harmless");
  const hidden = new Set(harmless.slice(MOST.harmlessCycles));
  const paragraphs = [
    renderHeading(report, style),
    ...renderImports(report, style),
    hidden.size > 0
      ? [style.dim(`Not shown: ${counted(hidden.size, "more harmless cycle")}; --format json lists them all.`)]
      : [],
    ...graph.cycles
      .filter((cycle) => !hidden.has(cycle))
      .reverse()
      .map((cycle) => renderCycle(cycle, report, style)),
    [renderSummary(graph, style)],
  ];
  return joinParagraphs(paragraphs);
}

function renderHeading({ graph: { modules, imports }, interpreter }: GraphReport, style: Style): string[] {
  const kinds = IMPORT_KINDS.map((kind) => [imports.filter((one) => one.kind === kind).length, kind] as const)
    .filter(([count]) => count > 0)
    .map(([count, kind]) => `${count} ${kind}`);
  const size = `${counted(modules.length, "module")}, ${counted(imports.length, "import")}`;
  const python = `CPython ${interpreter.version.join(".")} (${escapeForTerminal(interpreter.label)})`;
  return [`${style.bold(size)}${kinds.length > 0 ? ` (${kinds.join(", ")})` : ""} · ${python}`];
}

function renderImports({ graph, isNarrowed }: GraphReport, style: Style): string[][] {
  const outgoing = pairsOf(graph.imports, "from", "to");
  const pairs = [...outgoing.values()].reduce((sum, { size }) => sum + size, 0);
  if (pairs <= MOST_IMPORTS[isNarrowed ? "narrowed" : "whole"]) return [listImports(outgoing, style)];
  return [
    [style.bold("Most imported"), ...rank(pairsOf(graph.imports, "to", "from"), "imported by")],
    [style.bold("Importing most"), ...rank(outgoing, "imports")],
    [style.dim("To see the imports themselves, add --focus MODULE --depth 1, --fold 2 or --format html.")],
  ];
}

type Pairs = Map<GraphModule, Map<GraphModule, GraphImport[]>>;

function pairsOf(imports: readonly GraphImport[], near: "from" | "to", far: "from" | "to"): Pairs {
  const pairs: Pairs = new Map();
  for (const one of imports) {
    const partners = remember(pairs, one[near], () => new Map<GraphModule, GraphImport[]>());
    remember(partners, one[far], () => []).push(one);
  }
  return pairs;
}

function listImports(outgoing: Pairs, style: Style): string[] {
  const rows = [...outgoing].flatMap(([from, targets]) =>
    [...targets].map(([to, imports], index): Cell[] => {
      const lines = [...new Set(imports.map(({ line }) => String(line)))];
      const where = from.members
        ? counted(imports.length, "import")
        : `${lines.length > 1 ? "lines" : "line"} ${listed(lines, 4)}`;
      const kind = IMPORT_KINDS.find((one) => imports.some((found) => found.kind === one));
      return [
        index === 0 ? labelOf(from) : "",
        `→ ${labelOf(to)}`,
        [kind === "eager" ? where : `${where}, ${kind}`, style.dim],
      ];
    }),
  );
  return alignColumns(rows);
}

function rank(pairs: Pairs, verb: string): string[] {
  const busiest = [...pairs].sort(([, a], [, b]) => b.size - a.size).slice(0, MOST.ranked);
  return alignColumns(busiest.map(([module, { size }]) => [module.name, `${verb} ${counted(size, "module")}`]));
}

function paint(verdict: Verdict, style: Style): Style {
  return { crashes: style.red, fragile: style.yellow, unknown: style.yellow, harmless: style.green }[verdict].bold;
}

function renderCycle(cycle: Cycle, report: GraphReport, style: Style): string[] {
  const { verdict, modules, crashes, reservations } = cycle;
  const names = modules.map(({ name }) => name);
  return [
    `${paint(verdict, style)(verdict)}${style.bold(`: ${headlineOf(cycle)}`)}`,
    `  ${escapeForTerminal(listed(names, MOST.members))}`,
    ...crashes.flatMap((crash) => ["", ...renderCrash(crash, report, style)]),
    ...(crashes.length > 0 ? [""] : []),
    ...reservations
      .slice(0, MOST.reservations)
      .map((one) => `  ${escapeForTerminal(describeReservation(one, report.cwd))}`),
    ...renderCuts(cycle, report, style),
  ];
}

function renderCrash(crash: Crash, { cwd, interpreter }: GraphReport, style: Style): string[] {
  const { steps, exception, launch } = crash;
  const rows = steps.map((step): Cell[] => [[describePlace(step, cwd), style.blue], step.code]);
  if (rows.length > MOST.steps)
    rows.splice(MOST.steps / 2, rows.length - MOST.steps, [`… ${rows.length - MOST.steps} more`]);
  return [
    `${escapeForTerminal(describeEntries(crash))}:`,
    ...alignColumns(rows),
    `  ${style.red(escapeForTerminal(`${exception.type}: ${exception.message}`))}`,
    `  ${style.bold("to reproduce:")} ${escapeForTerminal(shellCommand(["python", ...launch], interpreter.platform))}`,
  ].map((line) => `  ${line}`);
}

/** A harmless cycle needs no advice, unless it is a tangle. */
function renderCuts({ cuts, verdict, modules }: Cycle, { cwd }: GraphReport, style: Style): string[] {
  if (cuts.length === 0 || (verdict === "harmless" && modules.length < 3)) return [];
  const most = verdict === "harmless" ? MOST.harmlessCuts : MOST.cuts;
  const rows = cuts
    .slice(0, most)
    .map((cut): Cell[] => [
      [describePlace(cut.import, cwd), style.blue],
      `→ ${cut.import.to.name}`,
      [describeCut(cut), style.dim],
    ]);
  const more = cuts.length > most ? [style.dim(`  and ${cuts.length - most} more; --format json lists them all`)] : [];
  return [`To untangle it, cut ${counted(cuts.length, "import")}:`, ...alignColumns(rows), ...more].map(
    (line) => `  ${line}`,
  );
}

function renderSummary({ cycles }: Graph, style: Style): string {
  if (cycles.length === 0) return style.green("No import cycles.");
  const verdicts = [...new Set(cycles.map(({ verdict }) => verdict))].map((verdict) => {
    const count = cycles.filter((cycle) => cycle.verdict === verdict).length;
    return paint(verdict, style)(`${count} ${verdict === "crashes" && count > 1 ? "crash" : verdict}`);
  });
  const cure = cycles[0]?.verdict === "crashes" ? " `pyimport check` suggests a cure for each crash." : "";
  return `${counted(cycles.length, "cycle")}: ${verdicts.join(", ")}.${cure}`;
}
