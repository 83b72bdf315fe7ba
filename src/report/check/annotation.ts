/** What the formats for CI services share. */
import { createHash } from "node:crypto";
import { relative, sep } from "node:path";
import type { Diagnostic } from "../../rules/diagnostic.js";
import { renderFootnotes } from "../diagnostic.js";
import { escapeForTerminal, PLAIN } from "../terminal.js";
import type { CheckReport } from "./check-report.js";

/** From the top of the checkout, with forward slashes. */
export function repositoryPath(file: string, { repository }: CheckReport): string {
  return file === "<string>" ? file : relative(repository, file).replaceAll(sep, "/");
}

/** All that the text report says of a finding, less its place and excerpt, which the service shows itself. */
export function describeInFull(diagnostic: Diagnostic, { cwd, interpreter }: CheckReport): string {
  const footnotes = renderFootnotes(diagnostic, { cwd, style: PLAIN, platform: interpreter.platform });
  return [escapeForTerminal(diagnostic.message), ...footnotes.flat()].join("\n");
}

/** One for each finding, in order: distinct within a report, and the same after lines have moved. */
export function fingerprints({ diagnostics }: CheckReport): string[] {
  const seen = new Map<string, number>();
  return diagnostics.map(({ rule, causeKey }) => {
    const key = `${rule}\0${causeKey}`;
    const occurrence = (seen.get(key) ?? 0) + 1;
    seen.set(key, occurrence);
    return createHash("sha256").update(`${key}\0${occurrence}`).digest("hex").slice(0, 32);
  });
}
