import { isWithin } from "../../host/paths.js";
import type { Failure, Site } from "../../simulator/run.js";
import type { Clash } from "../evidence/clashes.js";
import { launchCommand, launchWithoutFlags } from "../evidence/commands.js";
import { installableFolder } from "../evidence/installing.js";
import { isInstalled } from "../evidence/libraries.js";
import { isPackageFolder } from "../evidence/naming.js";
import { isAtTop, providersOffPath } from "../evidence/project-index.js";
import {
  hasNamesake,
  homeOf,
  isBareFolder,
  locationOf,
  meets,
  type Provider,
  providerOf,
  providersOn,
  showProvider,
  wasMeant,
} from "../evidence/providers.js";
import { needAt, statementAt } from "../evidence/statements.js";
import { type Advice, type Finding, withNotes } from "../finding.js";
import { type Inquiry } from "../inquiry.js";
import { knownDistribution } from "../knowledge/well-known.js";
import { supplierOf } from "./module-not-found-distribution.js";
import { installedElsewhere } from "./module-not-found-environment.js";
import { deadPthNotes } from "./module-not-found-pth.js";
import { reach } from "./not-on-path-cures.js";
import { mendPathEdit, mistakenEntryNotes } from "./not-on-path-edits.js";

/** A module of the user's that an import could not reach. */
export interface Stray {
  readonly provider: Provider;
  /** The folder that would have to be on sys.path. */
  readonly root: string;
  readonly site: Site | null;
}

export function explainNotOnPath({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "module-not-found") return undefined;
  const { lookup, requested } = cause;
  if (lookup.parent || lookup.answer.by !== "nobody" || lookup.answer.reason !== "absent") return undefined;
  if (site?.module.owner === "stdlib" && statementAt(site)) return undefined;
  // A library's own import statement means a file of the user's only by a convention, such as `local_settings`.
  const isByLibrary = site !== null && statementAt(site) !== null && isInstalled(inquiry, site.module);
  if (isByLibrary && supplierOf(inquiry, { ...lookup, requested, site })) return undefined;
  const need = needAt(site, requested, lookup.name);
  const near = site && site.file !== "<string>" ? inquiry.paths.dirname(site.file) : inquiry.run.launch.cwd;
  const intended = providersOn(inquiry, lookup.name, intendedFolders(inquiry));
  const candidates = isByLibrary
    ? providersOn(inquiry, lookup.name, [inquiry.run.launch.cwd]).filter((candidate) => !isBareFolder(candidate))
    : [
        ...providersOn(inquiry, lookup.name, nearMisses(inquiry)),
        ...providersOffPath(inquiry, lookup.name, lookup.searchPath, near),
      ];
  const plausible = candidates.filter((candidate) => {
    if (candidate.file === site?.file && !candidate.searchPath) return false;
    const isTopLevel = !isBareFolder(candidate) && !isPackageFolder(inquiry, candidate.entry ?? "");
    // The project may be the well-known package itself, but only at the top of a source root.
    const isCheckout =
      isTopLevel && candidate.searchPath !== null && installableFolder(inquiry, candidate.entry ?? "") !== undefined;
    const isFirstChoice =
      isTopLevel &&
      isAtTop(inquiry, candidate) &&
      (!hasNamesake(inquiry, requested) || meets(inquiry, candidate, need) !== "no");
    return isCheckout || isFirstChoice || wasMeant(inquiry, candidate, requested, need);
  });
  const provider =
    intended[0] ??
    plausible.find((candidate) => meets(inquiry, candidate, need) === "yes") ??
    plausible.find((candidate) => !isBareFolder(candidate) && !isPackageFolder(inquiry, candidate.entry ?? "")) ??
    plausible.find(
      (candidate) => meets(inquiry, candidate, need) !== "no" || isWithin(inquiry.paths, candidate.entry ?? "", near),
    );
  if (!provider) return undefined;
  const finding = describe(inquiry, { provider, root: provider.entry ?? "", site });
  const others = plausible
    .filter((other) => other.entry !== provider.entry)
    .map((other) => showProvider(inquiry, other));
  const distribution = knownDistribution(requested);
  return withNotes(
    finding,
    ...(others.length > 0 ? [`the project has more of that name: ${others.slice(0, 3).join(", ")}`] : []),
    ...(distribution
      ? [`if you meant the library of that name, it is not installed: it comes from ${distribution}`]
      : []),
  );
}

/** A folder with no `__init__.py` answered in place of the package that was meant. */
export function explainNamesakeFolder(inquiry: Inquiry, { site }: Failure, { winner, loser }: Clash): Finding {
  const finding = describe(inquiry, { provider: loser, root: loser.entry ?? "", site });
  return withNotes(
    finding,
    `Python took the unrelated folder ${showProvider(inquiry, providerOf(winner))} for \`${loser.name}\` instead`,
  );
}

/** One level above or below an entry that the user added, outside the project, whose own folders are searched anyway. */
function nearMisses({ run, world, paths }: Inquiry): string[] {
  const added = run.finalSysPath.filter(({ origin }) => ["pythonpath", "code", "pth"].includes(origin.kind));
  return added
    .flatMap(({ path }) => {
      const below = [...(world.fs.list(path) ?? [])]
        .filter(([, kind]) => kind === "folder")
        .map(([name]) => paths.join(path, name));
      return [paths.dirname(path), ...below.filter((folder) => !world.fs.list(folder)?.has("__init__.py")).sort()];
    })
    .filter((folder) => !run.finalSysPath.some(({ path }) => path === folder))
    .filter((folder) => !isWithin(paths, world.projectRoot, folder) || world.fs.archiveOf(folder) !== undefined);
}

/** Folders that the user tried to put on sys.path, to no effect. */
function intendedFolders(inquiry: Inquiry): string[] {
  const ignored = inquiry.events("path-edit").filter((edit) => edit.ignored);
  return [...ignored.map(({ path }) => path), ...withheldEntries(inquiry).map(({ path }) => path)];
}

interface WithheldEntry {
  readonly path: string;
  readonly what: string;
  readonly flags: readonly string[];
}

function withheldEntries({ run, paths, world }: Inquiry): WithheldEntry[] {
  const { target, cwd, env, flags } = run.launch;
  const first = target.kind === "script" ? paths.dirname(world.fs.realPath(paths.resolve(cwd, target.path))) : cwd;
  const given = (...names: string[]): string[] => flags.filter((flag) => names.includes(flag));
  const entries: WithheldEntry[] = [];
  if (given("I", "P").length > 0 || env.PYTHONSAFEPATH) {
    entries.push({
      path: first,
      what: target.kind === "script" ? "the script's folder" : "the working folder",
      flags: given("I", "P"),
    });
  }
  if (given("I", "E").length > 0) {
    const listed = (env.PYTHONPATH ?? "").split(paths.delimiter).filter(Boolean);
    entries.push(
      ...listed.map((entry) => ({ path: paths.resolve(cwd, entry), what: "PYTHONPATH", flags: given("I", "E") })),
    );
  }
  return entries.filter(({ path }) => !run.sysPath.some((entry) => entry.path === path));
}

function describe(inquiry: Inquiry, stray: Stray): Finding {
  const { provider, root } = stray;
  const advice =
    undoIsolation(inquiry, stray) ??
    mendPathEdit(inquiry, stray) ??
    installedElsewhere(inquiry, root) ??
    reach(inquiry, stray);
  const isHere = homeOf(inquiry, provider) === inquiry.options.cwd;
  const whereabouts = isHere ? "is the working folder itself" : `exists at ${showProvider(inquiry, provider)}`;
  return {
    ...advice,
    rule: "not-on-path",
    message: `\`${provider.name}\` ${whereabouts}, but ${inquiry.showFolder(root)} is not on sys.path`,
    subject: inquiry.key(locationOf(provider) ?? provider.name),
    label: "under no entry of sys.path",
    notes: [...(advice.notes ?? []), ...mistakenEntryNotes(inquiry, stray), ...deadPthNotes(inquiry, provider.name)],
  };
}

function undoIsolation(inquiry: Inquiry, { root }: Stray): Advice | undefined {
  const withheld = withheldEntries(inquiry).find(({ path }) => path === root);
  if (!withheld) return undefined;
  const { what, flags } = withheld;
  const reason = flags.length > 0 ? flags.map((flag) => `-${flag}`).join(" ") : "PYTHONSAFEPATH";
  const env: Record<string, null> =
    what !== "PYTHONPATH" && inquiry.run.launch.env.PYTHONSAFEPATH ? { PYTHONSAFEPATH: null } : {};
  const launch = { ...launchWithoutFlags(inquiry, flags), env };
  return {
    notes: [`${reason} keeps ${what} off sys.path`],
    help: `run it without ${reason}: ${launchCommand(inquiry, launch)}`,
    remedies: [launch],
  };
}
