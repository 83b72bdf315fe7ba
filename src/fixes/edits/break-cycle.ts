import { parentName } from "../../finders/dotted-names.js";
import { variableAt } from "../../rules/evidence/attributes.js";
import { boundName, globalBindingsOf, isImport } from "../../rules/evidence/bindings.js";
import { isStarImport, sourceWithin } from "../../rules/evidence/imports.js";
import { globalReferences, variableBoundBy } from "../../rules/evidence/references.js";
import type { Inquiry } from "../../rules/inquiry.js";
import type { FileSpan } from "../../rules/remedy.js";
import type { ImportFrom } from "../../syntax/ast.js";
import { namesBoundBy } from "../../syntax/bindings.js";
import { listImports } from "../../syntax/imports.js";
import type { Edit, RemedyOf } from "../edit.js";
import { deferImport, postpone, soleUses } from "./defer-import.js";
import { type Editor, type ImportStatement, openEditor } from "./editor.js";

type Cycle = RemedyOf<"break-cycle">;

/** How many re-exports are followed on the way to a name's definition. */
const MAX_HOPS = 5;

/** Those that remove the cycle come before those that make it harmless. Deleting an import is the last resort. */
export function breakCycle(inquiry: Inquiry, cycle: Cycle): (() => Edit | undefined)[] {
  const places = [cycle.use, ...cycle.steps.toReversed()].filter(
    ({ file }) => file !== "<string>" && inquiry.isOwn({ file }),
  );
  const distinct = places.filter((place, index) => index === 0 || !holdsSameImport(place, cycle.use));
  const affects = distinct.map(({ file }) => file);
  const cures = [
    () => importFromDefinition(inquiry, cycle),
    ...distinct.map((place) => () => defer(inquiry, place, undefined)),
    () => defer(inquiry, cycle.use, cycle.name),
    () => postponeUse(inquiry, cycle),
    () => moveBelowDefinition(inquiry, cycle),
    () => dropUnneeded(inquiry, cycle),
  ];
  return cures.map((cure) => () => {
    const edit = cure();
    return edit && { ...edit, affects };
  });
}

function holdsSameImport(step: FileSpan, use: FileSpan): boolean {
  return step.file === use.file && step.start <= use.start && use.start < step.end;
}

function topLevelImport({ parsed }: Editor, { start }: FileSpan): ImportStatement | undefined {
  return parsed.body.filter(isImport).find((statement) => statement.start <= start && start < statement.end);
}

/** The whole statement, or `only` one of its several names. */
function defer(inquiry: Inquiry, place: FileSpan, only: string | undefined): Edit | undefined {
  const editor = openEditor(inquiry, place.file);
  const statement = topLevelImport(editor, place);
  if (!statement || (only !== undefined && statement.names.length === 1)) return undefined;
  return deferImport(
    inquiry,
    editor,
    statement,
    statement.names.filter(({ name }) => only === undefined || name === only),
  );
}

/** The half-loaded module is needed this early only by annotations. */
function postponeUse(inquiry: Inquiry, { use }: Cycle): Edit | undefined {
  if (!inquiry.isOwn(use)) return undefined;
  const editor = openEditor(inquiry, use.file);
  const owner = variableAt({ source: editor.parsed.source, start: use.start });
  const references = globalReferences(editor.parsed, owner);
  const annotations = [
    ...new Set(references.flatMap(({ annotation, inFunction }) => (!inFunction && annotation) || [])),
  ];
  if (!annotations.some(({ start, end }) => start <= use.start && use.start < end)) return undefined;
  postpone(editor, annotations);
  const description = `keep the annotations that use \`${owner}\` in ${inquiry.show(use.file)} from being evaluated`;
  return { description, isSafe: false, replacements: editor.replacements };
}

/** The import that fails is of a name that nothing uses, or that the file defines itself. */
function dropUnneeded(inquiry: Inquiry, { use, name, moduleFile }: Cycle): Edit | undefined {
  if (!inquiry.isOwn(use)) return undefined;
  const editor = openEditor(inquiry, use.file);
  const statement = topLevelImport(editor, use);
  const alias = statement?.kind === "ImportFrom" ? statement.names.find((each) => each.name === name) : undefined;
  if (!statement || !alias || editor.linesOf(statement, [alias]).join().includes("#")) return undefined;
  if (use.file !== moduleFile && soleUses(inquiry, editor, statement, alias)?.length !== 0) return undefined;
  editor.remove(statement, [alias]);
  const description = `remove \`${editor.importOf(statement, [alias])}\` from ${inquiry.show(use.file)}, which has no need of it`;
  return { description, isSafe: false, replacements: editor.replacements };
}

/** `from pkg import X`, where pkg itself only imports X. */
function importFromDefinition(inquiry: Inquiry, { use, module, moduleFile, name }: Cycle): Edit | undefined {
  const editor = openEditor(inquiry, use.file);
  const statement = listImports(editor.parsed).find(
    (each) => each.statement.start <= use.start && use.start < each.statement.end,
  )?.statement;
  const alias = statement?.names.find((each) => each.name === name);
  let origin: Origin | undefined;
  for (
    let hop = 0, next = moduleFile && originOf(inquiry, { module, file: moduleFile, name });
    next && hop < MAX_HOPS;
    hop++
  ) {
    origin = next;
    next = inquiry.isOwn(origin) ? originOf(inquiry, origin) : undefined;
  }
  if (statement?.kind !== "ImportFrom" || !alias || !origin || origin.file === use.file) return undefined;
  const imported = origin.name === boundName(alias) ? origin.name : `${origin.name} as ${boundName(alias)}`;
  const line = `from ${spelledLike(statement, module, origin.module)} import ${imported}`;
  if (statement.names.length === 1) {
    editor.replaceStatement(statement, [line]);
  } else {
    editor.remove(statement, [alias]);
    editor.insertAfter(statement, [line]);
  }
  const description = `import \`${name}\` from the module that defines it: write \`${line}\` in ${inquiry.show(use.file)}`;
  return { description, isSafe: false, replacements: editor.replacements };
}

interface Origin {
  readonly module: string;
  readonly file: string;
  readonly name: string;
}

/** Where a module gets a name from, if it does not define it. */
function originOf(inquiry: Inquiry, { module, file, name }: Origin): Origin | undefined {
  const { sources } = inquiry.world;
  const parsed = sources.parse(file);
  const bindings = parsed ? globalBindingsOf(parsed, name).map(({ statement }) => statement) : [];
  const stars = parsed?.body.filter(isImport).filter(isStarImport) ?? [];
  const ownPackage = file.endsWith("__init__.py") ? module : parentName(module);
  for (const statement of bindings.length > 1 ? [] : bindings.length === 1 ? bindings : stars.toReversed()) {
    if (statement.kind !== "ImportFrom") return undefined;
    const source = sourceWithin(statement, ownPackage);
    const sourceFile = fileOf(inquiry, source);
    const original = statement.names.find((alias) => boundName(alias) === name)?.name ?? name;
    const there = sourceFile === undefined ? undefined : sources.parse(sourceFile);
    if (sourceFile && there && globalBindingsOf(there, original).length > 0)
      return { module: source, file: sourceFile, name: original };
  }
  return undefined;
}

function fileOf({ world, sysPath }: Inquiry, module: string): string | undefined {
  let searchPath: readonly string[] = sysPath;
  let file: string | undefined;
  for (const part of module.split(".")) {
    const spec = world.finder.findSpec(part, searchPath);
    [file, searchPath] = [spec?.file ?? undefined, spec?.searchPath ?? []];
  }
  return file;
}

/** Relative, where the import of `module` was relative and that can reach `wanted`. */
function spelledLike({ level, module: written }: ImportFrom, module: string, wanted: string): string {
  const base = written ? module.slice(0, -written.length - 1) : module;
  return level > 0 && wanted.startsWith(`${base}.`) ? ".".repeat(level) + wanted.slice(base.length + 1) : wanted;
}

/** The import that leaves the half-loaded module goes below the statement that binds the name. */
function moveBelowDefinition(inquiry: Inquiry, { moduleFile, name, use, steps: [step] }: Cycle): Edit | undefined {
  if (!step || step.file !== moduleFile || !inquiry.isOwn(step)) return undefined;
  const editor = openEditor(inquiry, step.file);
  const { parsed } = editor;
  const statement = topLevelImport(editor, step);
  const [binding] = globalBindingsOf(parsed, name).filter(
    ({ within }) => !within.some(({ kind }) => kind === "FunctionDef"),
  );
  const first = binding?.within[0] ?? binding?.statement;
  if (!statement || !first || first.start <= statement.start) return undefined;
  const eagerUses = statement.names
    .flatMap((alias) => variableBoundBy(parsed, statement, boundName(alias))?.references ?? [])
    .flatMap(({ parts, inFunction, annotation }) => (inFunction || annotation ? [] : parts.map(({ start }) => start)));
  if (eagerUses.some((offset) => offset < first.end)) return undefined;
  // The importer may go on to ask for more names, so pass every definition that can do without the import.
  const below = parsed.body.slice(parsed.body.indexOf(first) + 1);
  const stop = below.findIndex(
    ({ kind, end }) => !/Def$|Assign$/.test(kind) || eagerUses.some((offset) => offset < end),
  );
  const importer = new Set(openEditor(inquiry, use.file).raw.match(/\w+/g));
  const last =
    (stop < 0 ? below : below.slice(0, stop)).findLast((each) =>
      namesBoundBy(each).some((bound) => importer.has(bound)),
    ) ?? first;
  editor.remove(statement, statement.names);
  const gap = isImport(last) ? [] : last.kind.endsWith("Def") ? ["", ""] : [""];
  editor.insertAfter(last, [...gap, ...editor.linesOf(statement, statement.names)]);
  const description = `move \`${editor.quote(statement)}\` in ${inquiry.show(step.file)} below the definition of \`${name}\``;
  return { description, isSafe: false, replacements: editor.replacements };
}
