/** Chooses the imports to cut out of a tangle: few, and easy ones. */
import { memoize } from "../project/memoize.js";
import type { Sources } from "../simulator/sources.js";
import type { Statement } from "../syntax/ast.js";
import { namesBoundBy, walkOwnScope } from "../syntax/bindings.js";
import { walkScope } from "../syntax/walk.js";
import { feedbackSet } from "./feedback-set.js";
import { byName, type Crash, type Cut, type GraphImport, type GraphModule, isUnder } from "./model.js";

const COSTS: Readonly<Record<Cut["how"], number>> = { defer: 2, bypass: 3, restructure: 6 };
/** What a package imports from its own modules is its public face. */
const REEXPORT_COST = 20;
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
  const definedIn = memoize((file: string) => namesDefined(sources.parse(file)?.body ?? []));
  const howToCut = ({ from, to, file, binds }: GraphImport): Cut["how"] => {
    if (binds.length === 0 || binds.includes("*") || isInit(file)) return "restructure";
    if (binds.every((name) => !usedAtLoad(file).has(name))) return "defer";
    const isPassedOn = (name: string): boolean => !to.parts.includes(name) && !definedIn(to.file ?? "").has(name);
    return isUnder(from, to.name) && binds.every(isPassedOn) ? "bypass" : "restructure";
  };
  const items = imports.map((one) => {
    const { from, to, via, file, line } = one;
    const how = howToCut(one);
    const raises = crashes.some((crash) => crash.file === file && crash.line === line);
    return {
      from: numbers.get(from) ?? 0,
      to: [to, ...via].flatMap((module) => numbers.get(module) ?? []),
      cost: (isUnder(to, from.name) ? REEXPORT_COST : COSTS[how]) - (raises ? CRASH_DISCOUNT : 0),
      cut: { import: one, how },
    };
  });
  return feedbackSet(modules.length, items)
    .map(({ cut }) => cut)
    .sort((a, b) => byName(a.import.from, b.import.from) || a.import.line - b.import.line);
}

function isInit(file: string): boolean {
  return /[\\/]__init__\.py$/.test(file);
}

/** By anything but an import. */
function namesDefined(body: readonly Statement[]): Set<string> {
  const names = new Set<string>();
  walkScope(body, (statement) => {
    if (statement.kind !== "Import" && statement.kind !== "ImportFrom")
      for (const name of namesBoundBy(statement)) names.add(name);
  });
  return names;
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
