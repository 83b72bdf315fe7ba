/** Which submodules just work after the import, and why. */
import { parentName } from "../../finders/dotted-names.js";
import type { Submodule } from "../../graph/inspect/submodules.js";
import { counted } from "../../rules/wording.js";
import { alignColumns, type Cell } from "../layout.js";
import { escapeForTerminal, type Style } from "../terminal.js";
import type { InspectReport } from "./inspect-report.js";
import { describeCause, shorten, wrapNames } from "./wording.js";

const MOST = { loaded: 20, named: 40 };

/** One paragraph for each state. What lies in a package that isn't loaded goes without saying. */
export function renderSubmodules(report: InspectReport, style: Style): string[][] {
  const { name, submodules, run } = report.inspection;
  if (submodules.length === 0) {
    return [
      [
        escapeForTerminal(
          `${name} is ${run.modules.get(name)?.searchPath ? "a package with" : "a plain module, with"} no submodules.`,
        ),
      ],
    ];
  }
  const depthOf = (one: Submodule): number => one.name.split(".").length;
  const open = new Set([
    name,
    ...submodules.flatMap((one) => (one.state === "loaded" && one.aliasOf === null ? one.name : [])),
  ]);
  const relevant = submodules.filter((one) => report.isWhole || (one.isPublic && open.has(parentName(one.name))));
  const inState = (state: Submodule["state"]): Submodule[] =>
    relevant.filter((one) => one.state === state).sort((a, b) => depthOf(a) - depthOf(b));
  const [loaded, lazy, absent] = [inState("loaded"), inState("lazy"), inState("not-loaded")];
  const title = (paint: Style, state: string, meaning: string): string =>
    `${paint.bold(state)}${escapeForTerminal(`: ${meaning}`)}`;
  const names = (some: readonly Submodule[]): string[] => {
    const [shown, rest] = shorten(some, MOST.named, report);
    return wrapNames([...shown.map((one) => one.name + (one.isHidden ? " (the name is taken)" : "")), ...rest], "  ");
  };
  const leftOut = submodules.length - relevant.length;
  return [
    loaded.length > 0
      ? [
          title(style.green, "Loaded", `these submodules just work after \`import ${name}\``),
          ...loadedRows(loaded, report, style),
        ]
      : [],
    lazy.length > 0
      ? [title(style.cyan, "Lazy", "these work too; a __getattr__ imports each on first use"), ...names(lazy)]
      : [],
    absent.length > 0
      ? [
          title(style.yellow, "Not loaded", `each needs its own import, such as \`import ${absent[0]?.name}\``),
          ...names(absent),
        ]
      : [],
    leftOut > 0 ? [style.dim(`Left out: ${counted(leftOut, "submodule")}, private or further down (--all).`)] : [],
  ];
}

function loadedRows(loaded: readonly Submodule[], report: InspectReport, style: Style): string[] {
  const [shown, rest] = shorten(loaded, MOST.loaded, report);
  const rows = shown.map(({ name, cause, aliasOf, isHidden, isCertain }): Cell[] => {
    const how =
      aliasOf === null
        ? describeCause(cause ?? { kind: "request" }, report)
        : `put into sys.modules as another name for ${aliasOf}`;
    const remarks = [isHidden && "but its package binds that name to something else", !isCertain && "probably"];
    return [name, how, [remarks.filter(Boolean).join("; "), style.dim]];
  });
  return alignColumns([...rows, ...rest.map((text) => [text])]);
}
