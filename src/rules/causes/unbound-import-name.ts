import { joinName, lastName, lineage, parentName } from "../../finders/dotted-names.js";
import type { Failure, Site } from "../../simulator/run.js";
import type { Import, ImportFrom } from "../../syntax/ast.js";
import { bindingsOf, boundName, contains, guardOf, isImport, opensScope, TYPING_GUARD } from "../evidence/bindings.js";
import {
  importsIn,
  isStarImport,
  modulesAskedFor,
  packageOf,
  sourceOf,
  starImportsAt,
  whyStarSkips,
} from "../evidence/imports.js";
import { isInstalled, outdatedLibraryHelp } from "../evidence/libraries.js";
import { importableName } from "../evidence/naming.js";
import { filesDefining } from "../evidence/project-index.js";
import { providersOn } from "../evidence/providers.js";
import { globalReferences } from "../evidence/references.js";
import { adviseImport, adviseRewrite, rewriteSpan } from "../evidence/rewrites.js";
import { explainIneffectiveBinding } from "../evidence/unbound.js";
import { type Advice, type Finding, firstAnswer, quoteLine, withNotes } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { CUSTOMARY_IMPORTS, PYTHON2_BUILTINS } from "../knowledge/stdlib-names.js";
import { closestSpelling } from "../spelling.js";

type Adviser = (inquiry: Inquiry, site: Site, name: string) => Advice | undefined;

/** These show that an import is to blame. */
const IMPORT_HINTS: readonly Adviser[] = [
  boundLater,
  onlyForAnnotations,
  boundOutOfReach,
  namedInAnImport,
  leftOutOfStar,
  heldByImportedModule,
];
/** These only guess at what was meant. */
const GUESSES: readonly Adviser[] = [python2Builtin, customaryImport, importableModule, definedInProject, typo];

export function explainUnboundName({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "unbound-name" || !site) return undefined;
  const { name } = cause;
  const evidence = firstAnswer(IMPORT_HINTS, inquiry, site, name);
  const advice = evidence ??
    firstAnswer(GUESSES, inquiry, site, name) ?? { help: `define \`${name}\` above this line, or import it` };
  return {
    rule: "unbound-import-name",
    message: `\`${name}\` is used, but nothing has bound that name`,
    subject: `${inquiry.key(site.file)}:${name}`,
    label: "not defined here",
    mayBeIntended: evidence === undefined,
    ...(isInstalled(inquiry, site.module)
      ? { notes: advice.notes, help: outdatedLibraryHelp(inquiry, site.module) }
      : advice),
  };
}

function boundLater(inquiry: Inquiry, site: Site, name: string): Advice | undefined {
  const parsed = inquiry.parse(site.file);
  const later = (parsed ? bindingsOf(parsed, name) : []).find(({ statement, within, effect }) => {
    const scope = within.findLast(opensScope);
    return effect === "binds" && statement.end > site.start && (scope ? contains(scope, site) : within.length === 0);
  });
  if (!later) return undefined;
  const binding = { ...site, start: later.statement.start };
  const scope = later.within.findLast(opensScope);
  const isLocal = scope?.kind === "FunctionDef" && !later.isGlobal;
  const isRepeat = isLocal && isImport(later.statement) && site.module.names().includes(name);
  const what = isImport(later.statement) ? `\`${quoteLine(binding)}\`` : `the definition of \`${name}\``;
  return {
    notes: [
      `${inquiry.where(binding)} binds it, but only later${isLocal ? `, and that makes the name local to all of \`${scope.name}()\`` : ""}`,
    ],
    help: isRepeat
      ? `remove ${what} from \`${scope.name}()\`, or move it to the top of the file, which has \`${name}\` already`
      : `move ${what} above the line that first needs it`,
  };
}

function onlyForAnnotations(inquiry: Inquiry, site: Site, name: string): Advice | undefined {
  const parsed = inquiry.parse(site.file);
  if (!parsed || !bindingsOf(parsed, name).some((binding) => guardOf(parsed, binding, TYPING_GUARD))) return undefined;
  if (!globalReferences(parsed, name).every(({ annotation }) => annotation)) return undefined;
  return {
    notes: ["it is imported under `if TYPE_CHECKING:`, which never runs, and Python evaluates this annotation"],
    help: `put \`from __future__ import annotations\` at the top of ${inquiry.show(site.file)}`,
  };
}

function boundOutOfReach(inquiry: Inquiry, site: Site, name: string): Advice | undefined {
  const parsed = inquiry.parse(site.file);
  // Any function may have a local variable of that name.
  const isTelling =
    parsed && bindingsOf(parsed, name).some(({ statement, isGlobal }) => isGlobal || isImport(statement));
  return isTelling ? explainIneffectiveBinding(inquiry, site.file, name) : undefined;
}

/** The name stands in an import statement, which binds another. */
function namedInAnImport(inquiry: Inquiry, site: Site, name: string): Advice | undefined {
  for (const statement of importsIn(inquiry, site.file)) {
    const line = `\`${quoteLine({ ...site, start: statement.start })}\``;
    const renamed = statement.names.find((alias) => alias.name === name && alias.asname)?.asname;
    if (renamed) {
      return withNotes(
        adviseRewrite(inquiry, "bound-name", rewriteSpan(site, site, renamed), ""),
        `${line} binds only \`${renamed}\``,
      );
    }
    const module = modulesNamedBy(statement, site).find((each) => lastName(each) === name);
    if (module === undefined) continue;
    const bound = statement.names.map((alias) => `\`${boundName(alias)}\``).join(", ");
    const note = isStarImport(statement)
      ? `${line} binds the module's names, not the module itself`
      : `${line} binds only ${bound}`;
    return withNotes(adviseImport(inquiry, site, importLine(module)), note);
  }
  return undefined;
}

function modulesNamedBy(statement: Import | ImportFrom, { module }: Site): string[] {
  if (statement.kind === "Import") return statement.names.flatMap((alias) => lineage(alias.name));
  return statement.module ? lineage(sourceOf(statement, module)) : [];
}

function importLine(module: string): string {
  return module.includes(".") ? `from ${parentName(module)} import ${lastName(module)}` : `import ${module}`;
}

function leftOutOfStar(inquiry: Inquiry, site: Site, name: string): Advice | undefined {
  const star = starImportsAt(inquiry, site).find(({ module }) => module.names().includes(name));
  if (!star) return undefined;
  const from = site.source.slice(star.statement.moduleSpan);
  const note =
    star.statement.start > site.start ? "comes only later" : whyStarSkips(inquiry, site.module, star.statement, name);
  return withNotes(adviseImport(inquiry, site, `from ${from} import ${name}`), `\`from ${from} import *\` ${note}`);
}

function heldByImportedModule(inquiry: Inquiry, site: Site, name: string): Advice | undefined {
  const holder = importsIn(inquiry, site.file)
    .flatMap((statement) => modulesAskedFor(statement, site.module))
    .find((module) => inquiry.moduleNamed(module)?.names().includes(name));
  // A module holds whatever it has imported, but is not the place to get that from.
  if (holder === undefined || inquiry.moduleNamed(name) || CUSTOMARY_IMPORTS.has(name)) return undefined;
  return withNotes(
    adviseImport(inquiry, site, `from ${holder} import ${name}`),
    `\`${holder}\` has it, but importing a module does not bind the names inside it`,
  );
}

function python2Builtin({ world }: Inquiry, _site: Site, name: string): Advice | undefined {
  const heir = world.interpreter.version[0] === 2 ? undefined : PYTHON2_BUILTINS.get(name);
  return heir === undefined
    ? undefined
    : { notes: [`\`${name}\` was built into Python 2`], help: `use \`${heir}\` instead` };
}

function customaryImport(inquiry: Inquiry, site: Site, name: string): Advice | undefined {
  const statement = CUSTOMARY_IMPORTS.get(name);
  return statement === undefined ? undefined : adviseImport(inquiry, site, statement);
}

function importableModule(inquiry: Inquiry, site: Site, name: string): Advice | undefined {
  const note = `\`${name}\` is a module, and each file has to import the modules that it uses`;
  const home = inquiry.moduleNamed(packageOf(site.module));
  const isOther = ({ file }: { file: string | null }): boolean => file !== site.file;
  if (home?.searchPath && providersOn(inquiry, joinName(home.name, name), home.searchPath).some(isOther)) {
    return withNotes(adviseImport(inquiry, site, `from . import ${name}`), note);
  }
  const isModule =
    inquiry.world.interpreter.builtinModules.has(name) || providersOn(inquiry, name, inquiry.sysPath).some(isOther);
  return isModule ? withNotes(adviseImport(inquiry, site, `import ${name}`), note) : undefined;
}

function definedInProject(inquiry: Inquiry, site: Site, name: string): Advice | undefined {
  for (const file of filesDefining(inquiry, name)) {
    const module = file === site.file || file === inquiry.run.main?.file ? undefined : importableName(inquiry, file);
    if (module)
      return { notes: [`${inquiry.show(file)} defines that name`], help: `add \`from ${module} import ${name}\`` };
  }
  return undefined;
}

function typo(inquiry: Inquiry, site: Site, name: string): Advice | undefined {
  const spelling = closestSpelling(name, [...site.module.names(), ...(inquiry.moduleNamed("builtins")?.names() ?? [])]);
  return spelling === undefined ? undefined : adviseRewrite(inquiry, "typo", rewriteSpan(site, site, spelling), "");
}
