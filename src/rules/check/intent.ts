/** Signs that what looks like a trap is harmless, or is meant. They spare a warning, never an error. */
import { topName } from "../../finders/dotted-names.js";
import { normalizeDistribution } from "../../host/distributions.js";
import type { Failure, Run } from "../../simulator/run.js";
import type { ParsedModule, Statement, Try } from "../../syntax/ast.js";
import { listImports } from "../../syntax/imports.js";
import { walkStatements } from "../../syntax/walk.js";
import { contains, globalBindingsOf, isImport, MAIN_GUARD } from "../evidence/bindings.js";
import type { EventOf } from "../inquiry.js";
import type { Examination } from "./examination.js";
import { missingTopName } from "./failures.js";

const LONGEST_NAME = 200;

/** Stub packages add private names to a library, and are seldom installed where the code runs. */
export function mayBeInStubs({ dependencies }: Examination, { cause }: Failure): boolean {
  if (cause.kind !== "missing-name" || cause.module.owner !== "library") return false;
  const library = normalizeDistribution(topName(cause.module.name));
  return (
    cause.name.startsWith("_") ||
    [`${library}-stubs`, `types-${library}`].some((one) => dependencies.declared().has(one))
  );
}

/** A test's fixtures, its `setUp` or its earlier lines may write the module, or put its folder on sys.path. */
export function isArrangedByTest({ project, world }: Examination, failure: Failure): boolean {
  const { site } = failure;
  if (!site || missingTopName(failure) === undefined) return false;
  const { paths } = world.fs;
  const isTest =
    project.roleOf(paths.dirname(site.file)) === "tests" || /^(test|conftest)/.test(paths.basename(site.file));
  const parsed = isTest ? world.sources.parse(site.file) : undefined;
  const owner = parsed && listImports(parsed).find(({ statement }) => contains(statement, site))?.functions[0];
  if (!owner) return false;
  const hasRunCode = owner.body.statements().some((statement) => statement.start < site.start && !isInert(statement));
  const isHook = owner.name.startsWith("pytest_");
  return hasRunCode || (!isHook && (owner.parameters.length > 0 || owner.decorators.length > 0));
}

/** Importing an optional library inside a function is the usual way to keep it optional. */
export function isKnownToBeOptional({ project, world }: Examination, failure: Failure): boolean {
  const name = missingTopName(failure);
  if (name === undefined || !failure.site) return false;
  const parsed = world.sources.parse(failure.site.file);
  return project.optionalImports().has(name) || (parsed !== undefined && guardsACall(parsed));
}

/** `except ImportError` around code that imports nothing itself is there for the functions that it calls. */
function guardsACall({ body, source }: ParsedModule): boolean {
  const tries: Try[] = [];
  walkStatements(body, (statement) => statement.kind === "Try" && tries.push(statement));
  return tries.some(
    ({ handlers, body }) =>
      handlers.some(({ type }) => type && /ImportError|ModuleNotFoundError/.test(source.slice(type))) &&
      !body.some((statement) => source.slice(statement).includes("import")),
  );
}

/** A loop over a namespace meets modules among its values, and its own tests keep it from using them. */
export function isReachedByReflection({ world }: Examination, { cause, site }: Failure): boolean {
  const parsed = site && world.sources.parse(site.file);
  const isUse = cause.kind === "module-called" || (cause.kind === "missing-name" && cause.access === "attribute");
  if (!isUse || !parsed) return false;
  const before = site.source.raw.slice(Math.max(0, site.start - LONGEST_NAME), site.start);
  const first = /^\w+/.exec((/[\w.]*$/.exec(before)?.[0] ?? "") + site.source.slice(site))?.[0];
  const imported = listImports(parsed).flatMap(({ statement }) =>
    statement.names.map((one) => one.asname ?? topName(one.name)),
  );
  return first !== undefined && !imported.includes(first) && !imported.includes("*");
}

/** A star import drags along the submodules of its source, and nobody asked for those. */
export function replacesStrayModule(
  { world }: Examination,
  { parent, name, previous }: EventOf<"submodule-rebinds">,
): boolean {
  const parsed = previous && parent.file ? world.sources.parse(parent.file) : undefined;
  return parsed !== undefined && globalBindingsOf(parsed, name).length === 0;
}

/** A program that holds only imports and functions has no state for a second copy of it to miss. */
export function isHarmlessRerun({ world }: Examination, { main, loaded }: Run): boolean {
  const parsed = main?.file ? world.sources.parse(main.file) : undefined;
  if (!parsed || !loaded.some((module) => module !== main && module.file === main?.file)) return false;
  const isStateless = (statement: Statement): boolean =>
    isInert(statement) ||
    (statement.kind === "FunctionDef" && statement.decorators.length === 0) ||
    (statement.kind === "If" && MAIN_GUARD.test(parsed.source.slice(statement.test)));
  return parsed.body.every(isStateless) && !/\bglobal\b/.test(parsed.source.raw);
}

function isInert(statement: Statement): boolean {
  return isImport(statement) || (statement.kind === "Expr" && statement.value.kind === "Str");
}
