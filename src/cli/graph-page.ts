import { readFileSync } from "node:fs";
import { attempt } from "../host/attempt.js";
import { UserError } from "../host/user-error.js";
import type { GraphReport } from "../report/graph/graph-report.js";
import { renderHtml } from "../report/graph/html.js";
import { pageDataOf } from "../report/graph/page-data.js";
import { checkProject } from "../rules/check/index.js";
import { checkRequest } from "./check.js";
import type { Context } from "./context.js";

/** The page shows what `check` finds too. Its script is a bundle of its own, which no other command pays for. */
export function graphPage(context: Context, paths: readonly string[], report: GraphReport): string {
  const script = attempt(() => readFileSync(new URL("graph-page.js", import.meta.url), "utf8"));
  if (script === undefined)
    throw new UserError("this installation lacks graph-page.js", ["help: install pyimport again"]);
  const { diagnostics } = checkProject(context.world, checkRequest(context, paths));
  return renderHtml(pageDataOf(report, context.fs.paths.basename(context.projectRoot), diagnostics), script);
}
