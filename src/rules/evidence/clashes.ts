/** Finding two providers of one name. */
import { lastName, lineage, parentName, partsBelow, topName } from "../../finders/dotted-names.js";
import type { Failure, ImportSite, ModuleRecord } from "../../simulator/run.js";
import type { Inquiry } from "../inquiry.js";
import { starImportsAt } from "./imports.js";
import { isAtTop, providersOffPath } from "./project-index.js";
import {
  builtinProvider,
  isBareFolder,
  locationOf,
  meets,
  type Need,
  offers,
  type Provider,
  providerOf,
  providersOn,
  sideOf,
} from "./providers.js";
import { needAt, writtenName } from "./statements.js";

export interface Clash {
  readonly winner: ModuleRecord;
  readonly loser: Provider;
  /** Where both were looked for. A loser that lies outside it was never in the running. */
  readonly searchPath: readonly string[];
}

/** The other providers of a loaded module's name, best first. */
export function clashesOf(inquiry: Inquiry, winner: ModuleRecord, lookedIn?: readonly string[]): Clash[] {
  if (!winner.spec) return [];
  const isImplicit = isImplicitSibling(inquiry, winner);
  // The module after -m is called `__main__`.
  const name = isImplicit ? lastName(winner.name) : winner.spec.name;
  const parent = parentName(name);
  const searchPath =
    (isImplicit ? undefined : lookedIn) ?? (parent ? (inquiry.moduleNamed(parent)?.searchPath ?? []) : inquiry.sysPath);
  const rivals =
    isImplicit && inquiry.world.interpreter.builtinModules.has(name)
      ? [builtinProvider(name)]
      : providersOn(inquiry, name, searchPath);
  const isOwnRelease = (rival: Provider): boolean =>
    winner.owner === "project" &&
    sideOf(inquiry, rival) === "installed" &&
    (inquiry.options.isOwnPackage?.(topName(name)) ?? false);
  return rivals
    .filter((rival) => !isSameModule(inquiry, winner, rival) && !isOwnRelease(rival))
    .map((loser) => ({ winner, loser, searchPath }));
}

/** Python 2 looks beside the importer first, so there a package's `time.py` competes with the top-level `time`. */
export function implicitImportOf(inquiry: Inquiry, module: ModuleRecord): ImportSite | undefined {
  const { name } = module;
  if (inquiry.world.interpreter.version[0] !== 2 || !name.includes(".") || lastName(name) === topName(name))
    return undefined;
  const sites = inquiry
    .events("lookup")
    .flatMap(({ lookup }) => (lookup.name === name && lookup.site ? [lookup.site] : []));
  return sites.find((site) => topName(writtenName(site) ?? "") === lastName(name));
}

export function isImplicitSibling(inquiry: Inquiry, module: ModuleRecord): boolean {
  return implicitImportOf(inquiry, module) !== undefined;
}

function isSameModule(inquiry: Inquiry, winner: ModuleRecord, rival: Provider): boolean {
  if (rival.file !== null && rival.file === winner.file) return true;
  if (rival.searchPath?.some((folder) => winner.searchPath?.includes(folder))) return true;
  const [ours, theirs] = [locationOf(providerOf(winner)), locationOf(rival)];
  if (ours === null || theirs === null) return false;
  // x.so, x.py and x.pyc side by side are builds of one module.
  const isBuild =
    !winner.searchPath && !rival.searchPath && inquiry.paths.dirname(ours) === inquiry.paths.dirname(theirs);
  return isBuild || inquiry.world.fs.realPath(ours) === inquiry.world.fs.realPath(theirs);
}

/** The module that lacks what a failure wanted, and what that was. */
function shortfallOf(inquiry: Inquiry, { cause, site }: Failure): { module: ModuleRecord; need: Need } | undefined {
  if (cause.kind === "unbound-name" && site) {
    const isHiding = (module: ModuleRecord): boolean =>
      clashesOf(inquiry, module).some(({ loser }) => offers(inquiry, loser, cause.name) === "yes");
    const module = starImportsAt(inquiry, site)
      .map((star) => star.module)
      .find(isHiding);
    return module && { module, need: { submodules: [], names: [cause.name] } };
  }
  if (cause.kind === "missing-name" && cause.access !== "all") {
    return { module: cause.module, need: { submodules: [], names: [cause.name] } };
  }
  if (cause.kind !== "module-not-found" || !cause.lookup.parent) return undefined;
  const { submodules } = needAt(site, cause.requested, parentName(cause.lookup.name));
  const module = cause.lookup.parent;
  return {
    module,
    need: { submodules: submodules.length > 0 ? submodules : [lastName(cause.lookup.name)], names: [] },
  };
}

/** A clash whose loser has what the failing import wanted. */
export function clashBehind(inquiry: Inquiry, failure: Failure): Clash | undefined {
  const shortfall = shortfallOf(inquiry, failure);
  if (!shortfall) return undefined;
  const { module, need } = shortfall;
  const needFrom = (ancestor: string): Need => ({
    ...need,
    submodules: [...partsBelow(module.name, ancestor), ...need.submodules],
  });
  for (const name of lineage(module.name)) {
    const winner = name === module.name ? module : inquiry.moduleNamed(name);
    const clashes = winner ? clashesOf(inquiry, winner) : [];
    const verdicts = clashes.map(({ loser }) => meets(inquiry, loser, needFrom(name)));
    const clash = clashes[verdicts.indexOf("yes")] ?? clashes[verdicts.indexOf("maybe")];
    if (clash) return clash;
  }
  const top = topName(module.name);
  return clashOffPath(inquiry, failure, top === module.name ? module : inquiry.moduleNamed(top), needFrom(top));
}

/** The package that was meant is not on sys.path, and a namesake is. */
function clashOffPath(
  inquiry: Inquiry,
  { site }: Failure,
  winner: ModuleRecord | undefined,
  need: Need,
): Clash | undefined {
  if (!winner?.spec || (site && !inquiry.isOwn(site))) return undefined;
  const isOwn = sideOf(inquiry, providerOf(winner)) === "own";
  const wouldDo = (rival: Provider): boolean => {
    const verdict = meets(inquiry, rival, need);
    if (isAtTop(inquiry, rival)) return verdict === "yes" || (verdict === "maybe" && !isOwn);
    // Further down, one name in common proves nothing; a whole dotted path does.
    return verdict === "yes" && (need.submodules.length > 0 || winner.owner === "library");
  };
  const searchPath = inquiry.sysPath;
  const loser = providersOffPath(inquiry, winner.name, searchPath, site?.file ?? inquiry.run.launch.cwd).find(
    (rival) =>
      !isSameModule(inquiry, winner, rival) &&
      !inquiry.world.fs.list(rival.entry ?? "")?.has("__init__.py") &&
      wouldDo(rival),
  );
  return loser && { winner, loser, searchPath };
}

export function isOffPath({ loser, searchPath }: Clash): boolean {
  return loser.entry !== null && !searchPath.includes(loser.entry);
}

/** The clash in which this module, or its top-level package, took the place of the stdlib's or an installed one. */
export function hidingClash(inquiry: Inquiry, module: ModuleRecord): Clash | undefined {
  if (module.owner === "stdlib" || module === inquiry.run.main) return undefined;
  const top =
    module.name.includes(".") && !isImplicitSibling(inquiry, module)
      ? inquiry.moduleNamed(topName(module.name))
      : module;
  if (!top || sideOf(inquiry, providerOf(top)) === "stdlib") return undefined;
  const hides = (side: string): boolean =>
    side === "stdlib" || (side === "installed" && sideOf(inquiry, providerOf(top)) === "own");
  return clashesOf(inquiry, top).find(({ loser }) => !isBareFolder(loser) && hides(sideOf(inquiry, loser)));
}
