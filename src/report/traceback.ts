/** What `explain --traceback` adds to the report: what it read, how it was started, and whether it happens here. */
import { describeException } from "../rules/finding.js";
import { changeFolder, shellCommand } from "../rules/shell.js";
import type { Difference } from "../rules/traceback/differences.js";
import type { Guess } from "../rules/traceback/launches.js";
import type { PrintedException } from "../rules/traceback/parse.js";
import { culpritOf, type Reproduction } from "../rules/traceback/reproduce.js";
import { counted, displayPath, listed } from "../rules/wording.js";
import { launchWords } from "../simulator/launch.js";
import type { TextOptions } from "./diagnostic.js";
import { showSite } from "./explain/places.js";
import { alignColumns, type Cell } from "./layout.js";
import { escapeForTerminal } from "./terminal.js";

export interface TracebackReport extends Reproduction {
  readonly differences: readonly Difference[];
}

const MOST_OTHERS = 5;

const BASES: Readonly<Record<Guess["basis"], string>> = {
  stated: "",
  frames: "",
  tool: " (the flag stands for a command such as `pytest`, which leaves the working folder off sys.path)",
  import: " (in place of the program that loads this module)",
  message: " (going by the message, as no line of yours in the text names the module)",
};

/** The lines that go above the diagnosis. */
export function renderTraceback(report: TracebackReport, options: TextOptions): string {
  const { exception, culprit, replayed, mappings, others, differences, sighting } = report;
  const { cwd, style, platform } = options;
  const rows: Cell[][] = [["error", describe(culprit)]];
  if (culprit !== exception) rows.push(["ends in", describeException(exception)]);
  if (replayed) {
    const { launch } = replayed.run;
    const move = changeFolder(displayPath(launch.cwd, cwd), platform);
    rows.push(["launch", move + shellCommand(["python", ...launchWords(launch)], platform) + BASES[replayed.basis]]);
  }
  const places = report.mentions.map(({ file, line }) => `${displayPath(file, cwd)}:${line}`);
  if (places.length > 0) rows.push(["named in", listed(places, 4)]);
  rows.push(...mappings.map(({ there, here }) => ["paths", `${there} is taken to be ${displayPath(here, cwd)}`]));
  if (sighting) rows.push(["replay", [describeSighting(report, cwd), style.green]]);
  if (sighting) rows.push(...differences.map(({ message }): Cell[] => ["mind", [message, style.yellow]]));
  rows.push(...others.slice(0, MOST_OTHERS).map((other) => ["also", describe(culpritOf(other))]));
  if (others.length > MOST_OTHERS) rows.push(["also", counted(others.length - MOST_OTHERS, "more import error")]);
  if (others.length > 0) rows.push(["", ["`pyimport check` explains all of a project's errors", style.dim]]);
  return `${[style.bold("the traceback"), ...alignColumns(rows)].join("\n")}\n`;
}

/** The last word, where the replay does not meet the traceback's failure. */
export function renderNotReproduced({ replayed, differences }: TracebackReport, { style }: TextOptions): string {
  const outcome = replayed?.run.outcome;
  const verdict = !outcome
    ? "the text does not show how the program was started"
    : outcome.status === "ok"
      ? "here no import of this launch fails"
      : outcome.failure
        ? `here the launch ends otherwise, in ${describeException(outcome.failure)}`
        : `here the outcome depends on ${outcome.status === "unknown" ? outcome.doubt.what : ""}`;
  const fallback =
    "name the launch, as in `pyimport explain main.py --traceback FILE`, and the Python that failed with --python";
  const unexplained = "the text shows no difference: it may come from compiled code, or from what only running decides";
  const notes = differences.length > 0 ? differences.map(({ message }) => message) : outcome ? [unexplained] : [];
  const helps = [...new Set(differences.flatMap(({ help }) => help ?? []))];
  const footnote = (label: string, text: string): string => `  ${style.blue("=")} ${label} ${escapeForTerminal(text)}`;
  const lines = [
    `${style.yellow.bold("not reproduced")}: ${escapeForTerminal(verdict)}`,
    ...notes.map((note) => footnote(style.bold("note:"), note)),
    ...(helps.length > 0 ? helps : [fallback]).map((help) => footnote(style.green.bold("help:"), help)),
  ];
  return `${lines.join("\n")}\n`;
}

/** `last` is the text's last exception, if it has any. */
export function renderNoImportError(last: PrintedException | undefined): string {
  const detail = last
    ? `Its last exception is ${describe(last)}.`
    : "It holds no traceback at all. Python prints those to stderr, so a pipe needs 2>&1.";
  return `There is no import error in this text.\n${escapeForTerminal(detail)}\n`;
}

/** The `traceback` field of the JSON report. Fields may be added, but never renamed or removed. */
export function tracebackToJson(report: TracebackReport, cwd: string): Record<string, unknown> {
  const { culprit, replayed, sighting, mappings, differences, others } = report;
  return {
    status: sighting ? "reproduced" : "not-reproduced",
    exception: exceptionToJson(culprit),
    launch: replayed && launchWords(replayed.run.launch),
    launchFolder: replayed && displayPath(replayed.run.launch.cwd, cwd),
    paths: mappings.map(({ there, here }) => ({ there, here: displayPath(here, cwd) })),
    mentions: report.mentions.map(({ file, line }) => ({ file: displayPath(file, cwd), line })),
    differences,
    others: others.map((other) => exceptionToJson(culpritOf(other))),
  };
}

export function noImportErrorToJson(last: PrintedException | undefined): Record<string, unknown> {
  return { status: "no-import-error", exception: last ? exceptionToJson(last) : null };
}

function exceptionToJson({ type, message, frames }: PrintedException): Record<string, unknown> {
  return { type, message, frames: frames.map(({ file, line }) => ({ file, line })) };
}

function describe(exception: PrintedException): string {
  const frame = exception.frames.at(-1);
  return describeException(exception) + (frame ? ` (at ${frame.file}:${frame.line})` : "");
}

function describeSighting({ sighting }: TracebackReport, cwd: string): string {
  if (sighting?.kind === "caught") return `reproduced: the program catches it at ${showSite(sighting.handler, cwd)}`;
  return sighting?.kind === "uncertain" ? "reproduced, in code that the traceback shows to have run" : "reproduced";
}
