import type { Failure, Lookup, Site } from "../../simulator/run.js";
import { installCommand, launchCommand, pipCommand, sameLaunch } from "../evidence/commands.js";
import { isInstalled, versionMismatchHelp } from "../evidence/libraries.js";
import { joinName, lastName, parentName, topName } from "../evidence/names.js";
import { importableName, providersOffPath } from "../evidence/project-index.js";
import { holdsPython, homeOf, offers, providerOf, providersOn, showProvider } from "../evidence/providers.js";
import { adviseRewrite, redirectImport, respellImport } from "../evidence/statements.js";
import type { Advice, Finding } from "../finding.js";
import { type Inquiry, isInside } from "../inquiry.js";
import { importNameOf, knownDistribution, WELL_KNOWN_PACKAGES } from "../knowledge/well-known.js";
import { closestSpelling } from "../spelling.js";
import { listed } from "../wording.js";
import { deadPthEntry, deadPthNotes, inOtherEnvironment, withoutSite } from "./module-not-found-environment.js";
import { emptyFolder, lookalikeFile } from "./module-not-found-files.js";
import { stdlibHistory } from "./module-not-found-stdlib.js";
import { adviseFromImport } from "./not-a-package.js";

/** A module that a search did not find. */
export interface Miss extends Pick<Lookup, "name" | "parent" | "searchPath"> {
  /** The whole dotted name that the code asked for. */
  readonly requested: string;
  readonly site: Site | null;
}

/** Advice that may come with a better headline than "not found". */
export interface Hint extends Advice {
  readonly message?: string;
  readonly mayBeIntended?: boolean;
}

/** Facts on disk come before tables, and tables before guesses. */
const HINTS: readonly ((inquiry: Inquiry, miss: Miss) => Hint | undefined)[] = [
  withoutSite,
  lookalikeFile,
  stdlibHistory,
  pathForName,
  memberOfPackage,
  deadPthEntry,
  inOtherEnvironment,
  distributionNameUsed,
  notInstalled,
  inEmptyFolder,
  typo,
  movedInProject,
];

export function explainModuleNotFound({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "module-not-found") return undefined;
  const { name, parent, searchPath, answer } = cause.lookup;
  const miss: Miss = { name, parent, searchPath, requested: cause.requested, site };
  const isBlocked = answer.by === "nobody" && answer.reason === "blocked";
  return {
    rule: "module-not-found",
    message: parent
      ? `the package \`${parentName(name)}\` has no module \`${lastName(name)}\``
      : `no module \`${name}\` is on sys.path`,
    subject: name,
    label: "not found",
    ...(isBlocked ? blocked(miss) : firstHint(inquiry, miss)),
  };
}

function firstHint(inquiry: Inquiry, miss: Miss): Hint {
  for (const hint of HINTS) {
    const advice = hint(inquiry, miss);
    if (advice) return advice;
  }
  return miss.parent ? absentFromPackage(inquiry, miss) : absentEverywhere(inquiry, miss);
}

function blocked({ name }: Miss): Hint {
  return {
    message: `\`${name}\` is blocked: sys.modules holds None for it`,
    help: `remove the line that sets \`sys.modules["${name}"] = None\`, or catch the ImportError`,
  };
}

/** `python -m tools/run`. */
function pathForName(inquiry: Inquiry, { requested, site }: Miss): Hint | undefined {
  if (site || !/[\\/]/.test(requested)) return undefined;
  const dotted = requested
    .replace(/\.py$/, "")
    .split(/[\\/]/)
    .filter((part) => part && part !== ".")
    .join(".");
  const launch = sameLaunch(inquiry, {
    words: sameLaunch(inquiry).words.map((word) => (word === requested ? dotted : word)),
  });
  return {
    message: "-m takes a dotted module name, not a path",
    help: `run: ${launchCommand(inquiry, launch)}`,
    remedies: [launch],
  };
}

function memberOfPackage(inquiry: Inquiry, { name, parent, requested, site }: Miss): Hint | undefined {
  if (!parent || !site || offers(inquiry, providerOf(parent), lastName(name)) !== "yes") return undefined;
  // An __init__.py that is importing this very submodule binds its name too.
  if (!parent.names().includes(lastName(name))) return undefined;
  return {
    message: `\`${lastName(name)}\` is a name in \`${parentName(name)}\`, not a module of its own`,
    ...adviseFromImport(inquiry, site, name, requested),
  };
}

function distributionNameUsed(inquiry: Inquiry, { name, parent, site }: Miss): Hint | undefined {
  const importName = parent ? undefined : importNameOf(name);
  if (!importName) return undefined;
  const advice = adviseRewrite(
    inquiry,
    "other-module",
    respellImport(site, name, importName),
    `import \`${importName}\``,
  );
  const isThere = providersOn(inquiry, importName, inquiry.sysPath).length > 0;
  return {
    ...advice,
    message: `\`${name}\` is the name to install; the name to import is \`${importName}\``,
    help: isThere
      ? advice.help
      : `${advice.help}, and install it: ${installCommand(inquiry, knownDistribution(importName) ?? name)}`,
  };
}

function notInstalled(inquiry: Inquiry, { name, parent, requested, site }: Miss): Hint | undefined {
  const distribution = knownDistribution(requested);
  // Below a package that is there, only a distribution of its own helps, as protobuf does for `google.protobuf`.
  if (!distribution || (parent && distribution === knownDistribution(topName(name)))) return undefined;
  const needs =
    site && isInstalled(inquiry, site.module) ? [`the installed \`${topName(site.module.name)}\` needs it`] : [];
  const differs = distribution.toLowerCase() !== name.toLowerCase().replaceAll("_", "-");
  return {
    message: `\`${name}\` is not installed for this interpreter`,
    notes: [...needs, ...(differs ? [`it comes from the distribution ${distribution}`] : [])],
    help: `install it: ${installCommand(inquiry, distribution)}`,
    remedies: [{ kind: "install", distribution }],
  };
}

function inEmptyFolder(inquiry: Inquiry, { parent }: Miss): Hint | undefined {
  return parent?.kind === "namespace" && !holdsPython(inquiry, parent) ? emptyFolder(inquiry, parent) : undefined;
}

function typo(inquiry: Inquiry, { name, parent, searchPath, site }: Miss): Hint | undefined {
  const { finder, interpreter } = inquiry.world;
  const isReal = (other: string): boolean =>
    providersOn(inquiry, joinName(parentName(name), other), searchPath).some(({ file }) => file !== site?.file);
  const onPath = finder
    .listModules(searchPath)
    .filter((other) => closestSpelling(lastName(name), [other]) && isReal(other));
  const spelling = closestSpelling(lastName(name), parent ? onPath : [...onPath, ...interpreter.builtinModules]);
  if (!spelling || (site && !inquiry.isOwn(site))) return undefined;
  const meant = joinName(parentName(name), spelling);
  const [provider] = providersOn(inquiry, meant, searchPath);
  const notes = [`did you mean \`${meant}\`${provider ? ` (${showProvider(inquiry, provider)})` : ""}?`];
  return { notes, ...adviseRewrite(inquiry, "typo", respellImport(site, name, spelling), `spell it \`${meant}\``) };
}

/** The module is elsewhere in the project: it moved, or the import leaves out or adds a level. */
function movedInProject(inquiry: Inquiry, { name, parent, searchPath, site }: Miss): Hint | undefined {
  if (parent?.owner !== "project" || !site) return undefined;
  for (const provider of providersOffPath(inquiry, lastName(name), searchPath, searchPath[0] ?? "")) {
    const home = homeOf(inquiry, provider) ?? "";
    const fullName =
      provider.file && !isInside(inquiry.paths, site.file, home) ? importableName(inquiry, home) : undefined;
    if (!fullName) continue;
    const advice = adviseRewrite(
      inquiry,
      "other-module",
      redirectImport(site, name, fullName),
      `import it as \`${fullName}\``,
    );
    return { notes: [`the project has ${showProvider(inquiry, provider)}, which is \`${fullName}\``], ...advice };
  }
  return undefined;
}

function absentFromPackage(inquiry: Inquiry, { name, parent, searchPath, site }: Miss): Hint {
  const modules = inquiry.world.finder.listModules(searchPath).filter((other) => !other.startsWith("_"));
  const folders = listed(
    searchPath.map((folder) => inquiry.show(folder)),
    3,
  );
  const notes = [
    `Python looked in ${folders || "an empty __path__"}, which holds ${modules.length > 0 ? listed(modules, 8) : "no public module"}`,
  ];
  if (parent && isInstalled(inquiry, parent)) {
    const isShared = parent.kind === "namespace";
    return {
      notes,
      help: isShared
        ? `several distributions share \`${parent.name}\`; install the one that provides \`${name}\``
        : versionMismatchHelp(inquiry, site?.module, parent),
    };
  }
  if (parent?.owner === "stdlib")
    return { notes, help: `import one of the modules that \`${parent.name}\` has in this version of Python` };
  return {
    notes,
    help: `create ${inquiry.show(inquiry.paths.join(searchPath[0] ?? "", `${lastName(name)}.py`))}, or correct the import`,
  };
}

function absentEverywhere(inquiry: Inquiry, { name, site }: Miss): Hint {
  const popular = closestSpelling(name, WELL_KNOWN_PACKAGES);
  const notes = [`it is not built in, not installed for this interpreter, and nowhere in the project`];
  if (site && isInstalled(inquiry, site.module)) notes.push(`the installed \`${topName(site.module.name)}\` needs it`);
  else if (popular) notes.push(`did you mean \`${popular}\`? That is not installed either`);
  notes.push(...deadPthNotes(inquiry, name));
  const install = pipCommand(inquiry, ["install", name]);
  return {
    notes,
    help: `if it is a library, install it; check the distribution's name on PyPI first, as it may differ: ${install}`,
  };
}
