import { remember } from "../host/remember.js";
import type { Statement } from "../syntax/ast.js";

/** Who imports what by its absolute name, at the top level of their code: evidence of how files are meant to be used. */
export class ImportedNames {
  private readonly byTopName = new Map<string, { readonly importers: Set<string>; readonly children: Set<string> }>();

  add(importer: string, body: readonly Statement[]): void {
    for (const statement of body) {
      if (statement.kind === "Import") statement.names.forEach((alias) => this.note(importer, alias.name));
      if (statement.kind !== "ImportFrom" || statement.level > 0) continue;
      if (statement.module.includes(".")) this.note(importer, statement.module);
      else statement.names.forEach((alias) => this.note(importer, `${statement.module}.${alias.name}`));
    }
  }

  importersOf(name: string): string[] {
    return [...(this.byTopName.get(name)?.importers ?? [])];
  }

  /** Each `b` of an `import name.b` or a `from name import b`. */
  childrenOf(name: string): string[] {
    return [...(this.byTopName.get(name)?.children ?? [])];
  }

  private note(importer: string, dotted: string): void {
    const [top = "", child] = dotted.split(".", 2);
    const entry = remember(this.byTopName, top, () => ({ importers: new Set<string>(), children: new Set<string>() }));
    entry.importers.add(importer);
    if (child) entry.children.add(child);
  }
}

/** The modules that a statement names in full. */
export function absoluteImportsOf(statement: Statement): string[] {
  if (statement.kind === "Import") return statement.names.map((alias) => alias.name);
  return statement.kind === "ImportFrom" && statement.level === 0 ? [statement.module] : [];
}
