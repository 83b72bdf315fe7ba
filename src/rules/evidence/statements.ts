/** Reading the import statement at a site. */
import { partsBelow } from "../../finders/dotted-names.js";
import type { ImportSite, Site } from "../../simulator/run.js";
import type { Alias, Import, ImportFrom } from "../../syntax/ast.js";
import type { FileSpan } from "../remedy.js";
import { attributesUsed } from "./attributes.js";
import type { Need } from "./providers.js";

export function statementAt(site: Site | ImportSite | null): Import | ImportFrom | null {
  return isImportSite(site) ? site.statement : null;
}

export function isImportSite(site: Site | ImportSite | null): site is ImportSite {
  return site !== null && "statement" in site;
}

export function fileSpan({ file, start, end }: FileSpan): FileSpan {
  return { file, start, end };
}

/** The module that an `import a, b` statement is asking for at `site`. */
export function aliasAt(site: Site, statement: Import): Alias | undefined {
  return statement.names.find((alias) => alias.start <= site.start && site.start < alias.end) ?? statement.names[0];
}

/** The dotted name that an absolute import spells out. */
export function writtenName(site: Site | null): string | undefined {
  const statement = statementAt(site);
  if (!site || !statement) return undefined;
  if (statement.kind === "Import") return aliasAt(site, statement)?.name;
  return statement.level === 0 ? statement.module : undefined;
}

/** What the code at `site`, which asks for `requested`, goes on to need from `ancestor`. */
export function needAt(site: Site | null, requested: string, ancestor: string): Need {
  const statement = statementAt(site);
  const submodules = partsBelow(requested, ancestor);
  if (!site || !statement) return { submodules, names: [] };
  if (statement.kind === "ImportFrom") {
    return { submodules, names: statement.names.map(({ name }) => name).filter((name) => name !== "*") };
  }
  const alias = aliasAt(site, statement);
  return { submodules, names: alias ? attributesUsed(site, alias.asname ?? alias.name) : [] };
}
