import { joinName, lastName, parentName } from "../../finders/dotted-names.js";
import type { Failure, ImportSite, ModuleRecord, Site } from "../../simulator/run.js";
import { type Binding, contains, globalBindingsOf, hasHiddenNames, isImport } from "../evidence/bindings.js";
import { importsIn, modulesAskedFor } from "../evidence/imports.js";
import { offers, providerOf } from "../evidence/providers.js";
import { fileSpan, isImportSite } from "../evidence/statements.js";
import { type Finding, quoteLine } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import type { Remedy } from "../remedy.js";
import { cureCycle, entersPackage, secondCopyOfScript } from "./circular-import-cures.js";

/** `use` needs `name` from `module`, which waits for `steps` to finish. */
export interface Cycle {
  readonly module: ModuleRecord;
  readonly name: string;
  readonly use: Site;
  readonly steps: readonly ImportSite[];
  /** Set where `name` is a submodule, and it is this that is still loading. */
  readonly submodule?: ModuleRecord | undefined;
}

const MOST_STEPS_SHOWN = 8;

export function explainCycle(failure: Failure, inquiry: Inquiry): Finding | undefined {
  const cycle =
    cycleBehindMissingName(failure, inquiry) ??
    cycleBehindStarImport(failure, inquiry) ??
    cycleBehindCall(failure, inquiry);
  if (!cycle) return undefined;
  const { module, name, use, steps, submodule } = cycle;
  const waiting = submodule ?? module;
  const files = new Set([waiting.file, use.file, ...steps.map(({ file }) => file)].flatMap((file) => file ?? []));
  const scriptAgain = secondCopyOfScript(inquiry, cycle);
  const cure = cureCycle(inquiry, cycle);
  return {
    rule: "circular-import",
    message: submodule
      ? `\`${submodule.name}\` is used through its package while it is still loading`
      : `\`${name}\` is needed from \`${module.name}\` before \`${module.name}\` has bound it`,
    subject: [...files]
      .map((file) => inquiry.key(file))
      .sort()
      .join(","),
    culprit: scriptAgain?.file ?? undefined,
    label: `\`${waiting.name}\` is only half loaded here`,
    notes: [
      ...describeSteps(inquiry, cycle),
      ...(scriptAgain
        ? [
            `${inquiry.show(scriptAgain.file ?? "")} runs as \`__main__\`, so importing \`${scriptAgain.name}\` starts it a second time`,
          ]
        : []),
      ...describeWait(inquiry, cycle),
    ],
    help: cure.help,
    remedies: [...(cure.remedies ?? []), breakCycle(cycle)],
  };
}

function cycleBehindMissingName({ cause, site, frames }: Failure, inquiry: Inquiry): Cycle | undefined {
  if (cause.kind !== "missing-name" || !cause.cycle || !site) return undefined;
  const { module, name } = cause;
  const fullName = joinName(module.name, name);
  const submodule = [...frames, ...cause.cycle].find((frame) => frame.module.name === fullName)?.module;
  // CPython suspects a cycle whenever the module is half loaded, even if it would never have had the name.
  if (!submodule && !wouldBind(inquiry, module, name, site)) return undefined;
  const closes = isImportSite(site) && !cause.cycle.some(({ statement }) => statement === site.statement);
  return { module, name, use: site, steps: closes ? [...cause.cycle, site] : cause.cycle, submodule };
}

/** `from . import name` in an `__init__.py` is no binding that the same statement could be waiting for. */
function bindingsAwaited(inquiry: Inquiry, module: ModuleRecord, name: string, use: Site): Binding[] {
  const parsed = inquiry.parse(module.file);
  const isUse = ({ statement }: Binding): boolean =>
    use.file === module.file && isImport(statement) && contains(statement, use);
  return (parsed ? globalBindingsOf(parsed, name) : []).filter((binding) => !isUse(binding));
}

function wouldBind(inquiry: Inquiry, module: ModuleRecord, name: string, use: Site): boolean {
  const parsed = inquiry.parse(module.file);
  if (!parsed || bindingsAwaited(inquiry, module, name, use).length > 0) return true;
  // A package that asks itself for a name means a submodule, and would have got one that is there.
  if (use.module === module && module.searchPath && isImportSite(use)) return false;
  if (hasHiddenNames(parsed)) return true;
  // Importing a submodule binds it too.
  return importsIn(inquiry, module.file)
    .flatMap((statement) => modulesAskedFor(statement, module))
    .some((imported) => `${imported}.`.startsWith(`${module.name}.${name}.`));
}

/** A star import copies what is there so far, and what it missed shows only later. */
function cycleBehindStarImport({ cause, site }: Failure, inquiry: Inquiry): Cycle | undefined {
  if (!site || (cause.kind !== "unbound-name" && cause.kind !== "missing-name")) return undefined;
  const copier = cause.kind === "unbound-name" ? site.module : cause.module;
  const star = inquiry
    .events("star-from-half-loaded")
    .find(
      (event) =>
        event.site.module === copier &&
        event.module !== copier &&
        offers(inquiry, providerOf(event.module), cause.name) === "yes",
    );
  if (!star) return undefined;
  const steps = [...importsBetween(star.module, copier), star.site];
  return { module: star.module, name: cause.name, use: site, steps };
}

/** A package that is still loading hands out the submodule `water`, where it would later have the function. */
function cycleBehindCall({ cause, site, frames }: Failure, inquiry: Inquiry): Cycle | undefined {
  if (cause.kind !== "module-called" || !site) return undefined;
  const name = lastName(cause.module.name);
  const waiting = frames.find(
    (frame) => frame.module.name === parentName(cause.module.name) && frame.module !== site.module,
  );
  const isAwaited = ({ statement }: Binding): boolean => statement.kind !== "ImportFrom" || statement.module !== "";
  if (
    !waiting ||
    !bindingsAwaited(inquiry, waiting.module, name, site).some(
      (binding) => binding.statement.end > waiting.start && isAwaited(binding),
    )
  )
    return undefined;
  return { module: waiting.module, name, use: site, steps: importsBetween(waiting.module, site.module) };
}

/** The imports by which `outer` came to load `inner`, in order. */
function importsBetween(outer: ModuleRecord, inner: ModuleRecord): ImportSite[] {
  const steps: ImportSite[] = [];
  for (let step = inner.importedAt; step && steps[0]?.module !== outer; step = step.module.importedAt)
    steps.unshift(step);
  return steps;
}

function describeSteps(inquiry: Inquiry, { steps, use }: Cycle): string[] {
  const lines = steps.map((step, index) => {
    const next = (steps[index + 1] ?? use).module;
    const aside = entersPackage(step, next) ? `, which first runs ${inquiry.show(next.file ?? next.name)}` : "";
    return `${index === 0 ? "the cycle starts at" : "and goes on at"} ${inquiry.where(step)}: \`${quoteLine(step)}\`${aside}`;
  });
  const hidden = lines.length - MOST_STEPS_SHOWN;
  if (hidden > 1) lines.splice(MOST_STEPS_SHOWN / 2, hidden, `and goes on through ${hidden} more imports`);
  return lines;
}

function describeWait(inquiry: Inquiry, { module, name, submodule, use }: Cycle): string[] {
  if (submodule) return [`Python sets \`${submodule.name}\` on \`${module.name}\` only when it has finished loading`];
  const parsed = inquiry.parse(module.file);
  const [binding] = bindingsAwaited(inquiry, module, name, use);
  if (!parsed || !binding || module.file === null) return [];
  const place = { file: module.file, source: parsed.source, start: binding.statement.start };
  return [`${inquiry.where(place)} binds \`${name}\`, but that line has not finished running yet`];
}

function breakCycle({ module, name, use, steps }: Cycle): Remedy {
  return {
    kind: "break-cycle",
    module: module.name,
    moduleFile: module.file,
    name,
    use: fileSpan(use),
    steps: steps.map((step) => ({ ...fileSpan({ ...step, ...step.statement }), importer: step.module.name })),
  };
}
