import { partsBelow, topName } from "../../finders/dotted-names.js";
import type { Failure, ImportSite, Site } from "../../simulator/run.js";
import { packageOf, starImportsAt } from "../evidence/imports.js";
import { isInstalled, outdatedLibraryHelp } from "../evidence/libraries.js";
import { type Need, providersOn, showProvider, wasMeant } from "../evidence/providers.js";
import { adviseRewrite, keepsBinding, redirectImport } from "../evidence/rewrites.js";
import { needAt, statementAt, writtenName } from "../evidence/statements.js";
import type { Finding } from "../finding.js";
import type { Inquiry } from "../inquiry.js";

/** An import by a bare name, which may have meant a sibling. */
interface Attempt {
  readonly site: Site;
  readonly requested: string;
  readonly need: Need;
  /** Whether a top-level module of that name was found instead. */
  readonly found: boolean;
}

export function explainImplicitRelative(failure: Failure, inquiry: Inquiry): Finding | undefined {
  const attempts = [attemptOf(failure, inquiry) ?? [], starAttempts(failure, inquiry)].flat();
  return attempts.flatMap((attempt) => describe(inquiry, attempt) ?? [])[0];
}

/** A star import from the wrong module fails only where one of its names is used. */
function starAttempts({ cause, site }: Failure, inquiry: Inquiry): Attempt[] {
  if (cause.kind !== "unbound-name" || !site) return [];
  return starImportsAt(inquiry, site)
    .filter(({ statement }) => statement.level === 0 && !statement.module.includes("."))
    .map(({ statement }) => {
      const star: ImportSite = { ...site, ...statement.moduleSpan, statement };
      return { site: star, requested: statement.module, need: { submodules: [], names: [cause.name] }, found: true };
    });
}

function describe(inquiry: Inquiry, attempt: Attempt): Finding | undefined {
  const { site, requested, need } = attempt;
  const name = topName(requested);
  const folder = inquiry.paths.dirname(site.file);
  const inPackage = packageOf(site.module);
  const sibling = inPackage ? providersOn(inquiry, name, [folder]).find(({ file }) => file !== site.file) : undefined;
  if (!sibling || inquiry.sysPath.includes(folder)) return undefined;
  const isUncontested = !attempt.found && need.submodules.length + need.names.length === 0;
  if (!isUncontested && !wasMeant(inquiry, sibling, requested, need, attempt.found)) return undefined;
  // `import pkg.x` inside pkg/ with a pkg/pkg.py means the package, except to the package itself.
  if (name === topName(inPackage) && site.module.name !== requested) return undefined;
  const rewrite = redirectImport(site, name, `.${name}`);
  const advice = adviseRewrite(inquiry, "explicit-sibling", rewrite, `import it as \`${inPackage}.${requested}\``);
  return {
    rule: "implicit-relative-import",
    message: `\`${name}\` is a sibling in the package \`${inPackage}\`, and a bare name does not look there`,
    subject: `${inquiry.key(site.file)}:${name}`,
    place: site,
    label: attempt.found ? `this is another \`${name}\`` : "looked for on sys.path only",
    notes: [
      `the file is ${showProvider(inquiry, sibling)}, whose full name is \`${inPackage}.${name}\``,
      "Python 2 looked beside the importing file first; Python 3 does so only when the name starts with a dot",
    ],
    ...advice,
    ...(!keepsBinding(site) && { help: `${advice.help}, and drop \`${name}.\` where the file uses it` }),
    ...(isInstalled(inquiry, site.module) && { help: outdatedLibraryHelp(inquiry, site.module) }),
  };
}

function attemptOf({ cause, site }: Failure, inquiry: Inquiry): Attempt | undefined {
  if (!site) return undefined;
  if (cause.kind === "module-not-found") {
    const { requested, lookup } = cause;
    if (statementAt(site) && !writtenName(site)) return undefined;
    return { site, requested, need: needAt(site, requested, topName(requested)), found: lookup.parent !== null };
  }
  if (cause.kind !== "missing-name" || cause.access === "all") return undefined;
  const requested = cause.module.name;
  const inThisFile = inquiry
    .events("lookup")
    .find(({ lookup }) => lookup.name === requested && lookup.site?.file === site.file);
  const importSite = cause.access === "from-import" ? site : inThisFile?.lookup.site;
  if (!importSite || writtenName(importSite) !== requested) return undefined;
  return {
    site: importSite,
    requested,
    need: { submodules: partsBelow(requested, topName(requested)), names: [cause.name] },
    found: true,
  };
}
