import type { Version } from "../../host/interpreter.js";
import { boundName, isImport } from "../../rules/evidence/bindings.js";
import { variableBoundBy, variablesNamed } from "../../rules/evidence/references.js";
import type { Inquiry } from "../../rules/inquiry.js";
import type { Replacement, RewriteReason } from "../../rules/remedy.js";
import { listed } from "../../rules/wording.js";
import type { Alias, Span } from "../../syntax/ast.js";
import { listImports } from "../../syntax/imports.js";
import { parseText } from "../../syntax/index.js";
import { splice } from "../draft.js";
import { type Edit, Refusal, type RemedyOf } from "../edit.js";
import { Editor, type ImportStatement, openEditor } from "./editor.js";

const KEEPS_MEANING: Readonly<Record<RewriteReason, boolean>> = {
  "explicit-sibling": true,
  "name-from-module": true,
  "moved-name": true,
  "letter-case": true,
  "comma-in-all": true,
  "absolute-import": false,
  "bound-name": false,
  "other-module": false,
  typo: false,
};

export function rewrite(inquiry: Inquiry, { reason, replacements }: RemedyOf<"rewrite">): Edit {
  const { version } = inquiry.world.interpreter;
  const editors = replacements.map((replacement) => {
    const editor = openEditor(inquiry, replacement.file);
    return { editor, written: carryOut(editor, replacement, version) };
  });
  const phrases = editors.map(({ editor, written }, index) => {
    const { line } = editor.parsed.source.position(replacements[index]?.start ?? 0);
    return `\`${written}\` at ${inquiry.show(editor.file)}:${line}`;
  });
  return {
    description: `write ${listed([...new Set(phrases)], 4)}`,
    isSafe: KEEPS_MEANING[reason],
    replacements: editors.flatMap(({ editor }) => editor.replacements),
  };
}

/** Returns the new text, with enough around it to be recognised. */
function carryOut(editor: Editor, replacement: Replacement, version: Version): string {
  const { start, end, text } = replacement;
  const { source } = editor.parsed;
  const old = listImports(editor.parsed).find(
    ({ statement }) => statement.start <= start && end <= statement.end,
  )?.statement;
  if (!old) {
    editor.replace(replacement, text);
    const { line, column } = source.position(start);
    const before = [...source.lineText(line)].slice(0, column - 1).join("");
    const after = source
      .slice({ start: end, end: end + 200 })
      .split(/[\r\n]/, 1)
      .join();
    const whole = (before + text + after).trim();
    return whole.length <= 80 ? whole : text.trim();
  }
  const shifted = { ...replacement, start: start - old.start, end: end - old.start };
  const result = Buffer.from(splice(source.raw.slice(old.start, old.end), [shifted]), "latin1").toString();
  const fresh = new Editor(editor.file, parseText(result, version));
  const statements = fresh.parsed.body.filter(isImport);
  const isWhole = start === old.start && end === old.end;
  if (isWhole && statements.length === fresh.parsed.body.length) replaceWhole(editor, old, fresh, statements);
  else editor.replace(replacement, text);
  followLostNames(
    editor,
    old,
    statements.flatMap(({ names }) => names),
  );
  const changed = statements.filter((statement) => !isRemainderOf(old, statement));
  return (changed.length > 0 ? changed : fresh.parsed.body).map((statement) => fresh.quote(statement)).join("; ");
}

/** Where some names stay, the old statement keeps its layout and only loses the others. */
function replaceWhole(
  editor: Editor,
  old: ImportStatement,
  fresh: Editor,
  statements: readonly ImportStatement[],
): void {
  const [first, ...others] = statements;
  const texts = (spans: readonly Span[]): string[] => spans.map((span) => fresh.text(span));
  if (!first || !isRemainderOf(old, first) || first.names.length === old.names.length) {
    return editor.replaceStatement(old, texts(statements));
  }
  editor.remove(
    old,
    old.names.filter((alias) => !first.names.some((kept) => isSameAlias(alias, kept))),
  );
  if (others.length > 0) editor.insertAfter(old, texts(others));
}

function isRemainderOf(old: ImportStatement, statement: ImportStatement): boolean {
  const origin = (each: ImportStatement): string => (each.kind === "Import" ? "" : `${each.level} ${each.module}`);
  return (
    origin(old) === origin(statement) &&
    statement.names.every((alias) => old.names.some((each) => isSameAlias(alias, each)))
  );
}

function isSameAlias(a: Alias, b: Alias): boolean {
  return a.name === b.name && (a.asname ?? a.name) === (b.asname ?? b.name);
}

/** `import a.b` is used as `a.b.x`. Where the module now goes by another name, its uses must follow. */
function followLostNames(editor: Editor, old: ImportStatement, aliases: readonly Alias[]): void {
  const spelling = ({ name, asname }: Alias): string => asname ?? name;
  const [lost, ...moreLost] = old.names.filter((alias) => !aliases.some((each) => spelling(each) === spelling(alias)));
  const [heir, ...moreHeirs] = aliases.filter((alias) => !old.names.some((each) => spelling(each) === spelling(alias)));
  if (!lost || !heir || moreLost.length + moreHeirs.length > 0) return;
  const oldParts = spelling(lost).split(".");
  // After `import m` in place of `import m.Class`, `m.Class` means what it did.
  if (spelling(lost).startsWith(`${spelling(heir)}.`)) return;
  const variable = variableBoundBy(editor.parsed, old, boundName(lost));
  const references = variable?.references ?? [];
  const following = references.filter(({ parts }) => oldParts.every((part, index) => parts[index]?.name === part));
  const isStillBound = aliases.some((alias) => boundName(alias) === boundName(lost)) || variable?.bindings.length !== 1;
  if (following.length < references.length && !isStillBound) {
    throw new Refusal(`the file goes on to use \`${boundName(lost)}\`, which nothing would bind`);
  }
  if (following.length === 0 || (oldParts.length === 1 && isStillBound)) return;
  const isTaken = variablesNamed(editor.parsed, boundName(heir)).some(({ bindings }) => !bindings.every(isImport));
  if (isTaken) throw new Refusal(`the file has another use for the name \`${boundName(heir)}\``);
  for (const { parts } of following) {
    editor.replace({ start: parts[0]?.start ?? 0, end: parts[oldParts.length - 1]?.end ?? 0 }, spelling(heir));
  }
}
