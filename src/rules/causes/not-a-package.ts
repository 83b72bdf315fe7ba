import { lastName, parentName, partsBelow } from "../../finders/dotted-names.js";
import type { Failure, ModuleRecord, Site } from "../../simulator/run.js";
import { attributesUsed } from "../evidence/attributes.js";
import { launchCommand, sameLaunch } from "../evidence/commands.js";
import { installCommand } from "../evidence/installing.js";
import { offers, providerOf, showProvider } from "../evidence/providers.js";
import { adviseRename } from "../evidence/renames.js";
import {
  adviseRewrite,
  aliasText,
  replaceAlias,
  retargetImport,
  type Rewrite,
  rewriteRemedy,
  rewriteSpan,
} from "../evidence/rewrites.js";
import { aliasAt, statementAt } from "../evidence/statements.js";
import type { Advice, Finding } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { knownDistribution } from "../knowledge/well-known.js";
import { closestSpelling } from "../spelling.js";
import { OR } from "../wording.js";

export function explainNotAPackage({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "module-not-found") return undefined;
  const { lookup, requested } = cause;
  if (
    !lookup.parent ||
    lookup.parent.searchPath ||
    (lookup.answer.by === "nobody" && lookup.answer.reason === "blocked")
  )
    return undefined;
  const parent = parentName(lookup.name);
  return {
    rule: "not-a-package",
    message: `\`${parent}\` is a plain module, so there is no module \`${lookup.name}\` inside it`,
    subject: lookup.name,
    label: "each part of this name has to be a module",
    notes: [`\`${parent}\` is ${showProvider(inquiry, providerOf(lookup.parent))}; only a folder can have submodules`],
    ...advise(inquiry, site, lookup.parent, lookup.name, requested),
  };
}

function advise(inquiry: Inquiry, site: Site | null, module: ModuleRecord, name: string, requested: string): Advice {
  const [parent, member] = [parentName(name), lastName(name)];
  if (member === "py") return dropSuffix(inquiry, site, parent);
  if (module.names().includes(member) || offers(inquiry, providerOf(module), member) === "yes") {
    return adviseFromImport(inquiry, site, name, requested);
  }
  const distribution = module.owner === "project" ? knownDistribution(requested) : undefined;
  if (distribution) {
    const rename = adviseRename(inquiry, providerOf(module));
    return {
      help: `if you meant the library, ${rename.help}; then install it: ${installCommand(inquiry, distribution)}`,
      remedies: [...(rename.remedies ?? []), { kind: "install", distribution }],
    };
  }
  const spelling = closestSpelling(member, module.names());
  if (spelling)
    return { help: `\`${parent}\` has no \`${member}\` either; did you mean \`from ${parent} import ${spelling}\`?` };
  if (module.owner !== "project") return { help: `write \`import ${parent}\`; it has no \`${member}\` of any kind` };
  const folder = inquiry.show((module.file ?? parent).replace(/\.py$/, ""));
  const { sep } = inquiry.paths;
  return {
    help: `to make it a package, move ${inquiry.show(module.file ?? parent)} to ${folder}${sep}__init__.py and add ${folder}${sep}${member}.py`,
  };
}

function dropSuffix(inquiry: Inquiry, site: Site | null, parent: string): Advice {
  const statement = statementAt(site);
  if (!site) {
    const words = sameLaunch(inquiry).words.map((word) => (word === `${parent}.py` ? parent : word));
    const launch = sameLaunch(inquiry, { words });
    return { help: `leave out \`.py\`: ${launchCommand(inquiry, launch)}`, remedies: [launch] };
  }
  const span = statement?.kind === "ImportFrom" ? statement.moduleSpan : statement && aliasAt(site, statement);
  const rewrite = span ? rewriteSpan(site, span, site.source.slice(span).replace(/\.py\b/, "")) : undefined;
  return adviseRewrite(inquiry, "name-from-module", rewrite, `leave out \`.py\`: the module is called \`${parent}\``);
}

/** For `import module.Name`, where `Name` is something that the module defines. */
export function adviseFromImport(inquiry: Inquiry, site: Site | null, name: string, requested: string): Advice {
  const [parent, member] = [parentName(name), lastName(name)];
  const statement = statementAt(site);
  const alias = site && statement?.kind === "Import" && name === requested ? aliasAt(site, statement) : undefined;
  // `from shop.models.User import User`
  const isSaidTwice =
    statement?.kind === "ImportFrom" && name === requested && statement.names.every((each) => each.name === member);
  if (site && isSaidTwice) return adviseRewrite(inquiry, "name-from-module", retargetImport(site, name, parent), "");
  if (!site || !statement || !alias || !inquiry.isOwn(site)) {
    const inner = [
      ...partsBelow(requested, name),
      ...(statement?.kind === "ImportFrom" ? statement.names.slice(0, 1).map((each) => each.name) : []),
    ];
    const use = inner.length > 0 && !inner.includes("*") ? `, and use \`${[member, ...inner].join(".")}\`` : "";
    return { help: `write \`from ${parent} import ${member}\`${use}` };
  }
  const rewrite = replaceAlias(
    site,
    statement,
    alias,
    `from ${parent} import ${aliasText({ name: member, asname: alias.asname })}`,
  );
  const isUsedDotted = !alias.asname && attributesUsed(site, parent).length > 0;
  if (!isUsedDotted)
    return { help: `write \`${rewrite.shown}\``, remedies: [rewriteRemedy("name-from-module", rewrite)] };
  const plain: Rewrite = rewriteSpan(site, alias, parent);
  return {
    help: `write \`${plain.shown}\`${OR}write \`${rewrite.shown}\` and say \`${member}\` for \`${name}\``,
    remedies: [rewriteRemedy("name-from-module", plain), rewriteRemedy("name-from-module", rewrite)],
  };
}
