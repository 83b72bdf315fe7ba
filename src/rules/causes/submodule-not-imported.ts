import { joinName } from "../../finders/dotted-names.js";
import type { Failure, ModuleRecord, Site } from "../../simulator/run.js";
import { attributesAfter } from "../evidence/attributes.js";
import { starImportsAt } from "../evidence/imports.js";
import { upgradeCommand } from "../evidence/libraries.js";
import { holdsPython, type Provider, providerOf, showProvider, submoduleOf } from "../evidence/providers.js";
import { adviseImport } from "../evidence/rewrites.js";
import type { Finding } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { OR } from "../wording.js";

export function explainSubmoduleNotImported({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  if (!site) return undefined;
  if (cause.kind === "unbound-name") return leftOutOfStar(inquiry, site, cause.name);
  if (cause.kind !== "missing-name" || cause.access !== "attribute") return undefined;
  const { module, name } = cause;
  const submodule = realSubmodule(inquiry, module, name);
  if (!submodule) return undefined;
  const loaded = inquiry.run.modules.get(submodule.name);
  const common = { rule: "submodule-not-imported", subject: `${inquiry.key(site.file)}:${submodule.name}` } as const;
  if (loaded?.state === "loaded") {
    return {
      ...common,
      message: `\`${submodule.name}\` is loaded, but its package no longer has the name \`${name}\``,
      label: `not an attribute of \`${module.name}\``,
      notes: [
        "Python sets a submodule on its package only once; the package has since deleted the name, or failed and been loaded anew",
      ],
      help: `write \`from ${module.name} import ${name}\`, and use \`${name}\``,
    };
  }
  return {
    ...common,
    message: `\`${submodule.name}\` is a submodule, and nothing has imported it`,
    label: "not loaded",
    notes: [
      `importing \`${module.name}\` does not load ${showProvider(inquiry, submodule)}; a submodule needs an import of its own`,
    ],
    ...(inquiry.isOwn(site)
      ? adviseImport(inquiry, site, `import ${deepestUsed(inquiry, site, submodule)}`)
      : {
          help: `add \`import ${submodule.name}\` to your own code, before this import${OR}look for a newer release: ${upgradeCommand(inquiry, site.module)}`,
        }),
  };
}

/** `xml.etree.ElementTree.parse` needs `xml.etree.ElementTree`, though it fails at `etree`. */
export function deepestUsed(inquiry: Inquiry, site: Site, submodule: Provider): string {
  let deepest = submodule;
  for (const part of attributesAfter(site)) {
    const inner = submoduleOf(inquiry, deepest, part);
    if (!inner) break;
    deepest = inner;
  }
  return deepest.name;
}

function realSubmodule(inquiry: Inquiry, parent: ModuleRecord, name: string): Provider | undefined {
  const submodule = submoduleOf(inquiry, providerOf(parent), name);
  return submodule && (submodule.file !== null || holdsPython(inquiry, submodule)) ? submodule : undefined;
}

function leftOutOfStar(inquiry: Inquiry, site: Site, name: string): Finding | undefined {
  const star = starImportsAt(inquiry, site).find(({ module }) => realSubmodule(inquiry, module, name));
  if (!star || star.statement.start > site.start) return undefined;
  const fullName = joinName(star.module.name, name);
  return {
    rule: "submodule-not-imported",
    message: `\`${fullName}\` is a submodule, and \`import *\` did not import it`,
    subject: `${inquiry.key(site.file)}:${fullName}`,
    label: "not bound",
    notes: ["`import *` loads only the submodules that the package lists in `__all__`"],
    ...adviseImport(inquiry, site, `from ${site.source.slice(star.statement.moduleSpan)} import ${name}`),
  };
}
