/** The project's imports that the replay did not reach: each is tried at the end, for a warning. */
import type { SourceText } from "../../syntax/ast.js";
import { boundNames } from "../../syntax/bindings.js";
import { type Guard, type ListedImport, listImports } from "../../syntax/imports.js";
import { evaluateTest } from "../evaluate/expressions.js";
import { editsSearchPath } from "../evaluate/function-facts.js";
import { codeOf, Frame } from "../frame.js";
import { type Machine } from "../machine.js";
import { asRaised } from "../raised.js";
import type { Failure, TraceEvent } from "../run.js";
import type { ModuleValue } from "../values/module.js";
import { Table, UNKNOWN } from "../values/values.js";
import { executeImportFrom, importAlias } from "./statements.js";

const IMPORT_ERROR = /(?:ImportError|ModuleNotFoundError)$/;
const SUPPLIES_MODULES =
  /\bsys\.modules\b|\bpip\b|\bfind_spec\(|\bimportorskip\(|\b(?:raises|assertRaises\w*)\(\s*\(?(?:Import|ModuleNotFound)Error/;

export function tryLatentImports(m: Machine, module: ModuleValue): TraceEvent[] {
  const { parsed } = module;
  if (parsed === null || module.owner !== "project" || module.state !== "loaded") return [];
  const events: TraceEvent[] = [];
  for (const listed of listImports(parsed)) {
    const where = placeOf(module, listed);
    if (where === null || isProvidedFor(parsed.source, listed)) continue;
    const frame = new Frame(
      "function",
      module,
      codeOf(module.file ?? "<string>", parsed),
      module.namespace,
      new Table(),
      null,
    );
    frame.at = listed.statement;
    const failures = m.aside(frame, () => failuresOf(m, listed));
    if (failures.length === 0 || m.aside(frame, () => isRuledOut(m, listed))) continue;
    for (const failure of failures) events.push({ kind: "possible-failure", failure, where });
  }
  return events;
}

function placeOf(
  module: ModuleValue,
  { statement, isTypingOnly, isDeferred }: ListedImport,
): "typing" | "function" | "lazy" | null {
  if (module.reachedImports.has(statement.start)) return null;
  if (isTypingOnly) return "typing";
  return isDeferred ? "function" : module.lazyImports.has(statement.start) ? "lazy" : null;
}

/** The code expects a failure, or its function first does something that may make the module appear. */
function isProvidedFor(source: SourceText, { statement, isOptional, handling, functions }: ListedImport): boolean {
  if (isOptional || handling.some((type) => IMPORT_ERROR.test(type))) return true;
  const [outermost] = functions;
  if (outermost === undefined) return false;
  const before = source.slice({ start: outermost.decorators[0]?.start ?? outermost.start, end: statement.start });
  return editsSearchPath(before) || SUPPLIES_MODULES.test(before);
}

function failuresOf(m: Machine, { statement }: ListedImport): Failure[] {
  const imports =
    statement.kind === "Import"
      ? statement.names.map((alias) => () => importAlias(m, statement, alias, true))
      : [() => executeImportFrom(m, statement)];
  return imports.flatMap((run) => {
    try {
      run();
      return [];
    } catch (thrown) {
      const { standing, doubt, failure } = asRaised(thrown);
      return standing === "import" && doubt === null ? [failure] : [];
    }
  });
}

/** Whether an enclosing condition keeps this interpreter from it, or asks whether the module is there. */
function isRuledOut(m: Machine, { guards, functions, isTypingOnly }: ListedImport): boolean {
  const { entries } = m.frame.locals;
  for (const { parameters, body } of functions) {
    for (const name of [...parameters.map((parameter) => parameter.name), ...boundNames(body.statements()).locals])
      entries.set(name, UNKNOWN);
  }
  const { source } = m.frame.code;
  const contradicts = ({ test, holds }: Guard): boolean => {
    if (isTypingOnly && /\b(?:TYPE_CHECKING|MYPY)\b/.test(source.slice(test))) return false;
    try {
      return evaluateTest(m, test) === !holds;
    } catch (thrown) {
      asRaised(thrown);
      return false;
    }
  };
  return guards.some(contradicts);
}
