import type { Site } from "../../simulator/run.js";
import { type Clash, implicitImportOf } from "../evidence/clashes.js";
import { launchAsModule, launchCommand, launchWithPath } from "../evidence/commands.js";
import { distributionAt } from "../evidence/distributions.js";
import { installableFolder, installProjectCommand, pipCommand } from "../evidence/installing.js";
import { distributionName, reinstallCommand } from "../evidence/libraries.js";
import { isPackageFolder, rootAbove } from "../evidence/naming.js";
import { winningReason } from "../evidence/precedence.js";
import {
  homeOf,
  isBareFolder,
  locationOf,
  type Provider,
  providerOf,
  showProvider,
  type Side,
} from "../evidence/providers.js";
import { adviseRename } from "../evidence/renames.js";
import { type Advice, either } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { OR } from "../wording.js";
import { withoutFirstPart } from "./not-on-path-cures.js";

export interface Situation {
  readonly clash: Clash;
  readonly won: Side;
  readonly lost: Side;
  /** The import that met the clash. */
  readonly site: Site | null;
  readonly run: "failing" | "working";
}

export function cureClash(inquiry: Inquiry, situation: Situation): Advice {
  const { clash, won, lost } = situation;
  const reason = winningReason(inquiry, clash);
  const winner = providerOf(clash.winner);
  if (reason === "sibling") {
    const importer = inquiry.show(implicitImportOf(inquiry, clash.winner)?.file ?? "");
    return { help: `put \`from __future__ import absolute_import\` at the top of ${importer}` };
  }
  if (lost === "own") return cureOwnLoser(inquiry, situation);
  if (won === "stdlib")
    return { help: `the installed copy is never used; remove it: ${uninstall(inquiry, clash.loser)}` };
  if (won === "installed" && reason === "same-folder") {
    const home = inquiry.show(homeOf(inquiry, winner) ?? "");
    return {
      help: `an upgrade has left one of the two behind: delete ${home}, and then ${reinstallCommand(inquiry, clash.winner)}`,
    };
  }
  if (won === "installed") return { help: `remove the copy that is in the way: ${uninstall(inquiry, winner)}` };
  if (clash.winner.kind === "bytecode")
    return { help: `delete ${showProvider(inquiry, winner)}, a leftover that Python imports even without its source` };
  const rename = adviseRename(inquiry, winner);
  if (situation.run === "working" && lost === "installed" && areCopies(inquiry, winner, clash.loser)) {
    return either(
      { help: `if the installed one is an old copy of yours, remove it: ${uninstall(inquiry, clash.loser)}` },
      rename,
    );
  }
  if (lost === "installed" && isBareFolder(clash.loser) && isEmptyInit(inquiry, winner)) {
    const share = `delete ${showProvider(inquiry, winner)}, so that your folder and the installed one form one namespace package`;
    return either({ help: share }, rename);
  }
  const checkout =
    lost === "installed" && areCopies(inquiry, winner, clash.loser) && installableFolder(inquiry, winner.entry ?? "");
  if (checkout) {
    return {
      help: `this is the library's own source: build it in place with ${installProjectCommand(inquiry, checkout)}${OR}keep your script in another folder`,
    };
  }
  return withModuleLaunch(inquiry, winner, rename);
}

function isEmptyInit(inquiry: Inquiry, { file, searchPath }: Provider): boolean {
  return searchPath !== null && inquiry.parse(file)?.body.length === 0;
}

function cureOwnLoser(inquiry: Inquiry, { clash, won, site, run }: Situation): Advice {
  const { loser } = clash;
  const winner = providerOf(clash.winner);
  const reason = winningReason(inquiry, clash);
  const renameLoser = adviseRename(inquiry, loser, run === "failing" ? site : null);
  // With an __init__.py, the folder would go from losing to the standard library to hiding it.
  if (reason === "bare-folder" && won !== "stdlib") {
    const file = inquiry.paths.join(locationOf(loser) ?? "", "__init__.py");
    const create: Advice = {
      help: `create an empty file ${inquiry.show(file)}`,
      remedies: [{ kind: "create-file", file }],
    };
    const isAhead = clash.searchPath.indexOf(loser.entry ?? "") < clash.searchPath.indexOf(winner.entry ?? "");
    return isAhead ? either(create, renameLoser) : renameLoser;
  }
  if (won === "own" && reason === "same-folder" && isEmptyInit(inquiry, winner)) {
    return either(
      { help: `move the code of ${showProvider(inquiry, loser)} into the empty ${showProvider(inquiry, winner)}` },
      renameLoser,
    );
  }
  const isLoserOutside = !inquiry.isOwn({ file: locationOf(loser) ?? "" });
  if (won === "own" && (!winner.searchPath || reason === "order" || (reason === "cached" && isLoserOutside))) {
    const rename = withModuleLaunch(inquiry, winner, adviseRename(inquiry, winner));
    return reason === "off-path" && !rename.remedies?.some(({ kind }) => kind === "launch")
      ? either(putFirst(inquiry, loser), rename)
      : rename;
  }
  const shorter = reason === "off-path" ? withoutFirstPart(inquiry, { provider: loser, site }) : undefined;
  if (shorter) return shorter;
  if (reason === "off-path") return won === "stdlib" ? renameLoser : putFirst(inquiry, loser);
  if (won !== "installed") return renameLoser;
  const origin = inquiry.run.finalSysPath.find(({ path }) => path === loser.entry)?.origin;
  if (reason === "order" && origin?.kind === "code" && origin.site) {
    return either(renameLoser, {
      help: `use \`sys.path.insert(0, …)\` at ${inquiry.where(origin.site)}, which hides the installed one instead`,
    });
  }
  return either(renameLoser, {
    help: `remove the installed one: ${pipCommand(inquiry, ["uninstall", distributionName(inquiry, clash.winner)])}`,
  });
}

function putFirst(inquiry: Inquiry, loser: Provider): Advice {
  const sourceRoot = loser.entry ?? "";
  const folder = installableFolder(inquiry, sourceRoot);
  const launch = launchAsModule(inquiry, sourceRoot) ?? launchWithPath(inquiry, sourceRoot);
  const relaunch = { help: `run: ${launchCommand(inquiry, launch)}`, remedies: [launch] };
  if (!folder) return relaunch;
  const help = `install your checkout in its place: ${installProjectCommand(inquiry, folder)}`;
  return either({ help, remedies: [{ kind: "install-project", folder, sourceRoot }] }, relaunch);
}

/** A file inside a package has a top-level name only because a script beside it was run by its path. */
function withModuleLaunch(inquiry: Inquiry, winner: Provider, rename: Advice): Advice {
  const entry = inquiry.run.sysPath.find(({ path }) => path === winner.entry);
  if (entry?.origin.kind !== "script-folder" || !isPackageFolder(inquiry, entry.path)) return rename;
  const launch = launchAsModule(inquiry, rootAbove(inquiry, entry.path));
  if (!launch) return rename;
  const notes = [
    `${inquiry.show(entry.path)} is a package, and is on sys.path only because a file in it was run by its path`,
  ];
  return either({ notes, help: `run it as a module: ${launchCommand(inquiry, launch)}`, remedies: [launch] }, rename);
}

function areCopies(inquiry: Inquiry, ours: Provider, theirs: Provider): boolean {
  const [mine, other] = [ours, theirs].map((provider) => inquiry.world.fs.list(homeOf(inquiry, provider) ?? ""));
  return [...(mine?.keys() ?? [])].some((name) => !name.startsWith("__") && other?.has(name));
}

function uninstall(inquiry: Inquiry, provider: Provider): string {
  return pipCommand(inquiry, ["uninstall", distributionAt(inquiry, locationOf(provider) ?? "")?.name ?? provider.name]);
}
