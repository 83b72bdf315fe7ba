/** `explain` for people: the launch, sys.path, the lookups, and last, next to the prompt, the diagnosis. */
import type { Severity } from "../../rules/diagnostic.js";
import type { Explanation } from "../../rules/explanation.js";
import { describeException } from "../../rules/finding.js";
import { shellCommand } from "../../rules/shell.js";
import { counted, displayPath } from "../../rules/wording.js";
import { launchWords } from "../../simulator/launch.js";
import { renderDiagnostic } from "../diagnostic.js";
import { joinParagraphs } from "../layout.js";
import { escapeForTerminal, type Style } from "../terminal.js";
import { renderSysPath } from "./sys-path.js";
import { renderRoute, renderTrace } from "./trace.js";

const MILDEST_FIRST: readonly Severity[] = ["info", "warning", "error"];

/** `preface` is finished text that goes just above the diagnosis. */
export function renderExplanation(explanation: Explanation, style: Style, preface: string = ""): string {
  const { run, interpreter, diagnostics } = explanation;
  const options = { cwd: run.launch.cwd, style, platform: interpreter.platform };
  const diagnosis = MILDEST_FIRST.flatMap((severity) =>
    diagnostics.filter((diagnostic) => diagnostic.severity === severity),
  );
  const paragraphs = [
    [renderHeading(explanation, style)],
    renderSysPath(explanation, style),
    renderRoute(explanation, style),
    ...renderTrace(explanation, style),
    [preface.trimEnd()],
    ...diagnosis.map((diagnostic) => [renderDiagnostic(diagnostic, options).trimEnd()]),
    renderVerdict(explanation, style),
  ];
  return joinParagraphs(paragraphs);
}

function renderHeading({ run, interpreter }: Explanation, style: Style): string {
  const { label, executable, version, platform } = interpreter;
  const command = shellCommand(["python", ...launchWords(run.launch)], platform);
  const origin =
    label === ".venv" || label === "venv" ? label : `${displayPath(executable, run.launch.cwd)}, from ${label}`;
  return style.bold(escapeForTerminal(command)) + escapeForTerminal(` · CPython ${version.join(".")} (${origin})`);
}

/** An error speaks for itself, unless the configuration has silenced it. */
function renderVerdict({ run, diagnostics }: Explanation, style: Style): string[] {
  const { outcome } = run;
  if (outcome.status === "unknown")
    return [`${style.yellow.bold("unknown")}: the outcome depends on ${escapeForTerminal(outcome.doubt.what)}`];
  if (outcome.status === "error") {
    if (diagnostics.some(({ severity }) => severity === "error")) return [];
    const exception = escapeForTerminal(describeException(outcome.failure));
    return [
      `${style.red.bold("fails")}: ${exception} (an ignore comment or the configuration keeps this from being an error)`,
    ];
  }
  const own = run.loaded.filter(
    ({ owner, state, file }) => owner === "project" && state === "loaded" && file !== null,
  ).length;
  return [
    `${style.green.bold("ok")}: no import fails (${counted(run.modules.size, "module")} loaded, ${own} from the project)`,
  ];
}
