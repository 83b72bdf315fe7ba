import { lastName, parentName } from "../../finders/dotted-names.js";
import type { Failure, Lookup, Site } from "../../simulator/run.js";
import { installCommand } from "../evidence/installing.js";
import { describeLibrary, isInstalled, versionMismatchHelp } from "../evidence/libraries.js";
import { type Finding, firstAnswer, type Hint } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { mayNameDistribution } from "../knowledge/well-known.js";
import { listed, OR } from "../wording.js";
import { distributionNameUsed, misspeltLibrary, notInstalled, onlyMetadata } from "./module-not-found-distribution.js";
import { inOtherEnvironment, installedTooDeep, lostWithItsEntry, withoutSite } from "./module-not-found-environment.js";
import { dotsInFileName, lookalikeFile } from "./module-not-found-files.js";
import { folderForLibrary } from "./module-not-found-folder.js";
import {
  memberOfPackage,
  movedInLibrary,
  movedInProject,
  needlessPrefix,
  pathForName,
  typo,
  typoOfOwnModule,
  variableForName,
} from "./module-not-found-name.js";
import { deadPthEntry, deadPthNotes } from "./module-not-found-pth.js";
import { stdlibHistory } from "./module-not-found-stdlib.js";
import { absentEntries } from "./not-on-path-edits.js";
import { otherCaseOffPath } from "./wrong-case.js";

/** A module that a search did not find. */
export interface Miss extends Pick<Lookup, "name" | "parent" | "searchPath"> {
  /** The whole dotted name that the code asked for. */
  readonly requested: string;
  readonly site: Site | null;
}

/** Facts on disk come before tables, and tables before guesses. */
const HINTS: readonly ((inquiry: Inquiry, miss: Miss) => Hint | undefined)[] = [
  withoutSite,
  lostWithItsEntry,
  lookalikeFile,
  dotsInFileName,
  stdlibHistory,
  pathForName,
  memberOfPackage,
  variableForName,
  deadPthEntry,
  distributionNameUsed,
  onlyMetadata,
  typoOfOwnModule,
  movedInProject,
  inOtherEnvironment,
  notInstalled,
  installedTooDeep,
  inFolderForLibrary,
  otherCaseOffPath,
  needlessPrefix,
  typo,
  movedInLibrary,
  misspeltLibrary,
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
  return firstAnswer(HINTS, inquiry, miss) ?? (miss.parent ? absentFromPackage : absentEverywhere)(inquiry, miss);
}

function blocked({ name }: Miss): Hint {
  return {
    message: `\`${name}\` is blocked: sys.modules holds None for it`,
    help: `remove the line that sets \`sys.modules["${name}"] = None\`, or catch the ImportError`,
  };
}

function inFolderForLibrary(inquiry: Inquiry, { parent, requested }: Miss): Hint | undefined {
  return parent ? folderForLibrary(inquiry, parent, requested) : undefined;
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

function absentEverywhere(inquiry: Inquiry, { name, requested, site }: Miss): Hint {
  const notes = [`it is not built in, not installed for this interpreter, and nowhere in the project`];
  if (site && isInstalled(inquiry, site.module)) notes.push(`${describeLibrary(inquiry, site.module)} needs it`);
  notes.push(...deadPthNotes(inquiry, name));
  const help = mayNameDistribution(name)
    ? `if it is a library, check its name on PyPI, which may differ, and install it: ${installCommand(inquiry, name)}`
    : `if it is part of a library, look up which distribution provides \`${requested}\`, and install that`;
  const absent = absentEntries(inquiry);
  if (absent.length === 0) return { notes, help };
  return { notes: [...notes, ...absent], help: `if it should be in that folder, correct the path${OR}${help}` };
}
