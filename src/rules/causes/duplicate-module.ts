import { lastName, parentName, partsBelow, topName } from "../../finders/dotted-names.js";
import type { Failure, ImportSite, ModuleRecord } from "../../simulator/run.js";
import { launchCommand, sameLaunch } from "../evidence/commands.js";
import { packageOf } from "../evidence/imports.js";
import { isPackageFolder } from "../evidence/naming.js";
import { adviseRewrite, keepsBinding, redirectImport } from "../evidence/rewrites.js";
import { statementAt } from "../evidence/statements.js";
import { type Advice, type Finding, quoteLine, withNotes } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { OR } from "../wording.js";

const CONSEQUENCE =
  "its code runs twice, and the two copies share nothing: not their classes, exceptions or global variables";

export function warnOfDuplicates(inquiry: Inquiry): Finding[] {
  const { fs } = inquiry.world;
  const firstByFile = new Map<string, ModuleRecord>();
  const findings: Finding[] = [];
  for (const module of inquiry.run.loaded) {
    if (module.file === null || module.owner === "stdlib" || module.kind === "synthetic" || !module.isCertain) continue;
    const file = module.owner === "project" ? fs.realPath(module.file) : module.file;
    const first = firstByFile.get(file);
    if (!first) firstByFile.set(file, module);
    if (
      !first ||
      first.name === module.name ||
      module.state === "failed" ||
      (first.state === "failed" && first !== inquiry.run.main)
    )
      continue;
    const isScript = [first, module].some(({ name }) => name === "__main__");
    const imported = module.name === "__main__" ? first : module;
    // Loading a file under a name of one's choosing is done on purpose, and an empty __init__.py has nothing to share.
    if (!statementAt(imported.importedAt) || (module.searchPath && inquiry.parse(module.file)?.body.length === 0))
      continue;
    if (
      module.owner === "library" &&
      ![first, module].some(({ importedAt }) => importedAt && inquiry.isOwn(importedAt))
    )
      continue;
    findings.push(
      isScript ? scriptImported(inquiry, imported, module.file) : twoNames(inquiry, first, module, module.file),
    );
  }
  return findings;
}

/** The name was set on one copy of the module, and is looked for on the other. */
export function explainOtherCopy({ cause }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "missing-name" || cause.cycle) return undefined;
  const { module, name } = cause;
  const { file } = module;
  const twin = inquiry.run.loaded.find(
    (other) => other.file === file && other.name !== module.name && other.names().includes(name),
  );
  // What the script binds under its `__main__` guard is missing on any import, which name-not-found says.
  if (file === null || !twin || twin === inquiry.run.main) return undefined;
  return withNotes(
    twoNames(inquiry, twin, module, file),
    `\`${twin.name}\` has \`${name}\`, and \`${module.name}\` does not`,
  );
}

function scriptImported(inquiry: Inquiry, imported: ModuleRecord, file: string): Finding {
  const site = imported.importedAt as ImportSite;
  const isByOwnPackage = site.module.searchPath !== null && site.module.name === packageOf(imported);
  const move =
    site.file === file
      ? `remove \`${quoteLine(site)}\`: the file has its own names without that`
      : `move what ${inquiry.show(site.file)} needs out of ${inquiry.show(file)}, into a module that both import`;
  const asPackage = launchCommand(inquiry, sameLaunch(inquiry, { words: ["-m", site.module.name] }));
  const addMain = `start it from ${inquiry.show(inquiry.paths.join(inquiry.paths.dirname(file), "__main__.py"))}, as ${asPackage}`;
  return {
    rule: "duplicate-module",
    message: `${inquiry.show(file)} is loaded twice: as \`__main__\` and as \`${imported.name}\``,
    subject: inquiry.key(file),
    culprit: file,
    place: site,
    label: "loads the running program as a second module",
    notes: [CONSEQUENCE],
    help: isByOwnPackage ? `remove \`${quoteLine(site)}\` from ${inquiry.show(site.file)}${OR}${addMain}` : move,
  };
}

function twoNames(inquiry: Inquiry, first: ModuleRecord, second: ModuleRecord, file: string): Finding {
  const [short, long] = first.name.length < second.name.length ? [first, second] : [second, first];
  // The longer name is the right one if its extra parts are packages, and wrong if they are folders such as src/.
  const isPrefixed = long.name.endsWith(`.${short.name}`);
  const entry = inquiry.moduleNamed(topName(short.name))?.spec?.entry ?? "";
  const [right, wrong] = !isPrefixed
    ? [first, second]
    : isPackageFolder(inquiry, entry)
      ? [long, short]
      : [short, long];
  const other = right.importedAt ? [`${inquiry.where(right.importedAt)} imports it as \`${right.name}\``] : [];
  return {
    rule: "duplicate-module",
    message: `${inquiry.show(file)} is loaded twice: as \`${first.name}\` and as \`${second.name}\``,
    // Every module of a doubly named package has this one cause.
    subject: isPrefixed ? inquiry.key(entry) : differingParts(first.name, second.name),
    culprit: file,
    place: wrong.importedAt ?? { file },
    label: `imports it as \`${wrong.name}\``,
    notes: [...other, CONSEQUENCE],
    ...useOneName(inquiry, wrong, right),
  };
}

/** `old.api.views` and `shop.api.views` give `old,shop`. */
function differingParts(one: string, other: string): string {
  const isSameEnd = lastName(one) === lastName(other) && one.includes(".") && other.includes(".");
  return isSameEnd ? differingParts(parentName(one), parentName(other)) : [one, other].sort().join();
}

function useOneName(inquiry: Inquiry, wrong: ModuleRecord, right: ModuleRecord): Advice {
  const site = wrong.importedAt;
  const statement = statementAt(site);
  const isFromParent = statement?.kind === "ImportFrom" && partsBelow(wrong.name, statement.module).length === 1;
  const [from, to] = isFromParent ? [parentName(wrong.name), parentName(right.name)] : [wrong.name, right.name];
  const rewrite = to && keepsBinding(site) ? redirectImport(site, from, to) : undefined;
  return adviseRewrite(inquiry, "absolute-import", rewrite, `import it as \`${right.name}\` everywhere`);
}
