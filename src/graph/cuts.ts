/** Chooses the imports to cut out of a tangle: few, and easy ones. */
import { memoize } from "../host/remember.js";
import type { Sources } from "../simulator/sources.js";
import type { FunctionBody, Statement } from "../syntax/ast.js";
import { namesBoundBy, walkOwnScope } from "../syntax/bindings.js";
import { walkScope } from "../syntax/walk.js";
import { feedbackSet } from "./feedback-set.js";
import { byName, type Crash, type Cut, type GraphImport, type GraphModule, isUnder } from "./model.js";

const COSTS: Readonly<Record<Cut["how"], number>> = { defer: 2, bypass: 3, drop: 4, restructure: 6 };
/** What a package imports from its own modules is its public face. */
const REEXPORT_COST = 20;
/** Between equals, the import that raises is the one to cut. */
const CRASH_DISCOUNT = 1;
const LONGEST_NAME = 80;

/** `imports` are those that run at load time and lead from one of `modules` to another. */
export function suggestCuts(
  sources: Sources,
  modules: readonly GraphModule[],
  imports: readonly GraphImport[],
  crashes: readonly Crash[],
): Cut[] {
  const numbers = new Map(modules.map((module, index) => [module, index]));
  const usesIn = memoize((file: string) => findUses(sources.parse(file)?.body ?? []));
  const definedIn = memoize((file: string) => namesDefined(sources.parse(file)?.body ?? []));
  const howToCut = ({ from, to, file, binds }: GraphImport): Cut["how"] => {
    if (binds.length === 0 || binds.includes("*") || isInit(file)) return "restructure";
    const { atLoad, functions } = usesIn(file);
    if (binds.every((name) => !atLoad.has(name))) {
      return functions.some((body) => binds.some((name) => body.mentions(name))) ? "defer" : "drop";
    }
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

interface Uses {
  /** Names in strings count too, since `__all__` holds them so. */
  readonly atLoad: Set<string>;
  readonly functions: FunctionBody[];
}

function findUses(body: readonly Statement[], uses: Uses = { atLoad: new Set(), functions: [] }): Uses {
  walkScope(body, (statement) => {
    if (statement.kind === "Expr" && statement.value.kind === "Str") return;
    if (statement.kind === "ClassDef") findUses(statement.body, uses);
    if (statement.kind === "FunctionDef") uses.functions.push(statement.body);
    walkOwnScope(statement, (expression) => {
      if (expression.kind === "Name") uses.atLoad.add(expression.id);
      else if (expression.kind === "Str" && expression.end - expression.start < LONGEST_NAME)
        uses.atLoad.add(expression.value);
    });
  });
  return uses;
}
