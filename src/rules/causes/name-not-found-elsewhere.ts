/** The name exists, in another module than the one that was asked. */
import { joinName, lastName, parentName, topName } from "../../finders/dotted-names.js";
import { writtenOwner } from "../evidence/attributes.js";
import { homeAmong } from "../evidence/homes.js";
import { importsIn, isStarImport, sourceOf, whyStarSkips } from "../evidence/imports.js";
import { importableName } from "../evidence/naming.js";
import { filesDefining, packageFilesDefining, providersOffPath } from "../evidence/project-index.js";
import { homeOf, offers, providerOf, showProvider, submoduleOf } from "../evidence/providers.js";
import { adviseRewrite, aliasText, redirectName } from "../evidence/rewrites.js";
import { statementAt } from "../evidence/statements.js";
import { type Advice, type Hint, quoteLine, withNotes } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { CUSTOMARY_IMPORTS } from "../knowledge/stdlib-names.js";
import { OR } from "../wording.js";
import type { Gap } from "./name-not-found.js";

/** A clone's folder has the name of the package inside it. */
export function inInnerPackage(inquiry: Inquiry, gap: Gap): Hint | undefined {
  const { module, name } = gap;
  const inner = module.kind === "namespace" ? submoduleOf(inquiry, providerOf(module), lastName(module.name)) : null;
  if (!inner?.searchPath || offers(inquiry, inner, name) === "no") return undefined;
  const note = `${showProvider(inquiry, providerOf(module))} is only the folder around the real \`${module.name}\`, ${showProvider(inquiry, inner)}`;
  return withNotes(adviseHome(inquiry, gap, inner.name), note);
}

/** Two imports bind one name, and the code means the earlier. */
export function boundTwice(inquiry: Inquiry, { module, name, site }: Gap): Hint | undefined {
  const owner = statementAt(site) || !inquiry.isOwn(site) ? undefined : writtenOwner(site, name);
  const bindings = importsIn(inquiry, site.file).flatMap((statement) => {
    const alias = statement.names.find((each) => (each.asname ?? each.name) === owner);
    const from = statement.kind === "ImportFrom" ? sourceOf(statement, site.module) : "";
    return alias && statement.end <= site.start
      ? [{ at: { ...site, start: statement.start }, target: joinName(from, alias.name) }]
      : [];
  });
  const last = bindings.at(-1);
  const hidden = bindings.findLast(
    ({ target }) => target !== module.name && (inquiry.moduleNamed(target)?.names().includes(name) ?? true),
  );
  if (!hidden || last?.target !== module.name) return undefined;
  return {
    notes: [
      `${inquiry.where(hidden.at)} binds \`${owner}\` to \`${hidden.target}\`, and ${inquiry.where(last.at)} then binds it to \`${module.name}\``,
    ],
    help: `remove \`${quoteLine(last.at)}\`, or give it a name of its own with \`as\``,
  };
}

export function topOfDynamicImport(inquiry: Inquiry, { module, name, site }: Gap): Hint | undefined {
  const meant = inquiry.run.loaded.find(
    (other) =>
      other.name.startsWith(`${module.name}.`) && other.importedAt?.file === site.file && other.names().includes(name),
  );
  const call = meant?.importedAt;
  if (!call || call.statement || !quoteLine(call).includes("__import__(")) return undefined;
  return {
    notes: [`\`__import__\` loads \`${meant.name}\`, but returns the top-level package`],
    help: `use \`importlib.import_module\` at ${inquiry.where(call)}`,
  };
}

export function definedInPackage(inquiry: Inquiry, gap: Gap): Hint | undefined {
  const { module, name } = gap;
  const family = module.owner === "stdlib" ? module : inquiry.moduleNamed(topName(module.name));
  const files = [module, family]
    .flatMap((each) => each?.searchPath ?? [])
    .flatMap((folder) => packageFilesDefining(inquiry, folder, name));
  return definedIn(inquiry, gap, files);
}

export function definedInProject(inquiry: Inquiry, gap: Gap): Hint | undefined {
  return gap.module.owner === "project" ? definedIn(inquiry, gap, filesDefining(inquiry, gap.name)) : undefined;
}

/** `from os import join`, `from typing import dataclass`. */
export function elsewhereInStdlib(inquiry: Inquiry, gap: Gap): Hint | undefined {
  const { module, name, site } = gap;
  if (module.owner !== "stdlib" || !inquiry.isOwn(site)) return undefined;
  const [inner] =
    [...inquiry.run.modules].find(([key, other]) => parentName(key) === module.name && other.names().includes(name)) ??
    [];
  const home = inner ?? /^from (\S+)/.exec(CUSTOMARY_IMPORTS.get(name) ?? "")?.[1];
  return home && home !== module.name ? withNotes(adviseHome(inquiry, gap, home), `\`${home}\` has it`) : undefined;
}

function definedIn(inquiry: Inquiry, gap: Gap, files: readonly string[]): Hint | undefined {
  const { module, name, site } = gap;
  const home = inquiry.isOwn(site) && homeAmong(inquiry, name, files, [module.file, site.file, inquiry.run.main?.file]);
  if (!home) return undefined;
  const star = importsIn(inquiry, module.file)
    .filter(isStarImport)
    .find((statement) => sourceOf(statement, module) === home.module);
  return withNotes(
    adviseHome(inquiry, gap, home.module),
    `\`${name}\` is defined in ${inquiry.show(home.file)}`,
    ...(star && module.state === "loaded"
      ? [`\`${module.name}\` imports * from there, but that ${whyStarSkips(inquiry, module, star, name)}`]
      : []),
  );
}

/** `from . import models`, where models.py belongs to another package. */
export function moduleElsewhere(inquiry: Inquiry, gap: Gap): Hint | undefined {
  const { module, name, site } = gap;
  if (module.owner !== "project" || !module.searchPath || !statementAt(site)) return undefined;
  for (const provider of providersOffPath(inquiry, name, module.searchPath, module.searchPath[0] ?? "")) {
    const fullName = provider.file === site.file ? undefined : importableName(inquiry, homeOf(inquiry, provider) ?? "");
    if (fullName === undefined) continue;
    const asname = statementAt(site)?.names.find((alias) => alias.name === name)?.asname ?? null;
    const advice =
      fullName === name
        ? { help: `write \`import ${aliasText({ name, asname })}\`` }
        : adviseHome(inquiry, gap, parentName(fullName));
    return withNotes(advice, `the project has ${showProvider(inquiry, provider)}, which is \`${fullName}\``);
  }
  return undefined;
}

function adviseHome(inquiry: Inquiry, { module, name, site }: Gap, home: string): Advice {
  const alias = importsIn(inquiry, site.file)
    .flatMap((statement) => (statement.kind === "Import" ? statement.names : []))
    .find((each) => each.name === module.name)?.asname;
  const byName = `write \`from ${home} import ${name}\`, and use \`${name}\``;
  // `import matplotlib as plt`
  const otherwise =
    alias && parentName(home) === module.name ? `${byName}${OR}write \`import ${home} as ${alias}\`` : byName;
  return adviseRewrite(inquiry, "other-module", redirectName(site, name, home), otherwise);
}
