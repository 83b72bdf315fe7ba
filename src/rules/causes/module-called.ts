import { lastName } from "../../finders/dotted-names.js";
import type { Failure } from "../../simulator/run.js";
import { dottedNameFrom } from "../evidence/attributes.js";
import { globalBindingsOf, isImport, moduleStatements, opensScope } from "../evidence/bindings.js";
import { providerOf, showProvider } from "../evidence/providers.js";
import { type Finding, quoteLine } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { isNamedAfter } from "../spelling.js";
import { listed, OR } from "../wording.js";

export function explainModuleCalled({ cause, site, message }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "module-called" || !site) return undefined;
  const { module } = cause;
  const called = dottedNameFrom(site.source, site.start) || lastName(module.name);
  const isCall = message.includes("callable");
  const use = (name: string): string => `\`${called}.${name}${isCall ? "(…)" : ""}\``;
  const parsed = inquiry.parse(site.file);
  const imported =
    parsed && globalBindingsOf(parsed, called).findLast(({ statement }) => isImport(statement))?.statement;
  const origin = imported && { ...site, start: imported.start };
  const meant =
    module.names().find((name) => name === lastName(module.name)) ??
    module.names().find((name) => isNamedAfter(name, module.name));
  const callables = moduleStatements(inquiry.parse(module.file)?.body ?? [])
    .filter(opensScope)
    .filter(({ name }) => !name.startsWith("_"))
    .map(({ name }) => use(name));
  return {
    rule: "module-called",
    message: `\`${called}\` is a module, which cannot be ${isCall ? "called" : "a base class"}`,
    subject: `${inquiry.key(site.file)}:${module.name}`,
    label: `this is ${showProvider(inquiry, providerOf(module))}`,
    notes: origin
      ? [`\`${quoteLine(origin)}\` at ${inquiry.where(origin)} binds the module, not something inside it`]
      : [],
    help: meant
      ? `write ${use(meant)}${OR}import that itself: \`from ${module.name} import ${meant}\``
      : `use something that it holds${callables.length > 0 ? `; it has ${listed(callables, 4)}` : ""}`,
  };
}
