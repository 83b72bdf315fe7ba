/** Why the winner of a clash won. */
import { parentName } from "../../finders/dotted-names.js";
import type { ModuleRecord } from "../../simulator/run.js";
import type { Inquiry } from "../inquiry.js";
import { type Clash, isImplicitSibling, isOffPath } from "./clashes.js";
import { isBareFolder, providerOf, showProvider } from "./providers.js";

export type WinningReason =
  "startup" | "builtin" | "frozen" | "sibling" | "off-path" | "same-folder" | "bare-folder" | "cached" | "order";

export function winningReason(inquiry: Inquiry, clash: Clash): WinningReason {
  const { winner, loser, searchPath } = clash;
  const entry = winner.spec?.entry ?? "";
  if (winner.kind === "builtin") return "builtin";
  if (winner.loadedAtStartup && winner.owner !== "project") return "startup";
  if (winner.kind === "frozen") return "frozen";
  if (isImplicitSibling(inquiry, winner)) return "sibling";
  if (isOffPath(clash)) return "off-path";
  if (loser.entry === entry) return "same-folder";
  const isAhead = searchPath.includes(entry) && searchPath.indexOf(entry) < searchPath.indexOf(loser.entry ?? "");
  return isAhead ? "order" : isBareFolder(loser) ? "bare-folder" : "cached";
}

export function explainWin(inquiry: Inquiry, clash: Clash): string {
  const { winner, loser } = clash;
  const [won, lost] = [showProvider(inquiry, providerOf(winner)), showProvider(inquiry, loser)];
  const name = `\`${loser.name}\``;
  switch (winningReason(inquiry, clash)) {
    case "builtin":
      return `${name} is built into the interpreter, which looks there before sys.path, so ${lost} is never seen`;
    case "frozen":
      return `${name} is frozen into the interpreter, which looks there before sys.path, so ${lost} is never seen`;
    case "startup":
      return `${name} is in sys.modules before your code starts, so sys.path is not searched and ${lost} is never seen`;
    case "sibling":
      return `Python 2 looks beside the importing file first, so it finds ${won} and never ${lost}`;
    case "off-path":
      return `Python finds ${won}; it never sees ${lost}, because ${inquiry.showFolder(loser.entry ?? "")} is not on sys.path`;
    case "same-folder":
      return isBareFolder(loser)
        ? `in one folder, a module (${won}) beats a folder that has no __init__.py (${lost})`
        : `in one folder, a package (${won}) beats a module (${lost})`;
    case "bare-folder":
      return `${lost} has no __init__.py, and such a folder loses even to ${won}, which comes later on sys.path`;
    case "cached":
      return `${won} was already in sys.modules as ${name}${importedBy(inquiry, winner)}, so ${lost} is never looked for`;
    case "order":
      return `Python takes the first ${name} on ${parentName(loser.name) ? "the package's __path__" : "sys.path"} and looks no further: ${won}${viaEntry(inquiry, winner)} comes before ${lost}`;
  }
}

function importedBy(inquiry: Inquiry, { importedAt }: ModuleRecord): string {
  return importedAt ? ` (imported at ${inquiry.where(importedAt)})` : "";
}

function viaEntry({ run }: Inquiry, { spec }: ModuleRecord): string {
  const origin = run.finalSysPath.find(({ path }) => path === spec?.entry)?.origin.kind;
  if (origin === "script-folder") return " (in the script's folder)";
  return origin === "working-folder" ? " (in the working folder)" : origin === "pythonpath" ? " (on PYTHONPATH)" : "";
}
