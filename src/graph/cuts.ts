/** Chooses the imports to cut out of a tangle: few, and easy ones. */
import { memoize } from "../project/memoize.js";
import type { Sources } from "../simulator/sources.js";
import type { Statement } from "../syntax/ast.js";
import { walkOwnScope } from "../syntax/bindings.js";
import { walkScope } from "../syntax/walk.js";
import { feedbackSet } from "./feedback-set.js";
import { byName, type Crash, type Cut, type GraphImport, type GraphModule } from "./model.js";

/** What it takes to cut an import. What a package imports from its own modules is its public face. */
const COST = { movable: 2, neededAtLoad: 6, reexport: 20 };
/** Between equals, the import that raises is the one to cut. */
const CRASH_DISCOUNT = 1;

/** `imports` are those that run at load time and lead from one of `modules` to another. */
export function suggestCuts(
  sources: Sources,
  modules: readonly GraphModule[],
  imports: readonly GraphImport[],
  crashes: readonly Crash[],
): Cut[] {
  const numbers = new Map(modules.map((module, index) => [module, index]));
  const usedAtLoad = memoize((file: string) => namesUsedAtLoad(sources.parse(file)?.body ?? []));
  const items = imports.map((one) => {
    const { from, to, via, file, line, binds } = one;
    const isPackage = /[\\/]__init__\.py$/.test(file);
    const isMovable =
      !isPackage && binds.length > 0 && binds.every((name) => name !== "*" && !usedAtLoad(file).has(name));
    const isReexport = isPackage && to.name.startsWith(`${from.name}.`);
    const raises = crashes.some((crash) => crash.file === file && crash.line === line);
    return {
      from: numbers.get(from) ?? 0,
      to: [to, ...via].flatMap((module) => numbers.get(module) ?? []),
      cost: COST[isMovable ? "movable" : isReexport ? "reexport" : "neededAtLoad"] - (raises ? CRASH_DISCOUNT : 0),
      cut: { import: one, isMovable },
    };
  });
  return feedbackSet(modules.length, items)
    .map(({ cut }) => cut)
    .sort((a, b) => byName(a.import.from, b.import.from) || a.import.line - b.import.line);
}

/** Names in strings count too, since `__all__` holds them so. */
function namesUsedAtLoad(body: readonly Statement[], names: Set<string> = new Set()): Set<string> {
  walkScope(body, (statement) => {
    if (statement.kind === "Expr" && statement.value.kind === "Str") return;
    if (statement.kind === "ClassDef") namesUsedAtLoad(statement.body, names);
    walkOwnScope(statement, (expression) => {
      if (expression.kind === "Name") names.add(expression.id);
      else if (expression.kind === "Str" && expression.end - expression.start < 80) names.add(expression.value);
    });
  });
  return names;
}
