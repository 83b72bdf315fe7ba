/** What the launches got away with. */
import { normalizeDistribution } from "../../project/distributions.js";
import type { Failure, Run, TraceEvent } from "../../simulator/run.js";
import type { Statement } from "../../syntax/ast.js";
import { listImports } from "../../syntax/imports.js";
import type { Diagnostic } from "../diagnostic.js";
import { contains, isImport, MAIN_GUARD } from "../evidence/bindings.js";
import { topName } from "../evidence/names.js";
import type { Examination } from "./examination.js";
import { isExcused } from "./excuses.js";
import { missingTopName } from "./failures.js";
import type { Trial } from "./trials.js";

export function reportWarnings(examination: Examination, { subject, launch, run }: Trial): void {
  const events = run.events.filter((event) => matters(examination, event));
  if (events.length === 0 && run.outcome.status !== "unknown") return;
  const outcome = run.outcome.status === "unknown" ? run.outcome : ({ status: "ok" } as const);
  for (const diagnostic of examination.diagnose({ ...run, events, outcome }, subject)) {
    if (diagnostic.rule === "duplicate-module" && isHarmlessRerun(examination, run)) continue;
    const admitted = isUsersBusiness(examination, diagnostic) && examination.silencer.admit(diagnostic);
    if (admitted) examination.findings.add(admitted, launch);
  }
}

export function isUsersBusiness({ project, world }: Examination, { file }: Pick<Diagnostic, "file">): boolean {
  if (!project.includes(file)) return false;
  return ["code", "tests"].includes(project.roleOf(world.fs.paths.dirname(file))) || project.isAskedFor(file);
}

function matters(examination: Examination, event: TraceEvent): boolean {
  switch (event.kind) {
    case "possible-failure":
      if (event.where === "typing" && mayBeInStubs(examination, event.failure)) return false;
      return !isExcused(examination, event.failure) && !isArrangedByTest(examination, event.failure);
    case "lookup": {
      const { answer, site } = event.lookup;
      if (answer.by === "nobody") return false;
      if (answer.module.owner !== "project") return site?.module.owner === "project";
      return !examination.project.declaresPackage(event.lookup.name);
    }
    default:
      return true;
  }
}

/** Stub packages add private names to a library, and are seldom installed where the code runs. */
function mayBeInStubs({ dependencies }: Examination, { cause }: Failure): boolean {
  if (cause.kind !== "missing-name" || cause.module.owner !== "library") return false;
  const library = normalizeDistribution(topName(cause.module.name));
  return (
    cause.name.startsWith("_") ||
    [`${library}-stubs`, `types-${library}`].some((one) => dependencies.declared().has(one))
  );
}

/** A test's fixtures, its `setUp` or its earlier lines may write the module, or put its folder on sys.path. */
function isArrangedByTest({ project, world }: Examination, failure: Failure): boolean {
  const { site } = failure;
  if (!site || missingTopName(failure) === undefined) return false;
  const { paths } = world.fs;
  const isTest =
    project.roleOf(paths.dirname(site.file)) === "tests" || /^(test|conftest)/.test(paths.basename(site.file));
  const parsed = isTest ? world.sources.parse(site.file) : undefined;
  const owner = parsed && listImports(parsed).find(({ statement }) => contains(statement, site))?.functions[0];
  if (!owner) return false;
  const hasRunCode = owner.body.statements().some((statement) => statement.start < site.start && !isInert(statement));
  return hasRunCode || owner.parameters.length > 0 || owner.decorators.length > 0;
}

/** A program that holds only imports and functions has no state for a second copy of it to miss. */
function isHarmlessRerun({ world }: Examination, { main, loaded }: Run): boolean {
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
