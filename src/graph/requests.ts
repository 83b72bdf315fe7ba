/** What a file asks the import system for, before any name is looked up. */
import { topName } from "../finders/dotted-names.js";
import type { Alias, Expression, ParsedModule, Statement } from "../syntax/ast.js";
import { walkOwnScope } from "../syntax/bindings.js";
import { type ListedImport, listImports } from "../syntax/imports.js";
import { childBlocks, dottedName } from "../syntax/walk.js";
import type { ImportKind } from "./model.js";

export interface Request {
  /** Empty in `from . import x`. */
  readonly module: string;
  readonly level: number;
  /** What follows `from module import`; null for any other form. */
  readonly names: readonly Alias[] | null;
  /** The name that a plain `import` binds. */
  readonly binds: string | null;
  readonly kind: ImportKind;
  readonly isConditional: boolean;
  readonly offset: number;
}

const FAILED_IMPORT = /(?:^|\.)(?:ImportError|ModuleNotFoundError)$/;
const IMPORT_FUNCTIONS = ["import_module", "__import__"];
const LITERAL_CALL = /(?:import_module|__import__)\(\s*["']/;

/** In source order. */
export function requestsIn(parsed: ParsedModule): Request[] {
  const requests: Request[] = [];
  for (const listed of listImports(parsed)) {
    const { statement } = listed;
    const [kind, isConditional, offset] = [kindOf(listed), listed.guards.length > 0, statement.start];
    if (statement.kind === "ImportFrom") {
      const { module, level, names } = statement;
      requests.push({ module, level, names, binds: null, kind, isConditional, offset });
      continue;
    }
    for (const { name, asname } of statement.names) {
      requests.push({
        module: name,
        level: 0,
        names: null,
        binds: asname ?? topName(name),
        kind,
        isConditional,
        offset,
      });
    }
  }
  if (!parsed.source.mentions(LITERAL_CALL)) return requests;
  collectCalls(parsed.body, "eager", requests);
  return requests.sort((a, b) => a.offset - b.offset);
}

function kindOf({ statement, isTypingOnly, isDeferred, isOptional, handling }: ListedImport): ImportKind {
  if (isTypingOnly) return "typing";
  if (isDeferred || statement.isLazy) return "deferred";
  return isOptional || handling.some((name) => FAILED_IMPORT.test(name)) ? "optional" : "eager";
}

/** Calls such as `importlib.import_module("shop.orders")`, whose module is spelt out. */
function collectCalls(statements: readonly Statement[], kind: ImportKind, requests: Request[]): void {
  for (const statement of statements) {
    walkOwnScope(statement, (expression) => {
      const request = requestOfCall(expression, kind);
      if (request) requests.push(request);
    });
    if (statement.kind === "ClassDef") collectCalls(statement.body, kind, requests);
    if (statement.kind === "FunctionDef" && IMPORT_FUNCTIONS.some((name) => statement.body.mentions(name))) {
      collectCalls(statement.body.statements(), "deferred", requests);
    }
    for (const block of childBlocks(statement)) {
      const isGuarded = statement.kind === "Try" && block === statement.body && statement.handlers.length > 0;
      collectCalls(block, isGuarded && kind === "eager" ? "optional" : kind, requests);
    }
  }
}

function requestOfCall(call: Expression, kind: ImportKind): Request | undefined {
  if (call.kind !== "Call" || !/^(importlib\.)?(import_module|__import__)$/.test(dottedName(call.func) ?? "")) {
    return undefined;
  }
  const [name, anchor = call.keywords.find((keyword) => keyword.name === "package")?.value] = call.args;
  const [, dots = "", module] = (name?.kind === "Str" && /^(\.*)([\w.]+)$/.exec(name.value)) || [];
  if (module === undefined || (dots !== "" && (!anchor || dottedName(anchor) !== "__package__"))) return undefined;
  return { module, level: dots.length, names: null, binds: null, kind, isConditional: false, offset: call.start };
}
