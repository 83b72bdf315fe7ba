import { lastName } from "../../finders/dotted-names.js";
import type { Failure } from "../../simulator/run.js";
import { namesBoundBy } from "../../syntax/bindings.js";
import { globalBindingsOf } from "../evidence/bindings.js";
import { offers, providerOf, showProvider } from "../evidence/providers.js";
import { adviseRename } from "../evidence/renames.js";
import { either, type Finding, quoteLine } from "../finding.js";
import type { EventOf, Inquiry } from "../inquiry.js";

type Rebind = EventOf<"submodule-rebinds">;

/** The code meant what the name held before, and got the submodule. */
export function explainRebind({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  if (!site || (cause.kind !== "module-called" && (cause.kind !== "missing-name" || cause.access !== "attribute")))
    return undefined;
  const rebind = inquiry.events("submodule-rebinds").find(({ submodule }) => submodule === cause.module);
  if (!rebind || isBoundAgain(rebind)) return undefined;
  if (cause.kind === "missing-name") {
    const meant = rebind.previous ?? rebind.submodule;
    if ((offers(inquiry, providerOf(meant), cause.name) === "no") === (meant === rebind.previous)) return undefined;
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
  const parsed = inquiry.parse(parent.file);
  const statement = parsed && globalBindingsOf(parsed, name).at(-1)?.statement;
  const binding =
    statement && parent.file !== null
      ? { file: parent.file, source: parsed.source, start: statement.start }
      : undefined;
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
  const parsed = inquiry.parse(parent.file);
  const statement = parsed && globalBindingsOf(parsed, name)[0]?.statement;
  const first =
    statement && parent.file !== null
      ? { file: parent.file, source: parsed.source, start: statement.start }
      : undefined;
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
