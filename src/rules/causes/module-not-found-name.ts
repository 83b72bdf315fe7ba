/** The module that was meant is within reach, under another name than the import gives it. */
import { joinName, lastName, parentName, partsBelow, topName } from "../../finders/dotted-names.js";
import { isWithin } from "../../host/paths.js";
import { adviseRespeltLaunch, launchCommand, sameLaunch } from "../evidence/commands.js";
import { homeAmong } from "../evidence/homes.js";
import { importsIn, sourceOf } from "../evidence/imports.js";
import { isInstalled } from "../evidence/libraries.js";
import { importableName } from "../evidence/naming.js";
import { packageFilesDefining, providersOffPath } from "../evidence/project-index.js";
import { homeOf, meets, offers, providerOf, providersOn, showProvider, sideOf } from "../evidence/providers.js";
import { adviseRewrite, redirectImport, respellImport, retargetImport } from "../evidence/rewrites.js";
import { needAt, statementAt } from "../evidence/statements.js";
import { type Hint, withNotes } from "../finding.js";
import { type Inquiry } from "../inquiry.js";
import { LIBRARY_MOVES } from "../knowledge/library-moves.js";
import { knownDistribution } from "../knowledge/well-known.js";
import { closestSpelling } from "../spelling.js";
import type { Miss } from "./module-not-found.js";
import { adviseFromImport } from "./not-a-package.js";

/** `python -m tools/run`. */
export function pathForName(inquiry: Inquiry, { requested, site }: Miss): Hint | undefined {
  if (!/[\\/]/.test(requested)) return undefined;
  const dotted = requested
    .replace(/\.py$/, "")
    .split(/[\\/]/)
    .filter((part) => part && part !== ".")
    .join(".");
  if (site)
    return { message: `\`${requested}\` is a path, and an import takes a dotted name`, help: `pass \`"${dotted}"\`` };
  const launch = sameLaunch(inquiry, {
    words: sameLaunch(inquiry).words.map((word) => (word === requested ? dotted : word)),
  });
  return {
    message: "-m takes a dotted module name, not a path",
    help: `run: ${launchCommand(inquiry, launch)}`,
    remedies: [launch],
  };
}

export function memberOfPackage(inquiry: Inquiry, { name, parent, requested, site }: Miss): Hint | undefined {
  if (!parent || !site || offers(inquiry, providerOf(parent), lastName(name)) !== "yes") return undefined;
  // An __init__.py that is importing this very submodule binds its name too.
  if (!parent.names().includes(lastName(name))) return undefined;
  return {
    message: `\`${lastName(name)}\` is a name in \`${parentName(name)}\`, not a module of its own`,
    ...adviseFromImport(inquiry, site, name, requested),
  };
}

/** `import numpy as np`, then `from np.linalg import norm`. */
export function variableForName(inquiry: Inquiry, { name, parent, site }: Miss): Hint | undefined {
  if (parent || !site) return undefined;
  for (const statement of importsIn(inquiry, site.file).filter(({ end }) => end <= site.start)) {
    const alias = statement.names.find((each) => (each.asname ?? each.name) === name);
    const meant =
      alias && joinName(statement.kind === "ImportFrom" ? sourceOf(statement, site.module) : "", alias.name);
    if (!meant || meant === name || !inquiry.run.modules.has(meant)) continue;
    return {
      message: `\`${name}\` is only this file's name for \`${meant}\`, and an import needs the module's own`,
      ...adviseRewrite(inquiry, "other-module", redirectImport(site, name, meant), `use \`${meant}\``),
    };
  }
  return undefined;
}

/** `from my_repo.utils import slug`, written where the project's folder had that name. */
export function needlessPrefix(
  inquiry: Inquiry,
  { name, parent, requested, searchPath, site }: Miss,
): Hint | undefined {
  const [next] = partsBelow(requested, name);
  if (parent || !site || next === undefined || knownDistribution(requested)) return undefined;
  const [provider] = providersOn(inquiry, next, searchPath);
  const isRelated =
    provider && (inquiry.isOwn(site) ? sideOf(inquiry, provider) === "own" : next === topName(site.module.name));
  if (!isRelated || (provider.file === site.file && !provider.searchPath)) return undefined;
  if (meets(inquiry, provider, needAt(site, requested, joinName(name, next))) !== "yes") return undefined;
  const advice = adviseRewrite(
    inquiry,
    "other-module",
    redirectImport(site, joinName(name, next), next),
    `leave out \`${name}.\``,
  );
  return withNotes(advice, `without \`${name}.\` in front, it names ${showProvider(inquiry, provider)}`);
}

/** A slip for one of the user's own modules is likelier than a library that we have never heard of. */
export function typoOfOwnModule(inquiry: Inquiry, miss: Miss): Hint | undefined {
  const { name, searchPath, requested } = miss;
  const spelling = knownDistribution(requested) ? undefined : nearestModule(inquiry, miss);
  const [provider] = spelling ? providersOn(inquiry, joinName(parentName(name), spelling), searchPath) : [];
  return provider && sideOf(inquiry, provider) === "own" ? typo(inquiry, miss) : undefined;
}

export function typo(inquiry: Inquiry, miss: Miss): Hint | undefined {
  const { name, searchPath, site } = miss;
  const spelling = nearestModule(inquiry, miss);
  if (!spelling) return undefined;
  const meant = joinName(parentName(name), spelling);
  const [provider] = providersOn(inquiry, meant, searchPath);
  const notes = [`did you mean \`${meant}\`${provider ? ` (${showProvider(inquiry, provider)})` : ""}?`];
  const relaunch = site ? undefined : adviseRespeltLaunch(inquiry, name, meant);
  return {
    notes,
    ...(relaunch ?? adviseRewrite(inquiry, "typo", respellImport(site, name, spelling), `spell it \`${meant}\``)),
  };
}

function nearestModule(inquiry: Inquiry, { name, parent, searchPath, site, requested }: Miss): string | undefined {
  if (site && statementAt(site) && !inquiry.isOwn(site)) return undefined;
  const { finder, interpreter } = inquiry.world;
  const need = needAt(site, requested, name);
  const wouldDo = (other: string): boolean =>
    providersOn(inquiry, joinName(parentName(name), other), searchPath).some(
      (provider) => provider.file !== site?.file && meets(inquiry, provider, need) !== "no",
    );
  const onPath = finder
    .listModules(searchPath)
    .filter((other) => closestSpelling(lastName(name), [other]) && wouldDo(other));
  return closestSpelling(lastName(name), parent ? onPath : [...onPath, ...interpreter.builtinModules]);
}

/** The module is elsewhere in the project: it moved, or the import leaves out or adds a level. */
export function movedInProject(
  inquiry: Inquiry,
  { name, parent, requested, searchPath, site }: Miss,
): Hint | undefined {
  if (parent?.owner !== "project" || !site) return undefined;
  // In `shop.shop.orders` it is a middle part that is wrong, so each later part may be the one to look for.
  for (const [skipped, part] of partsBelow(requested, parentName(name)).entries()) {
    const written = joinName(parentName(name), ...partsBelow(requested, parentName(name)).slice(0, skipped + 1));
    const need = needAt(site, requested, written);
    for (const provider of providersOffPath(inquiry, part, skipped === 0 ? searchPath : [], searchPath[0] ?? "")) {
      const home = homeOf(inquiry, provider) ?? "";
      const isFit = !isWithin(inquiry.paths, home, site.file) && meets(inquiry, provider, need) !== "no";
      const fullName = isFit ? importableName(inquiry, home) : undefined;
      if (!fullName) continue;
      const advice = adviseRewrite(
        inquiry,
        "other-module",
        retargetImport(site, written, fullName),
        `import it as \`${fullName}\``,
      );
      return withNotes(advice, `the project has ${showProvider(inquiry, provider)}, which is \`${fullName}\``);
    }
  }
  return undefined;
}

/** Another version of the library had the module, and this one has its contents somewhere else. */
export function movedInLibrary(inquiry: Inquiry, { name, parent, requested, site }: Miss): Hint | undefined {
  if (!parent || !site || !inquiry.isOwn(site) || !isInstalled(inquiry, parent)) return undefined;
  const [wanted] = statementAt(site)?.kind === "ImportFrom" ? needAt(site, requested, requested).names : [];
  const folders = inquiry.moduleNamed(topName(name))?.searchPath ?? [];
  const files = wanted ? folders.flatMap((folder) => packageFilesDefining(inquiry, folder, wanted)) : [];
  const moved = LIBRARY_MOVES.get(name);
  const home = moved ?? (wanted && homeAmong(inquiry, wanted, files, [])?.module);
  if (!home) return undefined;
  const rewrite = redirectImport(site, moved ? name : requested, home);
  return withNotes(
    adviseRewrite(inquiry, "other-module", rewrite, `use \`${home}\``),
    moved ? `\`${name}\` has become \`${home}\`` : `this version has \`${wanted}\` in \`${home}\``,
  );
}
