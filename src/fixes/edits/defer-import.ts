/** Takes an import out of the module's body: into the functions that use it, and under TYPE_CHECKING for annotations. */
import { isAtLeast } from "../../host/interpreter.js";
import { boundName, isImport } from "../../rules/evidence/bindings.js";
import { isExported, type Reference, variableBoundBy } from "../../rules/evidence/references.js";
import type { Inquiry } from "../../rules/inquiry.js";
import { listed } from "../../rules/wording.js";
import type { Alias, Expression, FunctionDef } from "../../syntax/ast.js";
import { boundNames, namesBoundBy } from "../../syntax/bindings.js";
import { listImports } from "../../syntax/imports.js";
import { dottedName } from "../../syntax/walk.js";
import type { Edit } from "../edit.js";
import { type Editor, type ImportStatement, isDocstring } from "./editor.js";
import { sourcesMentioning } from "./project-files.js";

/** Undefined where the module's body, or another module, needs one of the names. `statement` is at the top level. */
export function deferImport(
  inquiry: Inquiry,
  editor: Editor,
  statement: ImportStatement,
  aliases: readonly Alias[],
): Edit | undefined {
  const functions = new Map<FunctionDef, Set<Alias>>();
  const annotations = new Set<Expression>();
  const typed = new Set<Alias>();
  for (const alias of aliases) {
    const references = soleUses(inquiry, editor, statement, alias);
    if (!references) return undefined;
    for (const { inFunction, annotation } of references) {
      if (inFunction) functions.set(inFunction, (functions.get(inFunction) ?? new Set<Alias>()).add(alias));
      else if (!annotation) return undefined;
      else {
        annotations.add(annotation);
        typed.add(alias);
      }
    }
  }
  const isUnused = (alias: Alias): boolean =>
    !typed.has(alias) && ![...functions.values()].some((used) => used.has(alias));
  if (aliases.every(isUnused) || (typed.size > 0 && !isAtLeast(inquiry.world.interpreter.version, 3, 7)))
    return undefined;
  // A name that nothing uses goes along with the first that has a place to go.
  for (const alias of aliases.filter(isUnused)) ([...functions.values()][0] ?? typed).add(alias);

  const whole = editor.linesOf(statement, aliases);
  const importing = (some: ReadonlySet<Alias>): string[] =>
    some.size === aliases.length
      ? whole
      : [
          editor.importOf(
            statement,
            aliases.filter((alias) => some.has(alias)),
          ),
        ];
  const commentsKept =
    typed.size === aliases.length || [...functions.values()].some(({ size }) => size === aliases.length);
  if (!commentsKept && whole.some((line) => line.includes("#"))) return undefined;
  for (const [definition, used] of functions) insertInFunction(editor, definition, importing(used));
  postpone(editor, [...annotations]);
  if (typed.size > 0) moveForTyping(editor, statement, aliases, importing(typed));
  else editor.remove(statement, aliases);
  const places = [
    ...(functions.size > 0 ? [`into ${listed([...functions.keys()].map(({ name }) => `\`${name}\``))}`] : []),
    ...(typed.size > 0 ? ["under `if TYPE_CHECKING:`"] : []),
  ];
  const description = `move \`${editor.importOf(statement, aliases)}\` in ${inquiry.show(editor.file)} ${places.join(", and ")}`;
  return { description, isSafe: false, replacements: editor.replacements };
}

/** The uses of a name that this import alone binds, and that no other module takes from this one. */
export function soleUses(
  inquiry: Inquiry,
  editor: Editor,
  statement: ImportStatement,
  alias: Alias,
): readonly Reference[] | undefined {
  const { parsed, file } = editor;
  const name = boundName(alias);
  const variable = variableBoundBy(parsed, statement, name);
  const isPublic = file.endsWith("__init__.py") || isExported(parsed, name) || parsed.globalNames.has(name);
  if (name === "*" || variable?.bindings.length !== 1 || isPublic) return undefined;
  return isTakenByOthers(inquiry, file, name) ? undefined : variable.references;
}

function isTakenByOthers(inquiry: Inquiry, file: string, name: string): boolean {
  const module = inquiry.paths.basename(file, ".py");
  return sourcesMentioning(inquiry, module, name).some(({ file: other, parsed }) => {
    if (other === file) return false;
    const takes = (statement: ImportStatement): boolean => {
      if (statement.kind === "ImportFrom" && statement.module.split(".").at(-1) === module) {
        return statement.names.some(
          (alias) => alias.name === name || (alias.name === "*" && !boundNames(parsed.body).locals.has(name)),
        );
      }
      const aliases = statement.names.filter((alias) => alias.name.split(".").at(-1) === module);
      return aliases.some((alias) => parsed.source.raw.includes(`${alias.asname ?? module}.${name}`));
    };
    return listImports(parsed).some(({ statement }) => takes(statement));
  });
}

function insertInFunction(editor: Editor, { body }: FunctionDef, lines: readonly string[]): void {
  const [first] = body.statements();
  if (first && isDocstring(first)) editor.insertAfter(first, lines);
  else if (first) editor.insertBefore(first, lines);
}

/** Keeps annotations from being evaluated: by quoting them, or where that can't be done, for the whole file. */
export function postpone(editor: Editor, annotations: readonly Expression[]): void {
  const { body } = editor.parsed;
  const isPostponed = body.some(
    (each) =>
      each.kind === "ImportFrom" &&
      each.module === "__future__" &&
      each.names.some(({ name }) => name === "annotations"),
  );
  const evaluated = annotations.filter(({ kind }) => kind !== "Str");
  if (isPostponed) return;
  if (evaluated.every((annotation) => !/["\\\r\n]|^\*/.test(editor.text(annotation)))) {
    for (const annotation of evaluated) editor.replace(annotation, `"${editor.text(annotation)}"`);
    return;
  }
  const [first] = body;
  const future = "from __future__ import annotations";
  if (first && isDocstring(first)) editor.insertAfter(first, ["", future]);
  else if (first) editor.insertBefore(first, [future, ""]);
}

/** Into the file's own `if TYPE_CHECKING:` block, or a new one below the imports around it. */
function moveForTyping(
  editor: Editor,
  statement: ImportStatement,
  aliases: readonly Alias[],
  lines: readonly string[],
): void {
  const { body } = editor.parsed;
  const block = body.find((each) => each.kind === "If" && /^(\w+\.)?TYPE_CHECKING$/.test(dottedName(each.test) ?? ""));
  const inBlock = block?.kind === "If" ? block.body.at(-1) : undefined;
  const following = body.slice(body.indexOf(statement));
  const lastImport = following[following.findIndex((each) => !isImport(each)) - 1] ?? following.at(-1) ?? statement;
  const isImported = body.some(
    (each) => each.start <= lastImport.start && namesBoundBy(each).includes("TYPE_CHECKING"),
  );
  const head = [...(isImported ? [] : ["from typing import TYPE_CHECKING"]), "", "if TYPE_CHECKING:"];
  const guarded = [...head, ...lines.map((line) => editor.indentUnit + line)];
  if (!inBlock && lastImport === statement && aliases.length === statement.names.length)
    return editor.replaceLines(statement, guarded);
  editor.remove(statement, aliases);
  editor.insertAfter(inBlock ?? lastImport, inBlock ? lines : guarded);
}
