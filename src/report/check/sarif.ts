/** SARIF 2.1.0, with what GitHub's code scanning asks for on top of the standard. */
import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import { isRuleName, RULE_SUMMARIES } from "../../rules/catalogue.js";
import type { Diagnostic, Severity } from "../../rules/diagnostic.js";
import { renderJson } from "../json.js";
import { describeInFull, fingerprints, repositoryPath } from "./annotation.js";
import type { CheckReport } from "./check-report.js";

const LEVELS: Readonly<Record<Severity, string>> = { error: "error", warning: "warning", info: "note" };
const ROOT = "%SRCROOT%";

export function renderSarif(report: CheckReport): string {
  const rules = [...new Set(report.diagnostics.map(({ rule }) => rule))].sort();
  const prints = fingerprints(report);
  const results = report.diagnostics.map((diagnostic, index) => ({
    ruleId: diagnostic.rule,
    ruleIndex: rules.indexOf(diagnostic.rule),
    level: LEVELS[diagnostic.severity],
    message: { text: escapeMessage(describeInFull(diagnostic, report)) },
    locations: [{ physicalLocation: physicalLocation(diagnostic, report) }],
    partialFingerprints: { "cause/v1": prints[index] },
  }));
  return renderJson({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "pyimport", version, rules: rules.map(describeRule) } },
        originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(report.repository + sep).href } },
        columnKind: "unicodeCodePoints",
        results,
      },
    ],
  });
}

function describeRule(id: string): object {
  const text = `${isRuleName(id) ? RULE_SUMMARIES[id] : id}.`;
  return {
    id,
    shortDescription: { text },
    fullDescription: { text },
    help: { text: `Run \`pyimport rule ${id}\` to read what happens, why, and the cure.` },
  };
}

function physicalLocation({ file, line, column, excerpt }: Diagnostic, report: CheckReport): object {
  const path = repositoryPath(file, report);
  const isOutside = path.startsWith("../") || isAbsolute(path);
  return {
    artifactLocation: isOutside ? { uri: pathToFileURL(file).href } : { uri: encodePath(path), uriBaseId: ROOT },
    region: { startLine: line, startColumn: column, endColumn: excerpt && column + excerpt.length },
  };
}

function encodePath(path: string): string {
  // Going through bytes replaces a lone surrogate, on which `encodeURIComponent` throws.
  return Buffer.from(path).toString().split("/").map(encodeURIComponent).join("/");
}

/** In a message, `{0}` is a placeholder and `[text](target)` a link. */
function escapeMessage(text: string): string {
  return text.replace(/[{}]/g, "$&$&").replaceAll("](", "] (");
}
