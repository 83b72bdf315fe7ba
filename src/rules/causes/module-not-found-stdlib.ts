/** Modules that the standard library has in another version, on another platform or in another build. */
import { installCommand } from "../evidence/installing.js";
import { isInstalled, outdatedLibraryHelp, pythonVersion } from "../evidence/libraries.js";
import { adviseRewrite, redirectImport } from "../evidence/rewrites.js";
import { needAt, statementAt } from "../evidence/statements.js";
import type { Hint } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import {
  ADDED_MODULES,
  DROPPED_IN_PYTHON3,
  foreignPlatformOf,
  OPTIONAL_PARTS,
  REMOVED_MODULES,
  RENAMED_IN_PYTHON3,
  SPLIT_IN_PYTHON3,
} from "../knowledge/stdlib-modules.js";
import { OR } from "../wording.js";
import type { Miss } from "./module-not-found.js";

export function stdlibHistory(inquiry: Inquiry, miss: Miss): Hint | undefined {
  if (miss.parent && miss.parent.owner !== "stdlib") return undefined;
  const isPython2 = inquiry.world.interpreter.version[0] === 2;
  const outdated = isPython2 ? undefined : (python2Name(inquiry, miss) ?? removed(inquiry, miss));
  if (outdated && miss.site && isInstalled(inquiry, miss.site.module)) {
    const backport = outdated.remedies?.find((remedy) => remedy.kind === "install");
    const stopgap = backport
      ? `${OR}get the module back from PyPI: ${installCommand(inquiry, backport.distribution)}`
      : "";
    return { ...outdated, help: outdatedLibraryHelp(inquiry, miss.site.module) + stopgap };
  }
  return (
    outdated ??
    added(inquiry, miss) ??
    (isPython2 ? python3Name(miss) : undefined) ??
    otherPlatform(inquiry, miss) ??
    leftOutOfBuild(inquiry, miss)
  );
}

function python2Name(inquiry: Inquiry, { name, site }: Miss): Hint | undefined {
  const heir = RENAMED_IN_PYTHON3.get(name);
  const instead = DROPPED_IN_PYTHON3.get(name);
  if (instead)
    return { message: `\`${name}\` is a Python 2 module, which Python 3 dropped`, help: `use ${instead} instead` };
  if (!heir) return undefined;
  const names = statementAt(site)?.kind === "ImportFrom" ? needAt(site, name, name).names : [];
  const [wanted] = names;
  const homes = new Set(names.map((each) => SPLIT_IN_PYTHON3.get(`${name}.${each}`)));
  // The heir imports those names for its own use, so it serves a statement that mixes them with others.
  const [apart] = homes.size === 1 ? homes : [];
  if (apart)
    return {
      message: `\`${name}\` is a Python 2 name; Python 3 has its \`${wanted}\` in \`${apart}\``,
      ...adviseRewrite(inquiry, "moved-name", redirectImport(site, name, apart), ""),
    };
  return {
    message: `\`${name}\` is a Python 2 name; Python 3 has \`${heir}\``,
    ...adviseRewrite(inquiry, "moved-name", redirectImport(site, name, heir), `import \`${heir}\` instead`),
  };
}

function python3Name({ name }: Miss): Hint | undefined {
  const [old] = [...RENAMED_IN_PYTHON3].find(([, heir]) => heir === name) ?? [];
  return old
    ? { message: `\`${name}\` is a Python 3 name; Python 2 has \`${old}\``, help: "run the program with Python 3" }
    : undefined;
}

function removed(inquiry: Inquiry, { name }: Miss): Hint | undefined {
  const entry = REMOVED_MODULES.get(name);
  if (!entry || inquiry.world.interpreter.version[1] < entry.minor) return undefined;
  const { minor, instead, distribution } = entry;
  const cures = [
    instead && `use ${instead} instead`,
    distribution && `get it back from PyPI: ${installCommand(inquiry, distribution)}`,
  ].filter(Boolean);
  return {
    message: `\`${name}\` was removed from the standard library in Python 3.${minor}`,
    help: cures.join(OR) || `do without it, or run the program with Python 3.${minor - 1}`,
    remedies: distribution ? [{ kind: "install", distribution }] : [],
  };
}

function added(inquiry: Inquiry, { name, site }: Miss): Hint | undefined {
  const entry = ADDED_MODULES.get(name);
  const [major, minor] = inquiry.world.interpreter.version;
  if (!entry || (major > 2 && minor >= entry.minor)) return undefined;
  const message = `\`${name}\` joined the standard library in Python 3.${entry.minor}, and this is ${pythonVersion(inquiry)}`;
  const newer = `run the program with Python 3.${entry.minor} or later`;
  if (!entry.backport) return { message, help: newer };
  const [module, distribution] = entry.backport;
  const rewrite = module === name ? undefined : redirectImport(site, name, module);
  const change = rewrite ? `write \`${rewrite.shown}\` and ` : "";
  return {
    message,
    help: `${newer}${OR}${change}install the backport: ${installCommand(inquiry, distribution)}`,
    remedies: module === name ? [{ kind: "install", distribution }] : [],
  };
}

function otherPlatform({ world }: Inquiry, { name }: Miss): Hint | undefined {
  const platform = foreignPlatformOf(name, world.interpreter.platform);
  if (!platform) return undefined;
  return { message: `\`${name}\` exists only on ${platform}`, help: platformGuardHelp(platform), mayBeIntended: true };
}

export function platformGuardHelp(platform: string): string {
  const test = platform === "Unix" ? '!= "win32"' : platform === "macOS" ? '== "darwin"' : '== "win32"';
  return `put this line, and the code that depends on it, under \`if sys.platform ${test}:\``;
}

function leftOutOfBuild({ world }: Inquiry, { name }: Miss): Hint | undefined {
  const library = OPTIONAL_PARTS.get(name);
  if (!library) return undefined;
  const packaged =
    library === "Tk" ? "install your system's Tk package for Python (python3-tk on Debian and Ubuntu), or " : "";
  return {
    message: `this Python was built or packaged without \`${name}\``,
    notes: [
      `it is an optional part of the standard library in ${world.interpreter.basePrefix}, and pip cannot install it`,
    ],
    help: `${packaged}build Python again with the development files of ${library} installed`,
  };
}
