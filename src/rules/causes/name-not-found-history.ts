/** Names that the standard library or a library has in another version, or on another platform. */
import { joinName, lastName, parentName } from "../../finders/dotted-names.js";
import { dottedSpan, writtenOwner } from "../evidence/attributes.js";
import { isInstalled, outdatedLibraryHelp, pythonVersion, versionMismatchHelp } from "../evidence/libraries.js";
import { adviseRewrite, redirectName, rewriteRemedy, rewriteSpan } from "../evidence/rewrites.js";
import { statementAt } from "../evidence/statements.js";
import type { Advice, Hint } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { LIBRARY_MOVES } from "../knowledge/library-moves.js";
import { foreignPlatformOfName, NAME_CHANGES } from "../knowledge/stdlib-names.js";
import { OR } from "../wording.js";
import { platformGuardHelp } from "./module-not-found-stdlib.js";
import type { Gap } from "./name-not-found.js";

export function stdlibNameHistory(inquiry: Inquiry, gap: Gap): Hint | undefined {
  const { module, name, site } = gap;
  if (module.owner !== "stdlib") return undefined;
  const key = joinName(module.name, name);
  const platform = foreignPlatformOfName(key, inquiry.world.interpreter.platform);
  if (platform)
    return { message: `\`${key}\` exists only on ${platform}`, help: platformGuardHelp(platform), mayBeIntended: true };
  const entry = NAME_CHANGES.get(key);
  if (!entry) return undefined;
  const { version, change, instead } = entry;
  if (change === "added") {
    const alternative =
      instead === "typing_extensions"
        ? `take \`${name}\` from the package typing_extensions`
        : instead && `use ${instead}`;
    return {
      message: `\`${key}\` was added in Python ${version}, and this is ${pythonVersion(inquiry)}`,
      help: `run the program with Python ${version} or later${alternative && inquiry.isOwn(site) ? `${OR}${alternative}` : ""}`,
    };
  }
  const message =
    change === "moved"
      ? `\`${key}\` is gone since Python ${version}; it is \`${instead}\` now`
      : `\`${key}\` was removed in Python ${version}`;
  if (isInstalled(inquiry, site.module)) return { message, help: outdatedLibraryHelp(inquiry, site.module) };
  return {
    message,
    ...(change === "moved" && instead ? adviseMove(inquiry, gap, instead) : { help: `use ${instead} instead` }),
  };
}

export function movedByLibrary(inquiry: Inquiry, gap: Gap): Hint | undefined {
  const { module, name, site } = gap;
  const key = joinName(module.name, name);
  const heir = isInstalled(inquiry, module) ? LIBRARY_MOVES.get(key) : undefined;
  if (!heir) return undefined;
  const message = `\`${key}\` is gone from this version; it is \`${heir.replace(/^builtins\./, "")}\` now`;
  if (!inquiry.isOwn(site)) return { message, help: versionMismatchHelp(inquiry, site.module, module) };
  return {
    message,
    ...(heir.includes(".")
      ? adviseMove(inquiry, gap, heir)
      : { help: `install ${heir}, and write \`import ${heir}\`` }),
  };
}

function adviseMove(inquiry: Inquiry, { module, name, site }: Gap, heir: string): Advice {
  const home = parentName(heir);
  if (statementAt(site))
    return adviseRewrite(inquiry, "moved-name", redirectName(site, name, home, lastName(heir)), `use \`${heir}\``);
  const owner = writtenOwner(site, name);
  const staysInModule = home === module.name;
  const text = home === "builtins" ? lastName(heir) : staysInModule ? joinName(owner ?? home, lastName(heir)) : heir;
  const help = `write \`${text}\`${staysInModule || home === "builtins" ? "" : `, and add \`import ${home}\``}`;
  const span = inquiry.isOwn(site) ? dottedSpan(site, name) : undefined;
  if (!span || (owner !== module.name && !staysInModule)) return { help };
  return { help, remedies: [rewriteRemedy("moved-name", rewriteSpan(site, span, text))] };
}
