/** What can be told about a function from its text, without evaluating it. */
import type { FunctionDef } from "../../syntax/ast.js";
import { boundNames, namesBoundBy } from "../../syntax/bindings.js";
import { walkScope } from "../../syntax/walk.js";
import type { FunctionValue } from "../values/values.js";

const IMPORT_STATE =
  /\b(?:sys\.(?:path|modules|meta_path)|globals\(\)|global |__all__|__path__|__import__|import_module|find_spec|addsitedir|setattr\(|f_globals|__globals__|exec\()/;
const STDLIB_IMPORT_STATE = /\b(?:globals\(\)|__import__\(|import_module\()/;
const PATH_EDIT =
  /\bsys\.(?:path(?:\.(?:insert|append|extend)|\s*\+?=[^=]|\[[^\]]*\]\s*=[^=])|meta_path\.)|\baddsitedir\(/;

const localBindings = new WeakMap<FunctionDef, Map<string, "import" | "other">>();

export function textOf({ definedIn, node }: FunctionValue): string {
  return definedIn.code.source.slice(node.body);
}

export function mentions(fn: FunctionValue, pattern: RegExp): boolean {
  return fn.node.kind === "FunctionDef" ? fn.node.body.mentions(pattern) : pattern.test(textOf(fn));
}

export function hasImport({ node }: FunctionValue): boolean {
  return node.kind === "FunctionDef" && node.body.hasImport;
}

/** Whether it may change what is imported, or what a module holds, other than by an import statement. */
export function touchesImportState(fn: FunctionValue): boolean {
  return mentions(fn, fn.definedIn.module.owner === "stdlib" ? STDLIB_IMPORT_STATE : IMPORT_STATE);
}

export function isPathEditor(fn: FunctionValue): boolean {
  return mentions(fn, PATH_EDIT);
}

export function editsSearchPath(text: string): boolean {
  return PATH_EDIT.test(text);
}

/** Whether `name` is a local variable of the function, and if so whether an import statement makes it one. */
export function localBinding(node: FunctionDef, name: string): "import" | "other" | null {
  let bindings = localBindings.get(node);
  if (bindings === undefined) localBindings.set(node, (bindings = findLocalBindings(node)));
  return bindings.get(name) ?? null;
}

function findLocalBindings({ body }: FunctionDef): Map<string, "import" | "other"> {
  const bindings = new Map<string, "import" | "other">(
    [...boundNames(body.statements()).locals].map((name) => [name, "other"]),
  );
  walkScope(body.statements(), (statement) => {
    if (statement.kind !== "Import" && statement.kind !== "ImportFrom") return;
    for (const name of namesBoundBy(statement)) if (bindings.has(name)) bindings.set(name, "import");
  });
  return bindings;
}

export function escapePattern(text: string): string {
  return text.replace(/[^\w]/g, (character) => (character < "\u0080" ? `\\${character}` : character));
}
