import type { Statement, SyntaxProblem } from "./ast.js";
import { boundNames, namesBoundBy, walkOwnScope } from "./bindings.js";
import { targetNames, walkScope } from "./walk.js";

interface ScopeToCheck {
  readonly statements: readonly Statement[];
  readonly kind: "module" | "class" | "function";
  readonly parameters: readonly string[];
  /** The names that `nonlocal` can reach. */
  readonly enclosing: ReadonlySet<string>;
}

/**
 * The compiler's rules for `global` and `nonlocal`. They need names, which validation does not keep, so they run
 * on the tree, and only in the scopes that hold one of the declarations at `offsets`.
 */
export function findDeclarationProblem(body: readonly Statement[], offsets: readonly number[]): SyntaxProblem | null {
  const problems: SyntaxProblem[] = [];
  const check = (scope: ScopeToCheck): void => {
    checkScope(scope, (message, offset) => problems.push({ kind: "invalid", message, offset }));
    innerScopes(scope, offsets).forEach(check);
  };
  if (offsets.length > 0) check({ statements: body, kind: "module", parameters: [], enclosing: new Set() });
  return problems[0] ?? null;
}

function innerScopes(scope: ScopeToCheck, offsets: readonly number[]): ScopeToCheck[] {
  const inner: ScopeToCheck[] = [];
  let enclosing: ReadonlySet<string> | undefined;
  walkScope(scope.statements, (statement) => {
    if (statement.kind !== "FunctionDef" && statement.kind !== "ClassDef") return;
    if (firstFrom(offsets, statement.start) >= statement.end) return;
    enclosing ??= visibleInside(scope);
    if (statement.kind === "ClassDef") {
      inner.push({ statements: statement.body, kind: "class", parameters: [], enclosing });
    } else {
      const parameters = statement.parameters.map(({ name }) => name);
      inner.push({ statements: statement.body.statements(), kind: "function", parameters, enclosing });
    }
  });
  return inner;
}

function firstFrom(sorted: readonly number[], minimum: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) < minimum) low = middle + 1;
    else high = middle;
  }
  return sorted[low] ?? Infinity;
}

function visibleInside({ statements, kind, parameters, enclosing }: ScopeToCheck): ReadonlySet<string> {
  if (kind === "module") return enclosing;
  if (kind === "class") return new Set([...enclosing, "__class__"]);
  const { locals, globals } = boundNames(statements);
  return new Set([...enclosing, ...parameters, ...locals].filter((name) => !globals.has(name)));
}

function checkScope(scope: ScopeToCheck, report: (message: string, offset: number) => void): void {
  const statements: Statement[] = [];
  walkScope(scope.statements, (statement) => statements.push(statement));
  if (!statements.some(({ kind }) => kind === "Global" || kind === "Nonlocal")) return;
  const used = new Set(scope.parameters);
  const declared = new Map<string, string>();
  for (const statement of statements) {
    if (statement.kind === "Global" || statement.kind === "Nonlocal") {
      const keyword = statement.kind.toLowerCase();
      for (const name of statement.names) {
        if (used.has(name)) report(`name '${name}' is used before its ${keyword} declaration`, statement.start);
        if ((declared.get(name) ?? keyword) !== keyword)
          report(`name '${name}' is nonlocal and global`, statement.start);
        if (keyword === "nonlocal" && !scope.enclosing.has(name)) {
          report(`no binding for nonlocal '${name}' found`, statement.start);
        }
        declared.set(name, keyword);
      }
    } else if (statement.kind === "AnnAssign" && statement.target.kind === "Name" && scope.kind !== "module") {
      const keyword = declared.get(statement.target.id);
      if (keyword) report(`annotated name '${statement.target.id}' can't be ${keyword}`, statement.start);
    }
    for (const name of namesUsedBy(statement)) used.add(name);
  }
}

/** The compiler lets an import come before a declaration, and a comprehension's variables are its own. */
function namesUsedBy(statement: Statement): string[] {
  if (statement.kind === "Import" || statement.kind === "ImportFrom") return [];
  const names = namesBoundBy(statement);
  const loops: { readonly variables: readonly string[]; readonly end: number }[] = [];
  walkOwnScope(statement, (expression) => {
    if (expression.kind === "Comprehension") {
      const variables = expression.loops.flatMap((loop) => targetNames(loop.target)).map((name) => name.id);
      loops.push({ variables, end: expression.end });
    } else if (expression.kind === "Name") {
      while ((loops.at(-1)?.end ?? Infinity) <= expression.start) loops.pop();
      if (!loops.some(({ variables }) => variables.includes(expression.id))) names.push(expression.id);
    }
  });
  return names;
}
