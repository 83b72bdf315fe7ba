import type { Expression, Parameter } from "../ast.js";
import { Token } from "../lexing/tokens.js";
import { checkBracketDepth } from "./displays.js";
import { parseExpression, parseStarred } from "./expressions.js";
import { type Parser, Scope } from "./parser.js";

export function parseLambda(p: Parser): Expression {
  const { start, scope } = p;
  p.next();
  const parameters = parseParameters(p, Token.Colon);
  p.scope = new Scope("function");
  const body = parseExpression(p);
  p.leaveScope(scope);
  return { kind: "Lambda", start, end: p.previousEnd, parameters, body };
}

/** Reads through `closer`, which is `)` for a function and `:` for a lambda. */
export function parseParameters(p: Parser, closer: Token): Parameter[] {
  const parameters: Parameter[] = [];
  const start = p.start;
  const isAnnotated = closer === Token.CloseParen;
  let role: Parameter["role"] = "positional";
  let hasSlash = false;
  while (!p.at(closer)) {
    const offset = p.start;
    if (p.accept(Token.Slash)) {
      p.requires(308, "a positional-only parameter", offset);
      if (hasSlash || role !== "positional" || parameters.length === 0) p.forbid("/ is out of place", offset);
      hasSlash = true;
    } else if (p.accept(Token.Star)) {
      if (role !== "positional") p.forbid("* may appear only once", offset);
      role = "keyword-only";
      if (!p.at(Token.Comma)) parameters.push(parseParameter(p, "args", isAnnotated));
      else if (p.peek() !== Token.Name) p.forbid("named arguments must follow bare *", offset);
    } else if (p.accept(Token.DoubleStar)) {
      parameters.push(parseParameter(p, "kwargs", isAnnotated));
      if (p.accept(Token.Comma)) p.requires(306, "a comma after **", offset);
      break;
    } else {
      if (role !== "positional") p.requires(300, "a keyword-only parameter", offset);
      const parameter = parseParameter(p, role, isAnnotated);
      if (role === "positional" && !parameter.default && parameters.at(-1)?.default) {
        p.forbid("a parameter without a default follows one with a default", offset);
      }
      parameters.push(parameter);
    }
    if (!p.accept(Token.Comma)) break;
    if (role !== "positional" && p.at(closer)) p.requires(306, "a comma after *", offset);
  }
  if (p.isValidating && parameters.length > 1) {
    checkDistinct(
      p,
      parameters.map(({ name }) => name),
      "parameter",
      start,
    );
  }
  p.expect(closer);
  return parameters;
}

function parseParameter(p: Parser, role: Parameter["role"], isAnnotated: boolean): Parameter {
  const name = role === "positional" && p.at(Token.OpenParen) ? parseTupleParameter(p) : p.boundName();
  const annotation = isAnnotated && p.accept(Token.Colon) ? parseAnnotation(p, role === "args") : null;
  const takesDefault = role === "positional" || role === "keyword-only";
  return { name, role, annotation, default: takesDefault && p.accept(Token.Assign) ? parseExpression(p) : null };
}

/** Python 2's `def f((a, b))`. The parameter's name is its source text, unless it is one name in parentheses. */
function parseTupleParameter(p: Parser): string {
  const start = p.start;
  p.requiresPython2("a tuple as a parameter", start);
  checkBracketDepth(p);
  p.next();
  do {
    if (p.at(Token.OpenParen)) parseTupleParameter(p);
    else p.boundName();
  } while (p.accept(Token.Comma) && !p.at(Token.CloseParen));
  p.expect(Token.CloseParen);
  return p.raw.slice(start, p.previousEnd).replace(/^\(\s*(\w+)\s*\)$/, "$1");
}

export function parseAnnotation(p: Parser, allowsStar: boolean = false): Expression {
  const start = p.start;
  p.requires(300, "an annotation", start);
  const isStarred = allowsStar && p.at(Token.Star);
  if (isStarred) p.requires(311, "unpacking in an annotation", start);
  const annotation = isStarred ? parseStarred(p) : parseExpression(p);
  if (hasEffectSince(p, start) && p.release >= (p.file.futures.has("annotations") ? 310 : 314)) checkNoEffect(p, start);
  return annotation;
}

function hasEffectSince(p: Parser, start: number): boolean {
  return p.scope.lastYield >= start || p.scope.lastAwait >= start || (p.walruses.at(-1)?.offset ?? -1) >= start;
}

/** For expressions that are evaluated later, in a scope of their own. */
export function checkNoEffect(p: Parser, start: number): void {
  if (hasEffectSince(p, start)) p.forbid("'yield', 'await' and := cannot be used in a type expression", start);
}

/** The names in `[T, *Ts, **P]`, if that is what comes next. */
export function parseTypeParameters(p: Parser): string[] {
  const names: string[] = [];
  const start = p.start;
  if (!p.accept(Token.OpenBracket)) return names;
  p.requires(312, "a type parameter list", start);
  let hasDefault = false;
  do {
    const isTuple = p.accept(Token.Star);
    const isPlain = !isTuple && !p.accept(Token.DoubleStar);
    names.push(p.boundName());
    if (isPlain && p.accept(Token.Colon)) parseExpression(p);
    if (p.accept(Token.Assign)) {
      p.requires(313, "a type parameter's default", p.start);
      if (isTuple && p.at(Token.Star)) parseStarred(p);
      else parseExpression(p);
      hasDefault = true;
    } else if (hasDefault) {
      p.forbid("a type parameter without a default follows one with a default", p.previousEnd);
    }
  } while (p.accept(Token.Comma) && !p.at(Token.CloseBracket));
  p.expect(Token.CloseBracket);
  checkDistinct(p, names, "type parameter", start);
  checkNoEffect(p, start);
  return names;
}

export function checkDistinct(p: Parser, names: readonly string[], what: string, offset: number): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) return p.forbid(`duplicate ${what} '${name}'`, offset);
    seen.add(name);
  }
}
