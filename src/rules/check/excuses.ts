/** Failures that are real, and yet no fault of the project's imports. */
import { absoluteImportsOf } from "../../project/imported-names.js";
import { isRunnable } from "../../project/launches/source-files.js";
import type { Project } from "../../project/project.js";
import type { Failure } from "../../simulator/run.js";
import { listImports } from "../../syntax/imports.js";
import { bindingsOf, contains, moduleStatements } from "../evidence/bindings.js";
import { CUSTOMARY_IMPORTS } from "../knowledge/stdlib-names.js";
import type { Examination } from "./examination.js";
import { chainOf, dependsOnLayout, failureOf, isCycle, missingTopName } from "./failures.js";
import { isImportedByPlatform, needsAnotherPlatform } from "./platforms.js";
import type { Trial } from "./trials.js";

const UNDEFINED_ON_PURPOSE = /#.*(noqa(?!:)|F821|name-defined|undefined-variable|reportUndefinedVariable)/;

export function isExcused(examination: Examination, failure: Failure): boolean {
  const { world } = examination;
  if (isInjectedName(failure) || comesWithAbsentOption(examination, failure)) return true;
  const chain = chainOf(failure);
  // Code that raises of its own accord, for want of settings or arguments, does what it was written to do.
  if (chain.every(({ cause }) => cause.kind === "raised")) return true;
  return chain.some((link) => needsAnotherPlatform(world, link) || isAbsentDependency(examination, link));
}

/** A library wants it, or a folder such as alembic/ or redis/ has been taken for it. */
function isAbsentDependency({ dependencies }: Examination, { cause }: Failure): boolean {
  if (cause.kind === "module-not-found") return dependencies.accountsFor(cause.requested);
  if (cause.kind !== "missing-name" || cause.module.kind !== "namespace") return false;
  return dependencies.accountsFor(`${cause.module.name}.${cause.name}`);
}

/** A name that whatever runs the file puts there, as `gettext.install` does `_`, or that the author vouches for. */
function isInjectedName({ cause, site }: Failure): boolean {
  if (cause.kind !== "unbound-name" || !site) return false;
  return cause.name === "_" || UNDEFINED_ON_PURPOSE.test(site.source.lineText(site.source.position(site.start).line));
}

/** `try: import a` with `else: import b` is how code says that `a` brings `b` along. */
function comesWithAbsentOption({ world, dependencies }: Examination, failure: Failure): boolean {
  const { site } = failure;
  const parsed = site && missingTopName(failure) !== undefined ? world.sources.parse(site.file) : undefined;
  if (!site || !parsed) return false;
  return moduleStatements(parsed.body).some(
    (statement) =>
      statement.kind === "Try" &&
      statement.orelse.some((inner) => contains(inner, site)) &&
      statement.body.flatMap(absoluteImportsOf).some(dependencies.accountsFor),
  );
}

/** Whether it is the launch that was a bad guess. `loaded` holds the files that some launch ran to their end. */
export function isMisjudged({ project }: Examination, { subject, run }: Trial, loaded: ReadonlySet<string>): boolean {
  const failure = failureOf(run);
  if (!failure || !["module", "script", "helper"].includes(subject.kind) || isCycle(failure)) return false;
  if ((dependsOnLayout(failure) || wantsBuiltin(failure, subject.file)) && loaded.has(subject.file)) return true;
  return isImportedByPlatform(project, subject.file) || (subject.kind !== "module" && isRunByTool(project, failure));
}

/** The importer may add to `builtins`. With a star import, a missing name is more likely the work of a cycle. */
function wantsBuiltin({ cause, site }: Failure, file: string): boolean {
  return cause.kind === "unbound-name" && site?.file === file && !/import\s*\*/.test(site.source.raw);
}

/** Sphinx, SCons, Jupyter and many more run a loose file with names of their own, which no import would supply. */
function isRunByTool({ world }: Project, { cause, site }: Failure): boolean {
  const parsed = site && world.sources.parse(site.file);
  if (cause.kind !== "unbound-name" || !parsed || site.module.name !== "__main__" || isRunnable(parsed)) return false;
  const { builtinModules, stdlibPath, siteFolders } = world.interpreter;
  const folders = [world.fs.paths.dirname(site.file), ...stdlibPath, ...siteFolders.map(({ path }) => path)];
  const isModule = builtinModules.has(cause.name) || world.finder.findSpec(cause.name, folders)?.file;
  const mayBeImported = listImports(parsed).some(({ statement }) =>
    parsed.source
      .slice(statement)
      .split(/[^\w*]+/)
      .some((word) => word === cause.name || word === "*"),
  );
  return (
    !isModule && !mayBeImported && !CUSTOMARY_IMPORTS.has(cause.name) && bindingsOf(parsed, cause.name).length === 0
  );
}

export function loadedFiles(trials: readonly Trial[]): Set<string> {
  const files = new Set<string>();
  for (const { run, subject } of trials) {
    // A script that fails may stay in sys.modules, even twice, and that does not speak for it.
    const failed = failureOf(run) && subject.file;
    for (const module of run.loaded) {
      if (module.file !== null && module.state === "loaded" && module.file !== failed) files.add(module.file);
    }
  }
  return files;
}
