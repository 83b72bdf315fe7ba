import { relativeName } from "../../finders/dotted-names.js";
import type { Failure, ModuleRecord } from "../../simulator/run.js";
import type { Expression, ParsedModule, Statement } from "../../syntax/ast.js";
import { ownExpressions, walkExpression } from "../../syntax/walk.js";
import { moduleStatements } from "../evidence/bindings.js";
import { homeAmong } from "../evidence/homes.js";
import { isInstalled, upgradeCommand } from "../evidence/libraries.js";
import { packageFilesDefining } from "../evidence/project-index.js";
import { explainIneffectiveBinding } from "../evidence/unbound.js";
import type { Advice, Finding, SourcePlace } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import type { RewriteReason } from "../remedy.js";
import { closestSpelling } from "../spelling.js";
import { OR } from "../wording.js";

export function explainBadAll({ cause, site, type }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "missing-name" || cause.access !== "all") return undefined;
  const { module, name } = cause;
  const file = module.file ?? module.name;
  const parsed = inquiry.parse(module.file);
  const placeOf = (node: Expression | undefined): SourcePlace | undefined =>
    node && parsed && { file, source: parsed.source, start: node.start, end: node.end };
  const statements = parsed ? statementsOnAll(parsed) : [];
  const nodes = statements.flatMap(expressionsIn);
  const common = { rule: "bad-all", subject: `${inquiry.key(file)}:${name}`, culprit: file } as const;
  const notes = site ? [`\`import *\` at ${inquiry.where(site)} fetches every name in \`${module.name}.__all__\``] : [];

  if (type === "TypeError") {
    const items = nodes.flatMap((node) => (node.kind === "List" || node.kind === "Tuple" ? node.elements : []));
    const place = placeOf(items.find(({ kind }) => kind !== "Str" && kind !== "Starred"));
    const help = place ? `put the name in quotes: \`"${place.source.slice(place)}"\`` : "list each name in quotes";
    return {
      ...common,
      message: `\`__all__\` of \`${module.name}\` holds something that is not a string`,
      place,
      label: "not a string",
      notes,
      help,
    };
  }
  const whole = statements.flatMap((statement) =>
    statement.kind === "Assign" && statement.value.kind === "Str" ? statement.value : [],
  )[0];
  const string = placeOf(whole);
  if (string) {
    const isBracketed = /^\s*\)/.test(string.source.raw.slice(string.end));
    const text = string.source.slice(string);
    const advice = isBracketed
      ? { ...replace(string, "comma-in-all", `${text},`), help: `add a comma, which makes it a tuple: \`(${text},)\`` }
      : replace(string, "comma-in-all", `[${text}]`);
    return {
      ...common,
      message: `\`__all__\` of \`${module.name}\` is a string, so each letter counts as a name`,
      place: string,
      label: "should be a list",
      notes,
      ...advice,
    };
  }
  const place = placeOf(nodes.find((node) => node.kind === "Str" && node.value === name));
  const advice = isInstalled(inquiry, module)
    ? {
        help: `import the names that you need one by one${OR}look for a newer release: ${upgradeCommand(inquiry, module)}`,
      }
    : (importFromSubmodule(inquiry, module, name) ??
      (place &&
        mendEntry(place, name, [...module.names(), ...inquiry.world.finder.listModules(module.searchPath ?? [])])) ??
      explainIneffectiveBinding(inquiry, module.file, name));
  return {
    ...common,
    message: `\`__all__\` lists \`${name}\`, which \`${module.name}\` does not have`,
    place,
    label: "no such name",
    help: `remove \`"${name}"\` from \`__all__\` in ${inquiry.show(file)}, or define it there`,
    ...advice,
    notes: [...notes, ...(advice?.notes ?? [])],
  };
}

function importFromSubmodule(inquiry: Inquiry, module: ModuleRecord, name: string): Advice | undefined {
  const files = (module.searchPath ?? []).flatMap((folder) => packageFilesDefining(inquiry, folder, name));
  const home = homeAmong(inquiry, name, files, [module.file]);
  if (!home) return undefined;
  return {
    notes: [`${inquiry.show(home.file)} defines it, but listing a name imports it only if it is a submodule`],
    help: `add \`from ${relativeName(home.module, module.name)} import ${name}\` to ${inquiry.show(module.file ?? "")}`,
  };
}

function statementsOnAll({ body, source }: ParsedModule): Statement[] {
  return moduleStatements(body).filter(({ start }) => source.raw.startsWith("__all__", start));
}

function expressionsIn(statement: Statement): Expression[] {
  const nodes: Expression[] = [];
  for (const root of ownExpressions(statement)) walkExpression(root, (node) => nodes.push(node));
  return nodes;
}

function mendEntry(entry: SourcePlace, name: string, names: readonly string[]): Advice | undefined {
  const literals = [...entry.source.raw.slice(entry.start, entry.end).matchAll(/#.*|(["'])[^"']*\1/g)].filter(
    ([, quote]) => quote,
  );
  if (literals.length > 1) {
    const ends = literals.slice(0, -1).map((literal) => entry.start + literal.index + literal[0].length);
    const replacements = ends.map((end) => ({ file: entry.file, start: end, end, text: "," }));
    return {
      notes: ["Python joins strings that have no comma between them"],
      help: `add the missing comma after ${literals[0]?.[0]}`,
      remedies: [{ kind: "rewrite", reason: "comma-in-all", replacements }],
    };
  }
  if (/^\w+(\s*,\s*\w+)+$/.test(name))
    return replace(
      entry,
      "comma-in-all",
      name
        .split(/\s*,\s*/)
        .map((each) => `"${each}"`)
        .join(", "),
    );
  const spelling = names.find((other) => name === `${other}.py`) ?? closestSpelling(name, names);
  return spelling === undefined ? undefined : replace(entry, "typo", `"${spelling}"`);
}

function replace({ file, start, end }: SourcePlace, reason: RewriteReason, text: string): Advice {
  return {
    help: `write \`${text}\``,
    remedies: [{ kind: "rewrite", reason, replacements: [{ file, start, end, text }] }],
  };
}
