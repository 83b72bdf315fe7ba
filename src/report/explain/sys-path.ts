import type { Explanation } from "../../rules/explanation.js";
import { displayPath } from "../../rules/wording.js";
import type { PathOrigin } from "../../simulator/run.js";
import { alignColumns, type Cell } from "../layout.js";
import type { Style } from "../terminal.js";
import { showSite } from "./places.js";

const SITES = { venv: "virtual environment", user: "the user's site-packages", system: "site-packages" };

export function describeOrigin(origin: PathOrigin, cwd: string): string {
  switch (origin.kind) {
    case "script-folder":
      return "the script's folder";
    case "script-itself":
      return "the folder or zip being run";
    case "working-folder":
      return "the working folder";
    case "pythonpath":
      return "PYTHONPATH";
    case "stdlib":
      return "standard library";
    case "site":
      return SITES[origin.site];
    case "pth":
      return `added by ${displayPath(origin.file, cwd)}`;
    case "tool":
      return origin.description;
    case "code":
      return origin.site ? `added at ${showSite(origin.site, cwd)}` : "added by the program";
  }
}

export function renderSysPath({ sysPath, run }: Explanation, style: Style): string[] {
  const { cwd } = run.launch;
  const rows = sysPath.map(({ path, origin, exists, isRemoved }, index): Cell[] => [
    `[${index}] ${displayPath(path, cwd)}`,
    [describeOrigin(origin, cwd) + (exists ? "" : " (absent)") + (isRemoved ? " (removed later)" : ""), style.dim],
  ]);
  return [style.bold("sys.path"), ...alignColumns(rows)];
}
