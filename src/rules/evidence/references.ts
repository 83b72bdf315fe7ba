/** Where a file uses a name, and which scope's variable each use means. */
import { remember } from "../../host/remember.js";
import type { ClassDef, Expression, FunctionDef, ParsedModule, Span, Statement } from "../../syntax/ast.js";
import { boundNames, namesBoundBy } from "../../syntax/bindings.js";
import { toRaw } from "../../syntax/index.js";
import { childExpressions, ownExpressions, targetNames, walkScope } from "../../syntax/walk.js";

export interface Part extends Span {
  readonly name: string;
}

/** Null is the module. */
export type Scope = FunctionDef | ClassDef | null;

export interface Reference {
  /** The name, then each attribute that follows it. */
  readonly parts: readonly Part[];
  /** The outermost function whose body holds it. */
  readonly inFunction: FunctionDef | undefined;
  /** The whole annotation that it is part of. */
  readonly annotation: Expression | undefined;
}

export interface Variable {
  readonly scope: Scope;
  /** The statements that bind or delete it. */
  readonly bindings: Statement[];
  readonly references: Reference[];
}

interface Place {
  /** Whose variable the name is here, and in a function defined here. */
  readonly owner: Scope;
  readonly ownerInside: Scope;
  readonly inFunction: FunctionDef | undefined;
}

const searched = new WeakMap<ParsedModule, Map<string, readonly Variable[]>>();

/** One entry for each scope that has a variable of this name. */
export function variablesNamed(parsed: ParsedModule, name: string): readonly Variable[] {
  const byName = searched.get(parsed) ?? new Map<string, readonly Variable[]>();
  searched.set(parsed, byName);
  return remember(byName, name, () => findVariables(parsed, name));
}

function findVariables(parsed: ParsedModule, name: string): Variable[] {
  const search = new Search(parsed, name);
  search.block(parsed.body, { owner: null, ownerInside: null, inFunction: undefined });
  return [...search.variables.values()];
}

/** The uses of the module's own variable, less those of a function's or a class's of the same name. */
export function globalReferences(parsed: ParsedModule, name: string): readonly Reference[] {
  return variablesNamed(parsed, name).find(({ scope }) => scope === null)?.references ?? [];
}

/** The variable that a statement binds. */
export function variableBoundBy(parsed: ParsedModule, statement: Statement, name: string): Variable | undefined {
  return variablesNamed(parsed, name).find(({ bindings }) => bindings.some(({ start }) => start === statement.start));
}

/** Whether the file's `__all__` lists the name. */
export function isExported({ body, source }: ParsedModule, name: string): boolean {
  const texts = body.map((statement) => source.raw.startsWith("__all__", statement.start) && source.slice(statement));
  return texts.some((text) => text && (text.includes(`"${name}"`) || text.includes(`'${name}'`)));
}

class Search {
  readonly variables = new Map<Scope, Variable>();

  constructor(
    private readonly parsed: ParsedModule,
    private readonly name: string,
  ) {}

  block(statements: readonly Statement[], place: Place): void {
    walkScope(statements, (statement) => {
      if (namesBoundBy(statement).includes(this.name)) this.variable(place.owner).bindings.push(statement);
      const annotations = annotationsOf(statement);
      const patterns = statement.kind === "Match" ? statement.cases.flatMap((arm) => arm.alternatives ?? []) : [];
      for (const expression of ownExpressions(statement).filter((each) => !patterns.includes(each))) {
        this.expression(expression, place, annotations.includes(expression) ? expression : undefined);
      }
      for (const span of this.unparsedParts(statement)) this.scanText(span, place, undefined);
      if (statement.kind === "ClassDef") this.classBody(statement, place);
      if (statement.kind === "FunctionDef") this.functionBody(statement, place);
    });
  }

  private classBody(definition: ClassDef, place: Place): void {
    const owner = boundNames(definition.body).locals.has(this.name) ? definition : place.ownerInside;
    // In `random = random.Random()`, the right side still means the outer variable.
    const isImported = definition.body.some(
      (each) => each.kind.startsWith("Import") && namesBoundBy(each).includes(this.name),
    );
    if (owner !== definition || isImported) return this.block(definition.body, { ...place, owner });
    const outer = this.variable(place.ownerInside);
    outer.bindings.push(definition);
    this.block(definition.body, { ...place, owner: place.ownerInside });
  }

  private functionBody(definition: FunctionDef, place: Place): void {
    if (!definition.body.mentions(toRaw(this.name))) return;
    const statements = definition.body.statements();
    const { locals, globals } = boundNames(statements);
    const isLocal = locals.has(this.name) || definition.parameters.some(({ name }) => name === this.name);
    const owner = globals.has(this.name) ? null : isLocal ? definition : place.ownerInside;
    this.block(statements, { owner, ownerInside: owner, inFunction: place.inFunction ?? definition });
  }

  private expression(node: Expression, place: Place, annotation: Expression | undefined): void {
    const parts = partsOf(node);
    if (parts) {
      if (parts[0]?.name === this.name) this.add(parts, place, annotation);
    } else if (node.kind === "Str") {
      if (annotation) this.scanText(node, place, annotation);
    } else {
      for (const child of this.childrenInScope(node)) this.expression(child, place, annotation);
    }
  }

  /** Less those in which a lambda or a comprehension has a variable of the same name. */
  private childrenInScope(node: Expression): readonly Expression[] {
    const children = childExpressions(node);
    if (node.kind === "Lambda" && node.parameters.some(({ name }) => name === this.name)) return children.slice(0, -1);
    const variables = node.kind === "Comprehension" ? node.loops.flatMap(({ target }) => targetNames(target)) : [];
    return variables.some(({ id }) => id === this.name) ? children.slice(0, 1) : children;
  }

  /** The tree leaves out patterns, the value of a `type` statement, and the bounds of type parameters. */
  private unparsedParts(statement: Statement): Span[] {
    if (statement.kind === "Match") {
      return statement.cases.map(({ start, end, guard, body }) => ({ start, end: (guard ?? body[0])?.start ?? end }));
    }
    if (statement.kind === "TypeAlias") return [statement];
    if (!("typeParameters" in statement) || statement.typeParameters.length === 0) return [];
    const { raw } = this.parsed.source;
    const start = raw.indexOf("[", statement.start);
    const length = raw.slice(start, statement.end).search(/\]\s*[(:]/);
    return [{ start, end: start + length }];
  }

  private scanText({ start, end }: Span, place: Place, annotation: Expression | undefined): void {
    const skipped = annotation ? "" : /#.*|"[^"\n]*"|'[^'\n]*'|/.source;
    const pattern = new RegExp(`${skipped}(?<![\\w.])([A-Za-z_]\\w*(?:\\.\\w+)*)`, "g");
    for (const { 1: dotted, index } of this.parsed.source.raw.slice(start, end).matchAll(pattern)) {
      const parts = [...(dotted ?? "").matchAll(/\w+/g)].map(({ 0: name, index: offset }) => {
        return { name, start: start + index + offset, end: start + index + offset + name.length };
      });
      if (parts[0]?.name === this.name) this.add(parts, place, annotation);
    }
  }

  private add(parts: readonly Part[], { owner, inFunction }: Place, annotation: Expression | undefined): void {
    this.variable(owner).references.push({ parts, inFunction, annotation });
  }

  private variable(scope: Scope): Variable {
    return remember(this.variables, scope, () => ({ scope, bindings: [], references: [] }));
  }
}

function annotationsOf(statement: Statement): (Expression | null)[] {
  if (statement.kind === "AnnAssign") return [statement.annotation];
  return statement.kind === "FunctionDef"
    ? [statement.returns, ...statement.parameters.map((each) => each.annotation)]
    : [];
}

function partsOf(node: Expression): Part[] | undefined {
  if (node.kind === "Name") return [{ name: node.id, start: node.start, end: node.end }];
  const owner = node.kind === "Attribute" ? partsOf(node.value) : undefined;
  return owner && node.kind === "Attribute"
    ? [...owner, { name: node.attr, start: node.attrStart, end: node.end }]
    : undefined;
}
