/** Reads settings that are written as Python literals, as in setup.py and conftest.py. */
import type { Expression, Keyword, Statement } from "../syntax/ast.js";

/** Strings, arrays and records, like parsed TOML. What is no literal is undefined. */
export type Literal = string | undefined | readonly Literal[] | { readonly [key: string]: Literal };

export type Variables = ReadonlyMap<string, Literal>;

/** Far more than any list of settings, and a stop for `a = a + a` over and over. */
const LONGEST_LIST = 10_000;
const DEEPEST_NESTING = 50;

/** A module's statements, with those under `if`, `try` and `with` in place of their headers. */
export function flatten(body: readonly Statement[]): Statement[] {
  return body.flatMap((statement) => {
    if (statement.kind === "If") return flatten([...statement.body, ...statement.orelse]);
    return statement.kind === "Try" || statement.kind === "With" ? flatten(statement.body) : [statement];
  });
}

/** What a module assigns to its names. A list holds whatever any branch appends to it. */
export function literalVariables(body: readonly Statement[]): Variables {
  const variables = new Map<string, Literal>();
  const extend = (target: Expression, more: Literal): void => {
    if (target.kind === "Name") variables.set(target.id, concatenate(variables.get(target.id), more));
  };
  for (const statement of flatten(body)) {
    if (statement.kind === "Assign" || statement.kind === "AnnAssign") {
      const [target] = statement.kind === "Assign" ? statement.targets : [statement.target];
      if (target?.kind === "Name" && statement.value) variables.set(target.id, literalOf(statement.value, variables));
    } else if (statement.kind === "AugAssign") {
      extend(statement.target, literalOf(statement.value, variables));
    } else if (statement.kind === "Expr" && statement.value.kind === "Call") {
      const { func, args } = statement.value;
      if (func.kind !== "Attribute" || !args[0]) continue;
      if (func.attr === "append") extend(func.value, [literalOf(args[0], variables)]);
      if (func.attr === "extend") extend(func.value, literalOf(args[0], variables));
    }
  }
  return variables;
}

/** A call stands for its arguments: `Extension("a.b", …)` gives `{ 0: "a.b", … }`, and `dict(a="b")` gives `{ a: "b" }`. */
export function literalOf(expression: Expression, variables: Variables, depth: number = 0): Literal {
  if (depth > DEEPEST_NESTING) return undefined;
  const read = (inner: Expression): Literal => literalOf(inner, variables, depth + 1);
  switch (expression.kind) {
    case "Str":
      return expression.value;
    case "Name":
      return variables.get(expression.id);
    case "List":
    case "Tuple":
    case "Set":
      return expression.elements.map(read);
    case "BinOp":
      return expression.op === "+" ? concatenate(read(expression.left), read(expression.right)) : undefined;
    case "Dict":
      return Object.fromEntries(
        expression.values.map((value, index) => {
          const key = expression.keys[index];
          return [key?.kind === "Str" ? key.value : index, read(value)];
        }),
      );
    case "Call":
      return Object.assign({}, expression.args.map(read), ...expression.keywords.map((one) => namedBy(one, read)));
    default:
      return undefined;
  }
}

function namedBy({ name, value }: Keyword, read: (expression: Expression) => Literal): Literal {
  return name === null ? read(value) : { [name]: read(value) };
}

function concatenate(left: Literal, right: Literal): Literal {
  const lists = [left, right].filter((side): side is readonly Literal[] => Array.isArray(side));
  return lists.length > 0 ? lists.flat().slice(0, LONGEST_LIST) : undefined;
}
