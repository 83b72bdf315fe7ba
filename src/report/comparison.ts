/** `explain --compare`: how each interpreter fares, where they part ways, and the diagnosis of whichever fails. */
import type { Comparison, Parting, Result } from "../rules/compare/parting.js";
import type { Explanation } from "../rules/explanation.js";
import { describeException, quoteLine } from "../rules/finding.js";
import { shellCommand } from "../rules/shell.js";
import { displayPath, listed } from "../rules/wording.js";
import { launchWords } from "../simulator/launch.js";
import type { ModuleRecord } from "../simulator/run.js";
import { renderDiagnostic } from "./diagnostic.js";
import { explanationToJson } from "./explain/json.js";
import { showSite } from "./explain/places.js";
import { renderTrace } from "./explain/trace.js";
import { alignColumns, type Cell, joinParagraphs } from "./layout.js";
import { escapeForTerminal, type Style } from "./terminal.js";

export function renderComparison(comparison: Comparison, style: Style): string {
  const { sides, names, first, decisive, versions } = comparison;
  const [{ run, interpreter }] = sides;
  const options = { cwd: run.launch.cwd, style, platform: interpreter.platform };
  const heading = (text: string): string => style.bold(escapeForTerminal(text));
  const under = (index: number, lines: string[]): string[] =>
    lines.length > 0 ? [heading(`under ${names[index]}`), ...lines] : [];
  const errorsOf = ({ diagnostics }: Explanation): string[] =>
    diagnostics
      .filter(({ severity }) => severity === "error")
      .map((error) => renderDiagnostic(error, options).trimEnd());
  const paragraphs = [
    [
      heading(shellCommand(["python", ...launchWords(run.launch)], interpreter.platform)),
      ...alignColumns(sides.map((side) => outcomeRow(side, style))),
    ],
    ...sides.map((side, index) => under(index, side.focus === undefined ? [] : renderTrace(side, style).flat())),
    versions.length > 0 ? [heading("installed in two versions"), ...alignColumns(versions)] : [],
    first ? renderParting("they part ways", first, comparison, style) : [describeAgreement(comparison)],
    decisive ? renderParting("the outcome is decided", decisive, comparison, style) : [],
    ...(first ? sides.map((side, index) => under(index, errorsOf(side))) : [errorsOf(sides[0])]),
  ];
  return joinParagraphs(paragraphs);
}

/** The first interpreter's report, with the second's under `compare`. Fields may be added, but never renamed or removed. */
export function comparisonToJson({
  sides: [one, other],
  first,
  decisive,
  versions,
}: Comparison): Record<string, unknown> {
  const { cwd } = one.run.launch;
  const resultToJson = (result: Result): Record<string, unknown> => ({
    kind: result.kind,
    ...(result.kind === "found" && { modules: result.modules.map(({ name, kind, file }) => ({ name, kind, file })) }),
    ...("failure" in result && { exception: { type: result.failure.type, message: result.failure.message } }),
  });
  const partingToJson = ({ site, results, reason }: Parting): Record<string, unknown> => ({
    file: site && displayPath(site.file, cwd),
    line: site && site.source.position(site.start).line,
    results: results.map(resultToJson),
    reason,
  });
  const compare = {
    ...explanationToJson(other),
    parting: first ? partingToJson(first) : null,
    decisive: decisive ? partingToJson(decisive) : null,
    versions,
  };
  return { ...explanationToJson(one), compare };
}

function outcomeRow({ interpreter, run: { outcome, launch } }: Explanation, style: Style): Cell[] {
  const verdict: Cell =
    outcome.status === "ok"
      ? ["ok", style.green]
      : outcome.status === "error"
        ? [`fails: ${describeException(outcome.failure)}`, style.red]
        : [`unknown: it depends on ${outcome.doubt.what}`, style.yellow];
  return [
    `CPython ${interpreter.version.join(".")}`,
    [displayPath(interpreter.executable, launch.cwd), style.dim],
    verdict,
  ];
}

function describeAgreement({ sides }: Comparison): string {
  const fails = sides.every(({ run }) => run.outcome.status === "error");
  return fails
    ? "they do not part ways: both fail alike"
    : "they do not part ways: your imports find the same modules under both";
}

function renderParting(
  title: string,
  { site, results, reason }: Parting,
  { sides, names }: Comparison,
  style: Style,
): string[] {
  const { cwd } = sides[0].run.launch;
  const place = site ? `at ${showSite(site, cwd)}  ${quoteLine(site)}` : "before the program's first line";
  const rows = results.map((result, index): Cell[] => [names[index] ?? "", describeResult(result, cwd, style)]);
  return [style.bold(escapeForTerminal(`${title} ${place}`)), ...alignColumns([...rows, ["why", reason]])];
}

function describeResult(result: Result, cwd: string, style: Style): Cell {
  const nameOf = ({ name, owner, file, searchPath }: ModuleRecord): string =>
    owner === "stdlib" ? `the standard library's ${name}` : displayPath(file ?? searchPath?.[0] ?? name, cwd);
  switch (result.kind) {
    case "found":
      return [result.modules.length > 0 ? `finds ${listed(result.modules.map(nameOf), 3)}` : "goes on", style.green];
    case "raises":
      return [`raises ${describeException(result.failure)}`, style.red];
    case "caught":
      return [`raises ${describeException(result.failure)}, which the program catches`, style.yellow];
    case "not-run":
      return ["neither imports nor fails here", style.dim];
  }
}
