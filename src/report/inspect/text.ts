/** `inspect` for people: the weight of the import, the star import, and last the submodules. */
import { bytesOf } from "../../graph/inspect/footprint.js";
import type { ImportLine } from "../../graph/inspect/index.js";
import { describeException } from "../../rules/finding.js";
import { counted, displayPath } from "../../rules/wording.js";
import { renderDiagnostic } from "../diagnostic.js";
import { alignColumns, type Cell, joinParagraphs } from "../layout.js";
import { escapeForTerminal, type Style } from "../terminal.js";
import type { InspectReport } from "./inspect-report.js";
import { renderSubmodules } from "./submodules.js";
import { describeBytes, describeCause, shorten, wrapNames } from "./wording.js";

const MOST = { shares: 12, heaviest: 5, starNames: 30 };
/** Among fewer modules, the heaviest is plain to see. */
const FEWEST_TO_RANK = 15;

export function renderInspectText(report: InspectReport, style: Style): string {
  if (report.lines) return report.lines.map(renderImportLine).join("");
  const { outcome } = report.inspection.run;
  const doubt =
    outcome.status === "unknown"
      ? [`${style.yellow.bold("unknown")}: the outcome depends on ${escapeForTerminal(outcome.doubt.what)}`]
      : [];
  return joinParagraphs([renderHeading(report, style), ...renderBody(report, style), doubt]);
}

function renderBody(report: InspectReport, style: Style): string[][] {
  const { name, run } = report.inspection;
  if (run.outcome.status === "error") return renderFailure(report, style, describeException(run.outcome.failure));
  if ((run.modules.get(name)?.kind ?? "assumed") === "assumed") {
    return [[escapeForTerminal(`No file of ${name} was found, so there is nothing to inspect.`)]];
  }
  return [
    renderWeight(report, style),
    renderHeaviest(report, style),
    renderStar(report, style),
    ...renderSubmodules(report, style),
  ];
}

/** The lines can be pasted as they are, so one that would raise is a comment. */
function renderImportLine({ code, failure }: ImportLine): string {
  return `${escapeForTerminal(failure ? `# ${code}  # ${describeException(failure)}` : code)}\n`;
}

function renderHeading({ inspection, explanation: { interpreter } }: InspectReport, style: Style): string[] {
  const { name, run, onDisk } = inspection;
  const module = run.modules.get(name);
  const python = ` · CPython ${interpreter.version.join(".")} (${interpreter.label})`;
  const place = module?.searchPath?.[0] ?? module?.file;
  const size = onDisk
    ? `: ${describeBytes(onDisk.bytes)} on disk${module?.searchPath ? `, in ${counted(onDisk.files, "file")}` : ""}`
    : "";
  const where = place
    ? displayPath(place, run.launch.cwd) + size
    : module?.kind === "builtin"
      ? "built into the interpreter"
      : "";
  return [
    style.bold(escapeForTerminal(`import ${name}`)) + escapeForTerminal(python),
    ...(where ? [escapeForTerminal(where)] : []),
  ];
}

function renderFailure({ explanation }: InspectReport, style: Style, exception: string): string[][] {
  const { diagnostics, run, interpreter } = explanation;
  const options = { cwd: run.launch.cwd, style, platform: interpreter.platform };
  if (diagnostics.length === 0) return [[`${style.red.bold("fails")}: ${escapeForTerminal(exception)}`]];
  return diagnostics.map((diagnostic) => [renderDiagnostic(diagnostic, options).trimEnd()]);
}

function renderWeight(report: InspectReport, style: Style): string[] {
  const { modules, shares } = report.inspection;
  const added = modules.filter(({ cause }) => cause.kind !== "startup");
  if (added.length === 0) return [`${style.bold("Loads nothing new")}: Python imports it while it starts.`];
  const doubtful = added.filter(({ record }) => !record.isCertain).length;
  const [shown, rest] = shorten(shares, MOST.shares, report);
  const digits = String(Math.max(...shares.map((share) => share.modules))).length;
  const rows = shown.map(({ supplier, version, modules: count, bytes, cause }): Cell[] => [
    [supplier, version].filter(Boolean).join(" "),
    describeBytes(bytes).padStart(6),
    " ".repeat(digits - String(count).length) + counted(count, "module"),
    [describeCause(cause, report), style.dim],
  ]);
  return [
    `${style.bold(`Loads ${counted(added.length, "module")}, ${describeBytes(bytesOf(shares))}`)}, beyond the ${modules.length - added.length} that Python starts with`,
    ...alignColumns([...rows, ...rest.map((text) => [text])]),
    ...(doubtful > 0
      ? [
          style.dim(
            `  Not certain: ${counted(doubtful, "module")}, imported by compiled code or under a condition that only running decides.`,
          ),
        ]
      : []),
  ];
}

function renderHeaviest(report: InspectReport, style: Style): string[] {
  const added = report.inspection.modules.filter(({ cause }) => cause.kind !== "startup");
  if (added.length < FEWEST_TO_RANK && !report.isWhole) return [];
  const [shown] = shorten(
    added.sort((a, b) => b.bytes - a.bytes),
    MOST.heaviest,
    report,
  );
  const rows = shown.map(({ name, bytes, cause }): Cell[] => [
    name,
    describeBytes(bytes).padStart(6),
    [describeCause(cause, report), style.dim],
  ]);
  return rows.length > 0 ? [style.bold("Heaviest modules"), ...alignColumns(rows)] : [];
}

function renderStar(report: InspectReport, style: Style): string[] {
  const { name, star } = report.inspection;
  const statement = style.bold(escapeForTerminal(`from ${name} import *`));
  if (star.names.length === 0)
    return [`${statement} binds ${star.isComplete ? "nothing" : "names that only running can tell"}.`];
  const source = star.hasAll ? "those in its __all__" : "all that don't start with an underscore";
  const [shown, rest] = shorten(star.names, MOST.starNames, report);
  return [
    `${statement} binds ${star.isComplete ? "" : "at least "}${counted(star.names.length, "name")}, ${source}`,
    ...wrapNames([...shown, ...rest], "  "),
  ];
}
