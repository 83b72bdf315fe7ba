import { joinName, topName } from "../../finders/dotted-names.js";
import { normalizeDistribution } from "../../host/distributions.js";
import type { Failure, ModuleRecord, Site } from "../../simulator/run.js";
import { nameSpan, writtenOwner } from "../evidence/attributes.js";
import { pythonCommand } from "../evidence/commands.js";
import { distributionAt } from "../evidence/distributions.js";
import { installCommand, pipCommand } from "../evidence/installing.js";
import { isInstalled, versionMismatchHelp } from "../evidence/libraries.js";
import { locationOf, providerOf, showProvider } from "../evidence/providers.js";
import { adviseRename } from "../evidence/renames.js";
import { adviseRewrite, redirectName, rewriteSpan } from "../evidence/rewrites.js";
import { statementAt } from "../evidence/statements.js";
import { explainConditionalBinding, explainIneffectiveBinding } from "../evidence/unbound.js";
import { type Finding, firstAnswer, type Hint, withNotes } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { knownDistribution } from "../knowledge/well-known.js";
import { closestSpelling, isNamedAfter } from "../spelling.js";
import { listed } from "../wording.js";
import { lookalikeFile } from "./module-not-found-files.js";
import { folderForLibrary } from "./module-not-found-folder.js";
import {
  boundTwice,
  definedInPackage,
  definedInProject,
  elsewhereInStdlib,
  inInnerPackage,
  moduleElsewhere,
  topOfDynamicImport,
} from "./name-not-found-elsewhere.js";
import { movedByLibrary, stdlibNameHistory } from "./name-not-found-history.js";

/** A name that a module lacks. */
export interface Gap {
  readonly module: ModuleRecord;
  readonly name: string;
  readonly site: Site;
}

/** Facts come before guesses. */
const HINTS: readonly ((inquiry: Inquiry, gap: Gap) => Hint | undefined)[] = [
  stdlibNameHistory,
  movedByLibrary,
  inInnerPackage,
  importsItself,
  boundTwice,
  topOfDynamicImport,
  boundInVain,
  wrongDistribution,
  memberOfClass,
  definedInPackage,
  inFolderForLibrary,
  typo,
  moduleElsewhere,
  definedInProject,
  elsewhereInStdlib,
  namedLikeLibrary,
];

export function explainNameNotFound({ cause, site, message }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "missing-name" || !site) return undefined;
  const { module, name } = cause;
  const fullName = joinName(module.name, name);
  const falseLead =
    cause.cycle && message.includes("circular")
      ? [`Python suspects a circular import, but \`${module.name}\` would lack \`${name}\` even when fully loaded`]
      : [];
  const unimportable =
    cause.access === "from-import" &&
    module.searchPath &&
    lookalikeFile(inquiry, { name: fullName, searchPath: module.searchPath });
  const gap = { module, name, site };
  const hint = unimportable || firstAnswer(HINTS, inquiry, gap);
  const finding: Finding = {
    rule: unimportable ? "module-not-found" : "name-not-found",
    message: `\`${module.name}\` has no name \`${name}\``,
    subject: fullName,
    label:
      module.owner === "project" ? `not in ${showProvider(inquiry, providerOf(module))}` : `not in \`${module.name}\``,
    ...(hint ?? absent(inquiry, gap)),
  };
  return withNotes(finding, ...falseLead);
}

function inFolderForLibrary(inquiry: Inquiry, { module }: Gap): Hint | undefined {
  return folderForLibrary(inquiry, module, module.name);
}

/** `chatkit.py` says `from chatkit import Client`, and no installed `chatkit` is there to be hidden. */
function importsItself(inquiry: Inquiry, gap: Gap): Hint | undefined {
  const { module, site } = gap;
  const isItself = module.file === site.file && !module.searchPath && !module.name.includes(".");
  return isItself && inquiry.isOwn(site) ? adviseMakingWay(inquiry, module) : undefined;
}

function namedLikeLibrary(inquiry: Inquiry, { module }: Gap): Hint | undefined {
  const isPlain = module.owner === "project" && !module.searchPath && !module.name.includes(".");
  return isPlain && knownDistribution(module.name) ? adviseMakingWay(inquiry, module) : undefined;
}

function adviseMakingWay(inquiry: Inquiry, module: ModuleRecord): Hint {
  const provider = providerOf(module);
  const install = installCommand(inquiry, knownDistribution(module.name) ?? module.name);
  return {
    message: `\`${module.name}\` is your own file ${showProvider(inquiry, provider)}, not a library`,
    notes: [`no library \`${module.name}\` is installed for this interpreter either, and your file would hide it`],
    help: `${adviseRename(inquiry, provider).help}; then install the library: ${install}`,
  };
}

function boundInVain(inquiry: Inquiry, { module, name }: Gap): Hint | undefined {
  return (module.owner === "project" ? explainIneffectiveBinding : explainConditionalBinding)(
    inquiry,
    module.file,
    name,
  );
}

/** `pip install serial` succeeds, but the `serial` that everyone means comes from pyserial. */
function wrongDistribution(inquiry: Inquiry, { module }: Gap): Hint | undefined {
  const top = topName(module.name);
  const usual = isInstalled(inquiry, module) ? knownDistribution(top) : undefined;
  const actual = usual === undefined ? undefined : distributionAt(inquiry, locationOf(providerOf(module)) ?? "");
  if (!usual || !actual) return undefined;
  const installed = normalizeDistribution(actual.name);
  // psycopg2-binary is only another build of psycopg2.
  const isUsual = normalizeDistribution(usual).replace(/-(binary|cpu)$/, "") === installed;
  if (isUsual || installed !== normalizeDistribution(top)) return undefined;
  return {
    notes: [`this \`${top}\` comes from the distribution ${actual.name}; the well-known one comes from ${usual}`],
    help: `replace it: ${pipCommand(inquiry, ["uninstall", actual.name])} && ${installCommand(inquiry, usual)}`,
  };
}

const DATETIME_METHODS = new Set(
  "combine fromisoformat fromtimestamp now strftime strptime today utcfromtimestamp utcnow".split(" "),
);

/** `import datetime; datetime.now()`: the module is taken for the class of the same name. */
function memberOfClass(inquiry: Inquiry, { module, name, site }: Gap): Hint | undefined {
  const inText = inquiry
    .parse(module.file)
    ?.body.find(
      (statement) =>
        statement.kind === "ClassDef" &&
        isNamedAfter(statement.name, module.name) &&
        statement.body.some((member) => member.kind === "FunctionDef" && member.name === name),
    );
  const owner =
    inText?.kind === "ClassDef"
      ? inText.name
      : module.name === "datetime" && DATETIME_METHODS.has(name)
        ? "datetime"
        : undefined;
  if (owner === undefined) return undefined;
  return {
    notes: [`\`${name}\` belongs to the class \`${owner}\`, which is inside the module \`${module.name}\``],
    help: statementAt(site)
      ? `write \`from ${module.name} import ${owner}\`, and use \`${owner}.${name}\``
      : `write \`${writtenOwner(site, name) ?? module.name}.${owner}.${name}\``,
  };
}

function typo(inquiry: Inquiry, { module, name, site }: Gap): Hint | undefined {
  const submodules = inquiry.world.finder.listModules(module.searchPath ?? []);
  const spelling = inquiry.isOwn(site) ? closestSpelling(name, [...module.names(), ...submodules]) : undefined;
  if (spelling === undefined) return undefined;
  const span = statementAt(site) ? undefined : nameSpan(site, name);
  const owner = writtenOwner(site, name) ?? module.name;
  const rewrite = span
    ? { ...rewriteSpan(site, span, spelling), shown: `${owner}.${spelling}` }
    : redirectName(site, name, null, spelling);
  return withNotes(
    adviseRewrite(inquiry, "typo", rewrite, `spell it \`${spelling}\``),
    `did you mean \`${spelling}\`?`,
  );
}

function absent(inquiry: Inquiry, { module, name, site }: Gap): Hint {
  const shown = showProvider(inquiry, providerOf(module));
  if (isInstalled(inquiry, module)) {
    const help =
      module.kind === "namespace"
        ? `several distributions share \`${module.name}\`; install the one that provides \`${name}\``
        : versionMismatchHelp(inquiry, site.module, module);
    return { notes: [`\`${module.name}\` is ${shown}`], help };
  }
  const names = module.names().filter((other) => !other.startsWith("_"));
  if (module.owner === "stdlib") {
    const related = names
      .filter((other) => other.length > 3 && (other.includes(name) || name.includes(other)))
      .map((other) => `\`${other}\``);
    const list = pythonCommand(inquiry, ["-m", "pydoc", module.name]);
    return {
      notes: related.length > 0 ? [`it has ${listed(related, 4)}`] : [],
      help: `see what this version has: ${list}`,
    };
  }
  const holds =
    names.length > 0
      ? `has ${listed(
          names.map((other) => `\`${other}\``),
          8,
        )}`
      : "binds no public name";
  const isEmpty = !module.searchPath && inquiry.parse(module.file)?.source.raw.trim() === "";
  if (isEmpty)
    return { notes: [`${shown} is empty`], help: `define \`${name}\` in ${shown}; if you have, save the file` };
  const file = module.file ?? inquiry.paths.join(module.searchPath?.[0] ?? "", "__init__.py");
  return {
    notes: module.state === "loaded" ? [`${shown} ${holds}`] : [],
    help: `define \`${name}\` in ${inquiry.show(file)}, or correct the name`,
  };
}
