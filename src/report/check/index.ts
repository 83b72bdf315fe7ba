import type { Style } from "../terminal.js";
import type { CheckReport } from "./check-report.js";
import { renderGithub } from "./github.js";
import { renderGitlab } from "./gitlab.js";
import { renderCheckJson } from "./json.js";
import { renderSarif } from "./sarif.js";
import { renderConcise, renderText } from "./text.js";

export type { CheckReport };

const RENDERERS = {
  text: renderText,
  concise: renderConcise,
  json: renderCheckJson,
  github: renderGithub,
  gitlab: renderGitlab,
  sarif: renderSarif,
} satisfies Record<string, (report: CheckReport, style: Style) => string>;

export type CheckFormat = keyof typeof RENDERERS;

export function renderCheck(format: CheckFormat, report: CheckReport, style: Style): string {
  return RENDERERS[format](report, style);
}
