import { lastName } from "../../finders/dotted-names.js";
import type { Failure, ModuleRecord } from "../../simulator/run.js";
import { namesBoundBy } from "../../syntax/bindings.js";
import { globalBindingsOf } from "../evidence/bindings.js";
import { offers, providerOf, showProvider } from "../evidence/providers.js";
import { adviseRename } from "../evidence/renames.js";
import { either, type Finding, quoteLine, type SourcePlace } from "../finding.js";
import type { EventOf, Inquiry } from "../inquiry.js";

type Rebind = EventOf<"submodule-rebinds">;

/** The code meant what the name held before, and got the submodule. */
export function explainRebind({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  if (!site || (cause.kind !== "module-called" && (cause.kind !== "missing-name" || cause.access !== "attribute")))
    return undefined;
  const rebind = inquiry.events("submodule-rebinds").find(({ submodule }) => submodule === cause.module);
  if (!rebind || isBoundAgain(rebind)) return undefined;
  if (cause.kind === "missing-name") {
    // Where the name held no module, all that can be told is that the submodule would not do.
    const { previous, submodule } = rebind;
    const lacksIt = (module: ModuleRecord): boolean => offers(inquiry, providerOf(module), cause.name) === "no";
    if (previous ? lacksIt(previous) : !lacksIt(submodule)) return undefined;
  }
  return {
    ...describe(inquiry, rebind),
    label: `\`${rebind.name}\` is the module \`${rebind.submodule.name}\` by now`,
  };
}

/** The other way round: the code meant the submodule, and got what the package has bound to its name. */
export function explainHiddenSubmodule({ cause }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "submodule-hidden") return undefined;
  const { parent, submodule } = cause;
  const name = lastName(submodule.name);
  const binding = bindingPlaces(inquiry, parent, name).at(-1);
  return {
    rule: "submodule-rebinds-name",
    message: `\`${submodule.name}\` is not the submodule: \`${parent.name}\` has bound \`${name}\` to something else`,
    subject: `${inquiry.key(parent.file ?? parent.name)}:${name}`,
    label: `looked up on that, not on ${showProvider(inquiry, providerOf(submodule))}`,
    notes: binding ? [`${inquiry.where(binding)} binds it: \`${quoteLine(binding)}\``] : [],
    help: `write \`from ${submodule.name} import …\`, which goes to the submodule itself`,
  };
}

export function warnOfRebinds(inquiry: Inquiry): Finding[] {
  return inquiry
    .events("submodule-rebinds")
    .filter((rebind) => rebind.parent.owner === "project" && !isBoundAgain(rebind))
    .map((rebind) => ({
      ...describe(inquiry, rebind),
      place: rebind.site ?? { file: rebind.parent.file ?? "" },
      label: `overwrites \`${rebind.name}\``,
    }));
}

/** In `from .x import x`, the package gives the name its final value at once. */
function isBoundAgain({ parent, name, site }: Rebind): boolean {
  return site?.module === parent && site.statement !== null && namesBoundBy(site.statement).includes(name);
}

function describe(inquiry: Inquiry, { parent, name, submodule, previous, site }: Rebind): Finding {
  const [first] = bindingPlaces(inquiry, parent, name);
  const rename = adviseRename(inquiry, providerOf(submodule));
  const alias = previous &&
    first && {
      help: `give it another name at ${inquiry.where(first)}: \`import ${previous.name} as ${previous.name.replaceAll(".", "_")}_module\``,
    };
  return {
    ...(alias ? either(alias, rename) : rename),
    rule: "submodule-rebinds-name",
    message: `loading \`${submodule.name}\` overwrites the name \`${name}\` in \`${parent.name}\``,
    subject: `${inquiry.key(parent.file ?? parent.name)}:${name}`,
    notes: [
      ...(first ? [`${inquiry.where(first)} binds it first: \`${quoteLine(first)}\``] : []),
      `${site ? inquiry.where(site) : "the launch"} then loads ${showProvider(inquiry, providerOf(submodule))}, and Python sets every submodule on its package`,
    ],
  };
}

function bindingPlaces(inquiry: Inquiry, { file }: ModuleRecord, name: string): SourcePlace[] {
  const parsed = inquiry.parse(file);
  if (file === null || !parsed) return [];
  return globalBindingsOf(parsed, name).map(({ statement: { start, end } }) => ({
    file,
    source: parsed.source,
    start,
    end,
  }));
}
