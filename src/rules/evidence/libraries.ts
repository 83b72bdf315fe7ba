import { topName } from "../../finders/dotted-names.js";
import type { ModuleRecord } from "../../simulator/run.js";
import type { Inquiry } from "../inquiry.js";
import { OR } from "../wording.js";
import { distributionAt } from "./distributions.js";
import { pipCommand } from "./installing.js";
import { locationOf, providerOf, sideOf } from "./providers.js";

export function isInstalled(inquiry: Inquiry, module: ModuleRecord): boolean {
  return module.owner === "library" && sideOf(inquiry, providerOf(module)) === "installed";
}

/** The name to give pip for an installed module. */
export function distributionName(inquiry: Inquiry, module: ModuleRecord): string {
  return distributionAt(inquiry, locationOf(providerOf(module)) ?? "")?.name ?? topName(module.name);
}

/** "Flask 3.0.0", or "`flask`" where no metadata is installed. */
export function describeLibrary(inquiry: Inquiry, module: ModuleRecord): string {
  const distribution = distributionAt(inquiry, locationOf(providerOf(module)) ?? "");
  return distribution ? `${distribution.name} ${distribution.version ?? ""}`.trim() : `\`${topName(module.name)}\``;
}

export function upgradeCommand(inquiry: Inquiry, module: ModuleRecord): string {
  return pipCommand(inquiry, ["install", "--upgrade", distributionName(inquiry, module)]);
}

export function reinstallCommand(inquiry: Inquiry, module: ModuleRecord): string {
  return pipCommand(inquiry, ["install", "--force-reinstall", distributionName(inquiry, module)]);
}

/** For a library whose own code does not suit this Python: the user cannot edit it. */
export function outdatedLibraryHelp(inquiry: Inquiry, module: ModuleRecord): string {
  const library = describeLibrary(inquiry, module);
  return `${library} is too old for Python ${pythonVersion(inquiry)}; look for a newer release: ${upgradeCommand(inquiry, module)}`;
}

/** For code that wants something which the installed version of `provider` lacks. */
export function versionMismatchHelp(inquiry: Inquiry, user: ModuleRecord | undefined, provider: ModuleRecord): string {
  const library = describeLibrary(inquiry, provider);
  if (!user || !isInstalled(inquiry, user)) {
    return `if ${library} has dropped it, its release notes say what to use${OR}if it came in a later version, upgrade: ${upgradeCommand(inquiry, provider)}`;
  }
  if (topName(user.name) === topName(provider.name)) {
    return `the files of ${library} do not fit together; reinstall it: ${reinstallCommand(inquiry, provider)}`;
  }
  const both = pipCommand(inquiry, [
    "install",
    "--upgrade",
    distributionName(inquiry, user),
    distributionName(inquiry, provider),
  ]);
  return `${describeLibrary(inquiry, user)} was written for another version than ${library}; upgrade both: ${both}`;
}

/** "3.11". */
export function pythonVersion({ world }: Inquiry): string {
  return world.interpreter.version.slice(0, 2).join(".");
}
