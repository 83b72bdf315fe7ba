import { resolve } from "node:path";
import { DiskFileSystem } from "../host/disk-file-system.js";
import { decodeText } from "../host/text.js";
import { UserError } from "../host/user-error.js";
import { explanationToJson } from "../report/explain/json.js";
import { renderExplanation } from "../report/explain/text.js";
import { renderJson } from "../report/json.js";
import { noImportErrorToJson, renderNoImportError, renderNotReproduced } from "../report/traceback.js";
import { renderTraceback, type TracebackReport, tracebackToJson } from "../report/traceback.js";
import { type Explanation, explainRun } from "../rules/explanation.js";
import { Inquiry } from "../rules/inquiry.js";
import { absentFiles, findDifferences } from "../rules/traceback/differences.js";
import { parseTracebacks, type PrintedException } from "../rules/traceback/parse.js";
import { reproduce, type Reproduction } from "../rules/traceback/reproduce.js";
import type { Launch } from "../simulator/launch.js";
import type { Run } from "../simulator/run.js";
import { runCompare } from "./compare.js";
import { type Context, openContext, openLaunchContext } from "./context.js";
import { diagnoseOptions, diagnoseRun, exitCodeOf, withFixes } from "./explanation.js";
import { readStandardInput } from "./input.js";
import type { ExplainOptions } from "./options.js";
import { complain, outputStyle, print, workingFolder } from "./output.js";
import { isTerminal, STDIN } from "./streams.js";

/** `source` is a file, or `-`. A `launch` that the user names takes the place of all guessing. */
export async function runTraceback(
  source: string,
  launch: Launch | undefined,
  options: ExplainOptions,
): Promise<number> {
  const exceptions = parseTracebacks(decodeText(readInput(source)));
  const { context, found } = await reproduceInProject(exceptions, launch, options);
  const { interpreter, cwd } = context;
  const textOptions = { cwd, style: outputStyle(), platform: interpreter.platform };
  const python = { version: interpreter.version.join("."), executable: interpreter.executable };
  const show = (json: Record<string, unknown>, text: string): void =>
    print(options.format === "json" ? renderJson({ schemaVersion: 1, python, diagnostics: [], ...json }) : text);
  if (!found) {
    show({ traceback: noImportErrorToJson(exceptions.at(-1)) }, renderNoImportError(exceptions.at(-1)));
    return 0;
  }
  const run = found.replayed?.run;
  if (run && options.compare !== undefined) return runCompare(options.compare, found.replayed.launch, options, context);
  const inquiry = run && new Inquiry(context.world, run, diagnoseOptions(context));
  const report: TracebackReport = {
    ...found,
    differences: inquiry ? findDifferences(inquiry, found) : absentFiles(found),
  };
  const explanation = run && (await explainSighting(context, run, found, options.trace));
  const preface = renderTraceback(report, textOptions);
  const text = explanation ? renderExplanation(explanation, textOptions.style, preface) : preface;
  show(
    { ...(explanation && explanationToJson(explanation)), traceback: tracebackToJson(report, cwd) },
    found.sighting ? text : `${text}\n${renderNotReproduced(report, textOptions)}`,
  );
  return explanation ? exitCodeOf(explanation) : 0;
}

function readInput(source: string): Buffer {
  if (source === "-") {
    if (isTerminal(STDIN)) complain("Paste the traceback, then press Ctrl-D (on Windows, Ctrl-Z and Enter).\n");
    return readStandardInput();
  }
  const read = new DiskFileSystem().read(resolve(workingFolder(), source));
  if (read.ok) return read.bytes;
  throw new UserError(`cannot read the traceback in ${source}: ${read.detail}`, [
    "help: name a saved log, or pipe the text in: python main.py 2>&1 | pyimport explain --traceback -",
  ]);
}

/** The project is the one around the working folder, unless the traceback's own files lie in another. */
async function reproduceInProject(
  exceptions: readonly PrintedException[],
  launch: Launch | undefined,
  options: ExplainOptions,
): Promise<{ context: Context; found: Reproduction | undefined }> {
  const within = (opened: Context): { context: Context; found: Reproduction | undefined } => {
    // A log from CI is about the tests, even where pytest is not installed here.
    const world = exceptions.some(({ hints }) => hints.pytest)
      ? opened.world.assuming((name, site) => name === "pytest" || !!opened.world.isAssumedInstalled?.(name, site))
      : opened.world;
    return {
      context: { ...opened, world },
      found: reproduce(world, exceptions, { launch, cwd: opened.cwd, env: opened.env }),
    };
  };
  if (launch) return within(await openLaunchContext(options, launch));
  const first = within(await openContext(options));
  const file = first.found?.frames.find(({ local }) => local)?.local;
  return file && first.context.world.ownerOf(file) !== "project" ? within(await openContext(options, [file])) : first;
}

/** The traceback settles what a replay can't: that the failure is met. Paths are shown from where the user stands. */
async function explainSighting(
  context: Context,
  run: Run,
  { sighting }: Reproduction,
  focus?: string,
): Promise<Explanation> {
  const settled: Run = sighting ? { ...run, outcome: { status: "error", failure: sighting.failure } } : run;
  const diagnostics = await withFixes(context, run, await diagnoseRun(context, settled));
  return explainRun(context.world, { ...settled, launch: { ...run.launch, cwd: context.cwd } }, diagnostics, focus);
}
