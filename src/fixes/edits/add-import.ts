import { variableAt } from "../../rules/evidence/attributes.js";
import { isImport } from "../../rules/evidence/bindings.js";
import { variablesNamed } from "../../rules/evidence/references.js";
import type { Inquiry } from "../../rules/inquiry.js";
import type { ParsedModule, Statement } from "../../syntax/ast.js";
import { namesBoundBy } from "../../syntax/bindings.js";
import { parseText } from "../../syntax/index.js";
import { childBlocks } from "../../syntax/walk.js";
import type { Edit, RemedyOf } from "../edit.js";
import { type Editor, isDocstring, openEditor } from "./editor.js";

/** Beside the import that the use goes through, else among the file's first imports; failing that, just above the use. */
export function addImport(
  inquiry: Inquiry,
  { statement, use }: RemedyOf<"add-import">,
  isSafe: boolean,
): (() => Edit)[] {
  const placed = (place: (editor: Editor, holder: Statement | undefined) => Statement | undefined) => (): Edit => {
    const editor = openEditor(inquiry, use.file);
    const around = statementsAround(editor.parsed.body, use.start);
    const [bound = ""] = parseText(statement, inquiry.world.interpreter.version).body.flatMap(namesBoundBy);
    // Right after `import pkg`, `import pkg.sub` binds nothing new, whatever else the file does with the name.
    const neighbour = place(editor, around.at(-1));
    const isBoundThere = neighbour !== undefined && namesBoundBy(neighbour).includes(bound);
    const overwrites =
      !isBoundThere &&
      variablesNamed(editor.parsed, bound).some(({ scope, bindings }) => {
        return (scope === null || around.includes(scope)) && !bindings.every(isImport);
      });
    const description = `add \`${statement}\` to ${inquiry.show(use.file)}`;
    return { description, isSafe: isSafe && !overwrites, replacements: editor.replacements };
  };
  return [
    placed((editor) => {
      const related = importBehind(editor.parsed, use.start);
      if (related) editor.insertAfter(related, [statement]);
      else insertAtTop(editor, [statement], use.start);
      return related;
    }),
    placed((editor, holder) => {
      if (holder) editor.insertBefore(holder, [statement]);
      return undefined;
    }),
  ];
}

/** After the docstring and the imports that open the file, as far as those come before `limit`. */
function insertAtTop(editor: Editor, lines: readonly string[], limit: number): void {
  const { body } = editor.parsed;
  const isHeader = (each: Statement, index: number): boolean =>
    each.end <= limit && (isImport(each) || (index === 0 && isDocstring(each)));
  const firstOther = body.findIndex((each, index) => !isHeader(each, index));
  const last = firstOther < 0 ? body.at(-1) : body[firstOther - 1];
  if (last) editor.insertAfter(last, isDocstring(last) ? ["", ...lines] : lines);
  else if (body[0]) editor.insertBefore(body[0], [...lines, ""]);
}

/** The last import that binds the name which the expression at `offset` starts with. */
function importBehind(parsed: ParsedModule, offset: number): Statement | undefined {
  const variable = variablesNamed(parsed, variableAt({ source: parsed.source, start: offset })).find(
    ({ references }) => {
      return references.some(({ parts }) => parts.some(({ start, end }) => start <= offset && offset < end));
    },
  );
  const imports = variable?.bindings.filter(isImport) ?? [];
  return imports.findLast(({ end }) => end <= offset) ?? imports[0];
}

/** Outermost first. An `elif` is no place to put a statement before, so its `if` stands for it. */
function statementsAround(block: readonly Statement[], offset: number): Statement[] {
  const statement = block.find(({ end }) => offset < end);
  if (!statement) return [];
  const blocks =
    statement.kind === "FunctionDef"
      ? [statement.body.statements()]
      : statement.kind === "ClassDef"
        ? [statement.body]
        : childBlocks(statement);
  const inner = blocks.find((each) => (each[0]?.start ?? Infinity) <= offset && offset < (each.at(-1)?.end ?? 0));
  const below = inner ? statementsAround(inner, offset) : [];
  const isInElifTest =
    statement.kind === "If" &&
    inner === statement.orelse &&
    inner.length === 1 &&
    below.length === 1 &&
    below[0]?.kind === "If";
  return isInElifTest ? [statement] : [statement, ...below];
}
