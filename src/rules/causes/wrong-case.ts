import { joinName, lastName, parentName, topName } from "../../finders/dotted-names.js";
import type { Failure } from "../../simulator/run.js";
import { nameSpan } from "../evidence/attributes.js";
import { adviseRespeltLaunch, launchAsModule, launchCommand, launchWithPath } from "../evidence/commands.js";
import { defines } from "../evidence/project-index.js";
import { builtinProvider, meets, type Provider, providersOn, showProvider, sideOf } from "../evidence/providers.js";
import { adviseRewrite, redirectName, respellImport, type Rewrite, rewriteSpan } from "../evidence/rewrites.js";
import { needAt, writtenName } from "../evidence/statements.js";
import type { Finding, Hint } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { RENAMED_IN_PYTHON3 } from "../knowledge/stdlib-modules.js";
import type { Miss } from "./module-not-found.js";

export function explainWrongCase(failure: Failure, inquiry: Inquiry): Finding | undefined {
  return notFoundForCase(failure, inquiry) ?? namesakeFound(failure, inquiry);
}

/** `from queue import Line` beside Queue.py gets the standard library's. */
function namesakeFound({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  const written = writtenName(site);
  if (!site || !written || !inquiry.isOwn(site) || !["module-not-found", "missing-name"].includes(cause.kind))
    return undefined;
  const name = topName(written);
  const found = inquiry.moduleNamed(name);
  const provider = found && found.owner !== "project" ? otherCase(inquiry, name, inquiry.sysPath) : undefined;
  if (
    !provider ||
    sideOf(inquiry, provider) !== "own" ||
    meets(inquiry, provider, needAt(site, written, name)) !== "yes"
  )
    return undefined;
  return describe(inquiry, name, provider, respellImport(site, name, provider.name));
}

/** A second mistake, for when the case is put right. */
export function otherCaseOffPath(inquiry: Inquiry, { name, parent, requested, site }: Miss): Hint | undefined {
  const { projectRoot } = inquiry.world;
  const provider = parent ? undefined : otherCase(inquiry, name, [projectRoot, inquiry.paths.join(projectRoot, "src")]);
  if (!provider || provider.file === site?.file || meets(inquiry, provider, needAt(site, requested, name)) === "no")
    return undefined;
  const {
    rule,
    message,
    notes = [],
    help,
  } = describe(inquiry, name, provider, respellImport(site, name, provider.name));
  const root = provider.entry ?? "";
  const launch = launchAsModule(inquiry, root) ?? launchWithPath(inquiry, root);
  return {
    rule,
    message,
    notes: [...notes, `${inquiry.showFolder(root)} is not on sys.path either`],
    help: `${help}, and run: ${launchCommand(inquiry, launch)}`,
  };
}

function notFoundForCase({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind === "module-not-found") {
    const { name, searchPath, parent } = cause.lookup;
    const provider = otherCase(inquiry, name, parent ? (parent.searchPath ?? []) : searchPath);
    // `Queue` is a name from Python 2, whatever it looks like.
    if (!provider || RENAMED_IN_PYTHON3.get(name) === provider.name || provider.file === site?.file) return undefined;
    return describe(inquiry, name, provider, respellImport(site, name, lastName(provider.name)));
  }
  if (cause.kind !== "missing-name" || cause.access === "all" || !site) return undefined;
  const name = joinName(cause.module.name, cause.name);
  const provider = otherCase(inquiry, name, cause.module.searchPath ?? []);
  // `from shop import Order` with a class Order in shop/order.py wants the class.
  if (!provider || (provider.file && defines(inquiry, provider.file, cause.name))) return undefined;
  const span = nameSpan(site, cause.name);
  const spelling = lastName(provider.name);
  return describe(
    inquiry,
    name,
    provider,
    redirectName(site, cause.name, null, spelling) ?? (span && rewriteSpan(site, span, spelling)),
  );
}

function otherCase(inquiry: Inquiry, name: string, searchPath: readonly string[]): Provider | undefined {
  const { finder, interpreter } = inquiry.world;
  const wanted = lastName(name);
  const differs = (other: string): boolean => other !== wanted && other.toLowerCase() === wanted.toLowerCase();
  const builtin = name === wanted ? [...interpreter.builtinModules].find(differs) : undefined;
  if (builtin) return builtinProvider(builtin);
  return finder
    .listModules(searchPath)
    .filter(differs)
    .flatMap((other) => providersOn(inquiry, joinName(parentName(name), other), searchPath))[0];
}

function describe(inquiry: Inquiry, name: string, provider: Provider, rewrite: Rewrite | undefined): Finding {
  return {
    rule: "wrong-case",
    message: `\`${name}\` is spelt \`${provider.name}\`, and letter case counts`,
    subject: name,
    label: `should be \`${lastName(provider.name)}\``,
    notes: [
      `the module is ${showProvider(inquiry, provider)}; Python insists on the exact case, on Windows and macOS too`,
    ],
    ...((rewrite ? undefined : adviseRespeltLaunch(inquiry, name, provider.name)) ??
      adviseRewrite(inquiry, "letter-case", rewrite, `spell it \`${provider.name}\``)),
  };
}
