/** Holds a report of `explain --format json` against what CPython did. Each fault is one line of text. */
import type { Case } from "./case-format.js";
import type { Crash, Frame, LoadedModule, Truth } from "./cpython.js";

interface Exception {
  readonly type: string;
  readonly message: string;
  readonly frames: readonly Frame[];
}

export interface Report {
  readonly exitCode: number;
  readonly outcome: { readonly status: "ok" | "error" | "unknown"; readonly exception?: Exception };
  readonly modules: readonly LoadedModule[];
  readonly diagnostics: readonly { readonly rule: string; readonly severity: string }[];
}

/** The real path of a file of the project or of site-packages; undefined for any other. */
export type OwnFile = (path: string | null) => string | undefined;

function differ(what: string, predicted: string | undefined, real: string | undefined): string[] {
  return predicted === real ? [] : [`${what}: ${predicted}, really ${real}`];
}

function innermostOwnFrame(frames: readonly Frame[], ownFile: OwnFile): { file?: string; place?: string } {
  const frame = frames.findLast(({ file }) => ownFile(file));
  return frame ? { file: ownFile(frame.file), place: `${ownFile(frame.file)}:${frame.line}` } : {};
}

function exceptionFaults(exception: Exception, crash: Crash, ownFile: OwnFile): string[] {
  if (crash.kind === "fatal") return [];
  const messageFaults = differ("message", exception.message, crash.message);
  if (crash.kind === "launcher") return messageFaults;
  const typeFaults = differ("type", exception.type, crash.type);
  const predicted = innermostOwnFrame(exception.frames, ownFile);
  const real = innermostOwnFrame(crash.frames, ownFile);
  // Versions disagree on a syntax error's words and line.
  if (crash.type === "SyntaxError")
    return [...typeFaults, ...(real.file ? differ("file", predicted.file, real.file) : [])];
  return [...typeFaults, ...messageFaults, ...(real.place ? differ("place", predicted.place, real.place) : [])];
}

function moduleFaults(predicted: readonly LoadedModule[], real: readonly LoadedModule[], ownFile: OwnFile): string[] {
  const [ours = [], theirs = []] = [predicted, real].map((modules) =>
    modules
      .filter(({ name, file }) => name !== "__main__" && ownFile(file))
      .map(({ name, file }) => `${name} (${ownFile(file)})`),
  );
  return [
    ...ours.filter((module) => !theirs.includes(module)).map((module) => `${module} is not really loaded`),
    ...theirs.filter((module) => !ours.includes(module)).map((module) => `${module} is really loaded`),
  ];
}

function diagnosticFaults({ headers }: Case, { outcome, diagnostics, exitCode }: Report): string[] {
  const severities = diagnostics.map(({ severity }) => severity);
  const rules = diagnostics.map(({ rule }) => rule);
  const holds = (expected: string) =>
    expected === "none" ? !severities.includes("warning") : expected.split(" | ").some((rule) => rules.includes(rule));
  const said = JSON.stringify(diagnostics);
  return [
    ...differ("exit code", `${exitCode}`, outcome.status === "error" ? "1" : "0"),
    ...differ("an error diagnostic", `${severities.includes("error")}`, `${outcome.status === "error"}`),
    ...(headers.rule ?? []).filter((rule) => !holds(rule)).map((rule) => `rule: [${rules}], expected ${rule}`),
    ...(headers.mentions ?? []).filter((text) => !said.includes(text)).map((text) => `nothing mentions "${text}"`),
  ];
}

export function faultsOf(testCase: Case, truth: Truth, report: Report, ownFile: OwnFile): string[] {
  const { status, exception } = report.outcome;
  if (status === "unknown" && testCase.headers.unknown?.[0] === "allowed") return [];
  if (status !== (truth.kind === "ok" ? "ok" : "error")) {
    const real = "message" in truth ? truth.message : truth.kind;
    return [`status: ${status}${exception ? ` (${exception.message})` : ""}, really ${real}`];
  }
  const runFaults =
    truth.kind === "ok"
      ? moduleFaults(report.modules, truth.modules ?? report.modules, ownFile)
      : exceptionFaults(exception!, truth, ownFile);
  return [...runFaults, ...diagnosticFaults(testCase, report)];
}
