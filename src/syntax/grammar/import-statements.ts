import type { Alias, Statement } from "../ast.js";
import { Token } from "../lexing/tokens.js";
import type { Parser, Release } from "./parser.js";

/** With the first version that knows each. */
const FUTURE_FEATURES: ReadonlyMap<string, Release> = new Map([
  ["nested_scopes", 201],
  ["generators", 202],
  ["division", 202],
  ["absolute_import", 205],
  ["with_statement", 205],
  ["print_function", 206],
  ["unicode_literals", 206],
  ["barry_as_FLUFL", 301],
  ["generator_stop", 305],
  ["annotations", 307],
]);

export function parseLazyImport(p: Parser): Statement {
  const { start, scope } = p;
  p.requires(315, "'lazy import'", start);
  if (scope.kind !== "module" || scope.isInTry) p.forbid("a lazy import must be at module level, outside 'try'", start);
  p.next();
  return p.at(Token.Import) ? parseImport(p, start, true) : parseImportFrom(p, start, true);
}

export function parseImport(p: Parser, start: number, isLazy: boolean): Statement {
  const names: Alias[] = [];
  do {
    p.next();
    names.push(parseAlias(p, parseDottedName));
  } while (p.at(Token.Comma));
  return { kind: "Import", start, end: p.previousEnd, names, isLazy };
}

export function parseImportFrom(p: Parser, start: number, isLazy: boolean): Statement {
  const mayBeFuture = p.previousEnd <= p.futureImportsEnd;
  p.next();
  const moduleStart = p.start;
  let level = 0;
  for (; p.at(Token.Dot) || p.at(Token.Ellipsis); p.next()) level += p.end - p.start;
  const module = level > 0 && p.at(Token.Import) ? "" : parseDottedName(p);
  const moduleSpan = { start: moduleStart, end: p.previousEnd };
  p.expect(Token.Import);
  const names = p.at(Token.Star) ? [parseStar(p, isLazy)] : parseAliases(p);
  // Before 3.13 the compiler overlooks the dots of `from .__future__ import x`.
  if (module === "__future__" && (level === 0 || p.release < 313)) {
    if (!mayBeFuture || isLazy) p.forbid("from __future__ imports must occur at the beginning of the file", start);
    for (const alias of names) enableFuture(p, alias);
    p.futureImportsEnd = p.at(Token.Semicolon) ? p.end : p.previousEnd;
  }
  return { kind: "ImportFrom", start, end: p.previousEnd, module, level, moduleSpan, names, isLazy };
}

function enableFuture(p: Parser, { name, start }: Alias): void {
  const release = FUTURE_FEATURES.get(name);
  if (release === undefined) return p.forbid(`future feature ${name} is not defined`, start);
  p.requires(release, `the future feature '${name}'`, start);
  if (name === "barry_as_FLUFL" && p.isValidating) p.doubt("barry_as_FLUFL changes the grammar", start);
  p.file.futures.add(name);
}

function parseStar(p: Parser, isLazy: boolean): Alias {
  const { start, end } = p;
  if (p.scope.kind !== "module" && !p.isPython2) p.forbid("import * only allowed at module level", start);
  if (p.scope.kind === "function" && p.isPython2) p.doubt("import * may clash with a nested function", start);
  if (isLazy) p.forbid("a star import cannot be lazy", start);
  p.next();
  return { start, end, name: "*", asname: null };
}

function parseAliases(p: Parser): Alias[] {
  const isParenthesized = p.accept(Token.OpenParen);
  const names: Alias[] = [];
  do names.push(parseAlias(p, parsePlainName));
  while (p.accept(Token.Comma) && !(isParenthesized && p.at(Token.CloseParen)));
  if (isParenthesized) p.expect(Token.CloseParen);
  return names;
}

function parseAlias(p: Parser, parseName: (p: Parser) => string): Alias {
  const { start, end: firstEnd } = p;
  const name = parseName(p);
  const asname = p.accept(Token.As) ? p.boundName() : null;
  if (asname === null) p.checkBindable(start, firstEnd);
  return { start, end: p.previousEnd, name, asname };
}

function parsePlainName(p: Parser): string {
  return p.name();
}

function parseDottedName(p: Parser): string {
  const { start } = p;
  let name = p.name();
  while (p.accept(Token.Dot)) name += `.${p.name()}`;
  const isWrittenSo = p.source.isAscii && p.previousEnd - start === name.length;
  return isWrittenSo ? p.nameBetween(start, p.previousEnd) : name;
}
