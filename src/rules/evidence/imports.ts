/** The import statements of a file, and the modules that they name. */
import { joinName, parentName } from "../../finders/dotted-names.js";
import type { Lookup, ModuleRecord, Site } from "../../simulator/run.js";
import type { Import, ImportFrom } from "../../syntax/ast.js";
import type { Inquiry } from "../inquiry.js";
import { isImport, moduleStatements } from "./bindings.js";

/** Empty for a module that is in no package. */
export function packageOf({ name, spec, searchPath }: ModuleRecord): string {
  const fullName = spec?.name ?? name;
  return searchPath ? fullName : parentName(fullName);
}

/** The full name of the module after `from`. */
export function sourceOf(statement: ImportFrom, importer: ModuleRecord): string {
  return sourceWithin(statement, packageOf(importer));
}

/** The same, for a file of `inPackage` that need not have been loaded. */
export function sourceWithin({ level, module }: ImportFrom, inPackage: string): string {
  if (level === 0) return module;
  const parts = inPackage.split(".");
  return joinName(...parts.slice(0, Math.max(0, parts.length - level + 1)), module);
}

/** The full names of the modules that a statement asks for. The names after `from … import` are not among them. */
export function modulesAskedFor(statement: Import | ImportFrom, importer: ModuleRecord): string[] {
  return statement.kind === "Import" ? statement.names.map(({ name }) => name) : [sourceOf(statement, importer)];
}

/** Those outside functions and classes. */
export function importsIn(inquiry: Inquiry, file: string | null): (Import | ImportFrom)[] {
  return moduleStatements(inquiry.parse(file)?.body ?? []).filter(isImport);
}

export function isStarImport(statement: Import | ImportFrom): statement is ImportFrom {
  return statement.kind === "ImportFrom" && statement.names[0]?.name === "*";
}

/** The star imports of the site's file, each with the module that it copied from. */
export function starImportsAt(inquiry: Inquiry, site: Site): { statement: ImportFrom; module: ModuleRecord }[] {
  return importsIn(inquiry, site.file)
    .filter(isStarImport)
    .flatMap((statement) => {
      const module = inquiry.moduleNamed(sourceOf(statement, site.module));
      return module ? [{ statement, module }] : [];
    });
}

/** Why a star import in `importer` has not bound a name that its module defines. Its subject is the statement. */
export function whyStarSkips(inquiry: Inquiry, importer: ModuleRecord, star: ImportFrom, name: string): string {
  const isItsLookup = ({ site }: Lookup): boolean => site?.module === importer && site.statement?.start === star.start;
  const hasRun =
    inquiry.parse(importer.file)?.body.includes(star) ||
    inquiry.events("lookup").some(({ lookup }) => isItsLookup(lookup));
  if (!hasRun) return "is in a block that does not run here";
  if (inquiry.moduleNamed(sourceOf(star, importer))?.names().includes("__all__"))
    return "takes only the names in `__all__`";
  return name.startsWith("_")
    ? "skips names that start with an underscore"
    : "copies only the names that are there when it runs";
}
