/** Makes one file's imports of a module, and their uses, say its new name. */
import { attributesAfter } from "../../rules/evidence/attributes.js";
import { boundName, isImport } from "../../rules/evidence/bindings.js";
import {
  isExported,
  type Part,
  type Reference,
  variableBoundBy,
  variablesNamed,
} from "../../rules/evidence/references.js";
import type { Alias, Expression } from "../../syntax/ast.js";
import { listImports } from "../../syntax/imports.js";
import { toRaw } from "../../syntax/index.js";
import { dottedName, ownExpressions, walkExpression, walkStatements } from "../../syntax/walk.js";
import { Refusal } from "../edit.js";
import type { Editor, ImportStatement } from "./editor.js";
import type { Contest, Meaning, RenameTarget } from "./rename-target.js";

/** Whether an importer's own name for the module changes too, or stays through `as`. */
export type LocalName = "follows" | "stays";

/** Returns how many imports it changed. */
export function renameInImporter(editor: Editor, target: RenameTarget, newName: string, localName: LocalName): number {
  const importer = new Importer(editor, target, newName, localName);
  const changed = listImports(editor.parsed).filter(({ statement }) => importer.rewrite(statement));
  importer.rewriteUses();
  return changed.length + importer.rewriteCalls();
}

class Importer {
  /** By offset, as several imports may bind the name that one use starts with. */
  private readonly uses = new Map<number, Part>();

  constructor(
    private readonly editor: Editor,
    private readonly target: RenameTarget,
    private readonly newName: string,
    private readonly localName: LocalName,
  ) {}

  rewrite(statement: ImportStatement): boolean {
    const count = this.editor.replacements.length;
    const level = statement.kind === "Import" ? 0 : statement.level;
    const parents = statement.kind === "ImportFrom" && statement.module ? statement.module.split(".") : [];
    const inModule = this.locate(level, parents);
    if (statement.kind === "ImportFrom" && inModule) this.rewriteModule(statement, parents, inModule);
    else for (const alias of statement.names) this.rewriteAlias(statement, alias, level, parents);
    return this.editor.replacements.length > count;
  }

  rewriteUses(): void {
    for (const part of this.uses.values()) this.editor.replace(part, this.newName);
  }

  /** `import_module("name")` is an import like any other. Returns how many it changed. */
  rewriteCalls(): number {
    const { editor, target } = this;
    const count = editor.replacements.length;
    const visit = (node: Expression): void => {
      const [literal] =
        node.kind === "Call" && /(^|\.)import_module$/.test(dottedName(node.func) ?? "") ? node.args : [];
      const [, quote, written] = (literal && /^(["'])(\w[\w.]*)\1$/.exec(editor.text(literal))) ?? [];
      const parts = written?.split(".") ?? [];
      const located = this.locate(0, parts);
      if (!literal || !located) return;
      const attribute = attributesAfter({ source: editor.parsed.source, end: node.end }).slice(0, 1);
      const meaning = target.meaningOf(located.contest, [...parts.slice(located.index + 1), ...attribute]);
      if (!target.isMeant(located.contest, [meaning])) return;
      editor.replace(literal, `${quote}${parts.with(located.index, this.newName).join(".")}${quote}`);
    };
    if (!editor.raw.includes("import_module")) return 0;
    walkStatements(editor.parsed.body, (statement) =>
      ownExpressions(statement).forEach((root) => walkExpression(root, visit)),
    );
    return editor.replacements.length - count;
  }

  /** `from name import a, b` is split where `a` is ours and `b` is the other module's. */
  private rewriteModule(
    statement: Extract<ImportStatement, { kind: "ImportFrom" }>,
    parts: string[],
    { index, contest }: Located,
  ): void {
    const { editor, target } = this;
    const meaningOf = ({ name }: Alias): Meaning => target.meaningOf(contest, [...parts.slice(index + 1), name]);
    const all = statement.names.map(meaningOf);
    const ours = statement.names.filter((alias) =>
      target.isMeant(contest, meaningOf(alias) === "either" ? all : [meaningOf(alias)]),
    );
    const module = ".".repeat(statement.level) + parts.with(index, this.newName).join(".");
    if (ours.length === statement.names.length) return editor.replace(statement.moduleSpan, module);
    if (ours.length === 0) return;
    editor.remove(statement, ours);
    editor.insertAfter(statement, [`from ${module} import ${ours.map((alias) => editor.text(alias)).join(", ")}`]);
  }

  private rewriteAlias(statement: ImportStatement, alias: Alias, level: number, parents: string[]): void {
    const written = alias.name.split(".");
    const parts = [...parents, ...written];
    // What the bound name stands for: all of the dotted name, or for `import a.b` just `a`.
    const bound = statement.kind === "Import" && !alias.asname ? parts.slice(0, 1) : parts;
    const references = variableBoundBy(this.editor.parsed, statement, boundName(alias))?.references ?? [];
    for (const reference of references) this.followAttributes(reference, level, bound);
    const located = this.locate(level, parts);
    if (!located || (statement.kind === "ImportFrom" && this.target.isHiddenInPackage)) return;
    const { index, contest } = located;
    const chains =
      index + 1 < parts.length
        ? [parts.slice(index + 1)]
        : references.map((each) => namesOf(each).slice(index + 2 - bound.length));
    const meanings = chains.map((members) => this.target.meaningOf(contest, members));
    const isShared = meanings.includes("ours") && meanings.includes("rival") && !contest.isInOurs;
    if (!isShared && !this.target.isMeant(contest, meanings)) return;
    const renamed = written.with(index - parents.length, this.newName).join(".");
    const span = {
      start: alias.start,
      end: alias.start + (/^[^\s,]+/.exec(this.editor.raw.slice(alias.start, alias.end))?.[0].length ?? 0),
    };
    const rebinds = !alias.asname && index === bound.length - 1;
    if (!rebinds) return this.editor.replace(span, renamed);
    const ourUses = this.usesMeaningOurs(references, contest);
    const isSplit = isShared || ourUses.length < references.length;
    if (!isSplit && written.length === 1 && !this.mayRebind(statement))
      return this.editor.replace(span, `${renamed} as ${alias.name}`);
    if (this.isNewNameTaken())
      throw new Refusal(`a file that imports it has another use for the name \`${this.newName}\``);
    for (const first of ourUses.flatMap((use) => use.parts.slice(0, 1))) this.uses.set(first.start, first);
    this.editor.replace(
      span,
      isSplit && this.needsOldBinding(statement, written) ? `${this.target.name}, ${renamed}` : renamed,
    );
  }

  private usesMeaningOurs(references: readonly Reference[], contest: Contest): Reference[] {
    const meanings = references.map((reference) => this.target.meaningOf(contest, namesOf(reference).slice(1)));
    const isMixed = meanings.includes("rival");
    return references.filter(
      (_, index) => meanings[index] === "ours" || (meanings[index] === "either" && (!isMixed || contest.oursWins)),
    );
  }

  /** Not where another statement imports the namesake under that name anyway. */
  private needsOldBinding(statement: ImportStatement, written: readonly string[]): boolean {
    return (
      written.length === 1 || variableBoundBy(this.editor.parsed, statement, this.target.name)?.bindings.length === 1
    );
  }

  /** `package.name`, reached through attributes of something that an import bound. */
  private followAttributes({ parts }: Reference, level: number, bound: readonly string[]): void {
    const names = [...bound, ...parts.slice(1).map(({ name }) => name)];
    const located = this.locate(level, names);
    const part = located && located.index >= bound.length ? parts[located.index + 1 - bound.length] : undefined;
    if (!located || !part || this.target.isHiddenInPackage) return;
    const { index, contest } = located;
    if (this.target.isMeant(contest, [this.target.meaningOf(contest, names.slice(index + 1))]))
      this.uses.set(part.start, part);
  }

  /** The bound name can change where only imports bind it, and no list of exports holds it. */
  private mayRebind(statement: ImportStatement): boolean {
    if (this.localName === "stays") return false;
    const { parsed } = this.editor;
    const bindings = variableBoundBy(parsed, statement, this.target.name)?.bindings ?? [];
    const isAlike = (other: ImportStatement): boolean =>
      other.kind === statement.kind && other.names.every((alias) => alias.asname !== this.target.name);
    const isPlain = bindings.every((binding) => isImport(binding) && isAlike(binding));
    return (
      isPlain &&
      !isExported(parsed, this.target.name) &&
      !parsed.globalNames.has(this.target.name) &&
      !this.isNewNameTaken()
    );
  }

  private isNewNameTaken(): boolean {
    return this.editor.raw.includes(toRaw(this.newName)) && variablesNamed(this.editor.parsed, this.newName).length > 0;
  }

  /** Which part of a dotted name is the module. */
  private locate(level: number, parts: readonly string[]): Located | undefined {
    for (const [index, part] of parts.entries()) {
      const contest =
        part === this.target.name ? this.target.contestAt(this.editor.file, level, parts.slice(0, index)) : undefined;
      if (contest) return { index, contest };
    }
    return undefined;
  }
}

function namesOf({ parts }: Reference): string[] {
  return parts.map(({ name }) => name);
}

interface Located {
  readonly index: number;
  readonly contest: Contest;
}
