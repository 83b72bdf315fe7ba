/** What to install, going by the project's declarations, the installed metadata and the names that we know. */
import { joinName, topName } from "../../finders/dotted-names.js";
import { type Distribution, normalizeDistribution } from "../../host/distributions.js";
import { declarationOfModule, distributionAt, requirementOf } from "../evidence/distributions.js";
import { installCommand, pipCommand, toolEnvironmentNotes } from "../evidence/installing.js";
import { describeLibrary, isInstalled } from "../evidence/libraries.js";
import { providersOn } from "../evidence/providers.js";
import { adviseRewrite, respellImport } from "../evidence/rewrites.js";
import { needAt, statementAt } from "../evidence/statements.js";
import type { Hint } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { importNameOf, knownDistribution, WELL_KNOWN_PACKAGES } from "../knowledge/well-known.js";
import { closestSpelling } from "../spelling.js";
import type { Miss } from "./module-not-found.js";

/** The name is a distribution's, which is imported as something else. */
export function distributionNameUsed(inquiry: Inquiry, miss: Miss): Hint | undefined {
  const { name, parent } = miss;
  if (parent) return undefined;
  const offered = inquiry.world
    .distributions()
    .named(name)
    ?.topLevelNames.filter((other) => !other.startsWith("_"));
  const importName = importNameOf(name) ?? (offered?.includes(name) ? undefined : offered?.[0]);
  if (!importName) return undefined;
  return {
    ...adviseOtherLibrary(inquiry, miss, importName),
    message: `\`${name}\` is the name to install; the name to import is \`${importName}\``,
  };
}

export function misspeltLibrary(inquiry: Inquiry, miss: Miss): Hint | undefined {
  const isGuessable = !miss.parent && (!miss.site || inquiry.isOwn(miss.site));
  const meant = isGuessable ? closestSpelling(miss.name, WELL_KNOWN_PACKAGES) : undefined;
  if (!meant) return undefined;
  const { help } = adviseOtherLibrary(inquiry, miss, meant);
  return { notes: [`did you mean \`${meant}\`? That is not installed either`], help: `if so, ${help}` };
}

function adviseOtherLibrary(inquiry: Inquiry, { name, site }: Miss, importName: string): Hint {
  const advice = adviseRewrite(inquiry, "other-module", respellImport(site, name, importName), `use \`${importName}\``);
  if (providersOn(inquiry, importName, inquiry.sysPath).length > 0) return advice;
  return { help: `${advice.help}, and install it: ${installCommand(inquiry, knownDistribution(importName) ?? name)}` };
}

/** pip says "Requirement already satisfied", and the import fails all the same. */
export function onlyMetadata(inquiry: Inquiry, { name, parent }: Miss): Hint | undefined {
  const installed = inquiry.world.distributions();
  const distribution = parent ? undefined : installed.named(name);
  if (!distribution || !inquiry.sysPath.includes(distribution.siteFolder)) return undefined;
  const source = distribution.editableSource;
  const again = source ? ["-e", source] : [distribution.name];
  return {
    message: `${distribution.name} counts as installed, but its module \`${name}\` is not there`,
    notes: [`pip goes by ${inquiry.show(distribution.path)}, so it says that the requirement is already satisfied`],
    help: `install it again: ${pipCommand(inquiry, ["install", "--force-reinstall", ...again])}`,
  };
}

export function notInstalled(inquiry: Inquiry, miss: Miss): Hint | undefined {
  const supply = supplierOf(inquiry, miss);
  if (!supply) return undefined;
  const { name } = miss;
  const { distribution, notes } = supply;
  const isNamesake = normalizeDistribution(distribution) === normalizeDistribution(name);
  return {
    message: `\`${name}\` is not installed for this interpreter`,
    notes: [
      ...(notes.length > 0 || isNamesake ? notes : [`it comes from the distribution ${distribution}`]),
      ...toolEnvironmentNotes(inquiry),
    ],
    help: `install it: ${installCommand(inquiry, distribution)}`,
    remedies: [{ kind: "install", distribution }],
  };
}

export interface Supply {
  /** What to give pip. */
  readonly distribution: string;
  /** Who says so. */
  readonly notes: readonly string[];
}

/** Undefined where we could only guess. */
export function supplierOf(inquiry: Inquiry, { name, parent, requested, site }: Miss): Supply | undefined {
  // In `from google.cloud import storage`, it takes the imported name to tell the distribution.
  const [member = ""] = statementAt(site)?.kind === "ImportFrom" ? needAt(site, requested, requested).names : [];
  const known = knownDistribution(requested) ?? knownDistribution(joinName(requested, member));
  // Below a package that is there, only a distribution of its own helps, as protobuf does for `google.protobuf`.
  if (parent)
    return known && known !== knownDistribution(topName(name)) ? { distribution: known, notes: [] } : undefined;
  const user = site && isInstalled(inquiry, site.module) ? site.module : undefined;
  const library = user && distributionAt(inquiry, user.file ?? "");
  const required = library && asRequirement(inquiry, library, requested);
  if (required) return required;
  const declared = declarationOfModule(inquiry, requested);
  if (declared)
    return {
      distribution: declared.distribution,
      notes: [`${inquiry.show(declared.file)} lists ${declared.distribution}`],
    };
  return known === undefined
    ? undefined
    : { distribution: known, notes: user ? [`${describeLibrary(inquiry, user)} needs it`] : [] };
}

function asRequirement(inquiry: Inquiry, library: Distribution, moduleName: string): Supply | undefined {
  const requirement = requirementOf(inquiry, library, moduleName);
  if (!requirement) return undefined;
  const { specifier, extra } = requirement;
  return extra
    ? {
        distribution: `${library.name}[${extra}]`,
        notes: [`${library.name} brings ${specifier} along only with its extra \`${extra}\``],
      }
    : { distribution: specifier, notes: [`${library.name} requires ${specifier}, and was installed without it`] };
}
