/** The smallest change that opens a cycle, judged by how each file uses what it imports. */
import { joinName } from "../../finders/dotted-names.js";
import type { ImportSite, ModuleRecord } from "../../simulator/run.js";
import { namesBoundBy } from "../../syntax/bindings.js";
import { attributesAfter, variableAt } from "../evidence/attributes.js";
import { globalBindingsOf } from "../evidence/bindings.js";
import { isStarImport, modulesAskedFor, sourceOf } from "../evidence/imports.js";
import { describeLibrary, isInstalled, upgradeCommand } from "../evidence/libraries.js";
import { providerOf, submoduleOf } from "../evidence/providers.js";
import { globalReferences, type Reference } from "../evidence/references.js";
import { redirectName, rewriteRemedy } from "../evidence/rewrites.js";
import { isImportSite } from "../evidence/statements.js";
import { type Advice, firstAnswer, quoteLine } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { listed } from "../wording.js";
import type { Cycle } from "./circular-import.js";

const CURES: readonly ((inquiry: Inquiry, cycle: Cycle) => Advice | undefined)[] = [
  inLibrary,
  dropSelfImport,
  emptyTheScript,
  importFromDefiner,
  dropUnusedImport,
  bindSubmoduleDirectly,
  postponeAnnotation,
  deferAnImport,
  importAfterDefinition,
  leavePackageOut,
];

export function cureCycle(inquiry: Inquiry, cycle: Cycle): Advice {
  const advice = firstAnswer(CURES, inquiry, cycle);
  if (advice) return advice;
  const { module, name, use } = cycle;
  const from = inquiry.show(module.file ?? use.file);
  return {
    help: `both need each other while they load: move \`${name}\`, or else what ${from} takes from the cycle, into a new module that imports neither`,
  };
}

/** The running script, imported by its file's name on the way round. */
export function secondCopyOfScript(
  { run: { main } }: Inquiry,
  { module, use, steps }: Cycle,
): ModuleRecord | undefined {
  const members = [module, ...[...steps, use].map((site) => site.module)];
  return members.find((member) => member !== main && member.file !== null && member.file === main?.file);
}

/** Whether `step` asks for a module inside the package `next`, and runs its `__init__.py` only in passing. */
export function entersPackage({ statement, module }: ImportSite, next: ModuleRecord): boolean {
  if (!statement || !next.searchPath || next === module) return false;
  return modulesAskedFor(statement, module).some((name) => name.startsWith(`${next.name}.`));
}

function emptyTheScript(inquiry: Inquiry, cycle: Cycle): Advice | undefined {
  const script = secondCopyOfScript(inquiry, cycle);
  const site = script?.importedAt;
  if (!site || site.file === script.file) return undefined;
  const names = site.statement?.kind === "ImportFrom" ? site.statement.names.filter(({ name }) => name !== "*") : [];
  const what = listed(names.map(({ name }) => `\`${name}\``)) || `what ${inquiry.show(site.file)} needs`;
  return {
    help: `move ${what} out of ${inquiry.show(script.file ?? "")} into a new module, and import from that in both files`,
  };
}

function leavePackageOut(inquiry: Inquiry, { steps }: Cycle): Advice | undefined {
  const at = steps.findIndex((step, index) => index > 0 && entersPackage(steps[index - 1] as ImportSite, step.module));
  const step = steps[at];
  if (!step || !inquiry.isOwn(step)) return undefined;
  return {
    help: `move \`${quoteLine(step)}\`, and what uses it, out of ${inquiry.show(step.file)} into a module of its own: every import from that package runs it`,
  };
}

function inLibrary(inquiry: Inquiry, { module, steps, use }: Cycle): Advice | undefined {
  if (!isInstalled(inquiry, module) || [use, ...steps].some((site) => inquiry.isOwn(site))) return undefined;
  const library = describeLibrary(inquiry, module);
  return {
    help: `the cycle lies within ${library}: try \`import ${use.module.name}\` first, or look for a newer release: ${upgradeCommand(inquiry, module)}`,
  };
}

function dropSelfImport(inquiry: Inquiry, { module, name, use }: Cycle): Advice | undefined {
  if (use.file !== module.file || !isImportSite(use)) return undefined;
  return {
    help: `remove \`${quoteLine(use)}\`: ${inquiry.show(use.file)} imports itself, and has \`${name}\` without that`,
  };
}

/** A package's `__init__.py` imports names for others, and a module that lists them in `__all__` does too. */
function dropUnusedImport(inquiry: Inquiry, { use, name, steps }: Cycle): Advice | undefined {
  const asksForIt = ({ statement }: ImportSite): boolean =>
    statement?.names.some((alias) => alias.name === name) ?? false;
  if (steps.some((step) => step.file !== use.file && asksForIt(step))) return undefined;
  if (!isImportSite(use) || use.module.searchPath || use.source.raw.includes("__all__")) return undefined;
  const { statement, source } = use;
  const names = statement && usesOfImport(inquiry, use)?.length === 0 ? namesBoundBy(statement) : [];
  const rest = statement ? source.raw.slice(0, statement.start) + source.raw.slice(statement.end) : "";
  // A name in quotes may be an annotation.
  if (names.length === 0 || names.some((bound) => rest.includes(bound))) return undefined;
  return { help: `remove \`${quoteLine(use)}\`: nothing in ${inquiry.show(use.file)} uses it` };
}

/** The half-loaded module only passes the name on. */
function importFromDefiner(inquiry: Inquiry, { module, name, use, steps }: Cycle): Advice | undefined {
  const parsed = inquiry.parse(module.file);
  const statement = parsed && globalBindingsOf(parsed, name)[0]?.statement;
  if (statement?.kind !== "ImportFrom" || !inquiry.isOwn(use)) return undefined;
  const definer = sourceOf(statement, module);
  const original = statement.names.find((alias) => (alias.asname ?? alias.name) === name)?.name ?? name;
  const isWaiting = [use, ...steps].some((site) => site.module.name === definer);
  if (isWaiting || definer === module.name) return undefined;
  const rewrite = redirectName(use, name, definer, original);
  const where = `\`${module.name}\` only passes it on`;
  if (!rewrite)
    return {
      help: `${where}: write \`from ${definer} import ${original}\` in ${inquiry.show(use.file)}, and use that`,
    };
  return { help: `${where}: write \`${rewrite.shown}\``, remedies: [rewriteRemedy("other-module", rewrite)] };
}

/** `from pkg import a` falls back on sys.modules, which `pkg.a` does not. */
function bindSubmoduleDirectly(inquiry: Inquiry, { module, name, use, submodule }: Cycle): Advice | undefined {
  if (
    isImportSite(use) ||
    !submoduleOf(inquiry, providerOf(module), name) ||
    inquiry.world.interpreter.version[0] === 2
  )
    return undefined;
  const [next] = attributesAfter(use);
  if (submodule && next !== undefined && !submodule.names().includes(next)) return undefined;
  return {
    help: `write \`from ${module.name} import ${name}\` in ${inquiry.show(use.file)}, and say \`${name}\` for \`${joinName(module.name, name)}\``,
  };
}

function postponeAnnotation(inquiry: Inquiry, { use }: Cycle): Advice | undefined {
  const parsed = isImportSite(use) || !inquiry.isOwn(use) ? undefined : inquiry.parse(use.file);
  const atLoad = parsed ? globalReferences(parsed, variableAt(use)).filter(({ inFunction }) => !inFunction) : [];
  if (atLoad.length === 0 || !atLoad.every(({ annotation }) => annotation)) return undefined;
  return {
    help: `only an annotation needs it this early: put \`from __future__ import annotations\` at the top of ${inquiry.show(use.file)}`,
  };
}

function deferAnImport(inquiry: Inquiry, { steps }: Cycle): Advice | undefined {
  for (const step of steps.toReversed()) {
    const uses = usesOfImport(inquiry, step);
    // An import that the file itself never uses is there for its effect, or for other modules.
    if (!uses?.length || uses.some(({ inFunction, annotation }) => !inFunction && !annotation)) continue;
    const line = `\`${quoteLine(step)}\` (${inquiry.where(step)})`;
    const functions = [
      ...new Set(
        uses.flatMap(({ inFunction, annotation }) => (inFunction && !annotation ? `\`${inFunction.name}()\`` : [])),
      ),
    ];
    const postpone = "put `from __future__ import annotations` at the top of that file";
    if (functions.length === 0)
      return { help: `only annotations use ${line}: move it under \`if TYPE_CHECKING:\`, and ${postpone}` };
    const isAnnotated = uses.some(({ inFunction, annotation }) => !inFunction && annotation?.kind !== "Str");
    const users = `${listed(functions, 4)}, which ${functions.length > 1 ? "use" : "uses"} it`;
    const help = `move ${line} into ${users}${isAnnotated ? `, and ${postpone}` : ""}`;
    if (!steps.some((other) => other !== step && other.file === step.file)) return { help };
  }
  return undefined;
}

function importAfterDefinition(inquiry: Inquiry, { module, name, steps: [first] }: Cycle): Advice | undefined {
  const parsed = first && first.module === module ? inquiry.parse(module.file) : undefined;
  const binding = parsed && globalBindingsOf(parsed, name)[0];
  const definition = binding && (binding.within[0] ?? binding.statement);
  const uses = first && usesOfImport(inquiry, first);
  if (!first || !definition || !uses || definition.start <= first.start) return undefined;
  const isEarly = ({ inFunction, annotation, parts }: Reference): boolean =>
    !inFunction && annotation?.kind !== "Str" && parts.some(({ start }) => start < definition.end);
  if (uses.some(isEarly)) return undefined;
  const { line } = first.source.position(definition.start);
  return {
    help: `move \`${quoteLine(first)}\` (${inquiry.where(first)}) below the statement that binds \`${name}\` on line ${line}`,
  };
}

/** Undefined unless the step is a statement of the user's, outside any function, whose names can be told. */
function usesOfImport(inquiry: Inquiry, step: ImportSite): Reference[] | undefined {
  const { statement, file } = step;
  const parsed = statement && inquiry.isOwn(step) && !isStarImport(statement) ? inquiry.parse(file) : undefined;
  if (!statement || !parsed?.body.some(({ start }) => start === statement.start)) return undefined;
  return [...new Set(namesBoundBy(statement))].flatMap((name) => globalReferences(parsed, name));
}
