/** relative-import-no-parent and relative-import-beyond-top: the dots climb higher than the module's name reaches. */
import { joinName, topName } from "../../finders/dotted-names.js";
import { isWithin } from "../../host/paths.js";
import type { Failure, ModuleRecord, Site } from "../../simulator/run.js";
import type { ImportFrom } from "../../syntax/ast.js";
import { launchAsModule, launchCommand } from "../evidence/commands.js";
import { isInstalled } from "../evidence/libraries.js";
import { dottedName, importableName, isPackageFolder, rootAbove } from "../evidence/naming.js";
import { advisePytestPackage } from "../evidence/pytest.js";
import { adviseRewrite, aliasText, type Rewrite, rewriteSpan } from "../evidence/rewrites.js";
import { statementAt } from "../evidence/statements.js";
import { type Advice, either, type Finding } from "../finding.js";
import { type Inquiry } from "../inquiry.js";
import { counted } from "../wording.js";

export function explainRelativeImport({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  if (!site || (cause.kind !== "relative-no-parent" && cause.kind !== "relative-beyond-top")) return undefined;
  const statement = statementAt(site);
  const advice =
    statement?.kind === "ImportFrom"
      ? advise(inquiry, site, statement)
      : { help: "give the module's full name, with no dot in front" };
  const notes = ["dots count from the module's name, not from its folder", ...(advice.notes ?? [])];
  const common = { ...advice, subject: inquiry.key(site.file), notes };
  if (cause.kind === "relative-no-parent") {
    return {
      ...common,
      rule: "relative-import-no-parent",
      message: `${howLoaded(inquiry, site)}, so it is in no package`,
      label: "relative to nothing",
    };
  }
  const depth = counted(cause.packageName.split(".").length, "dot");
  return {
    ...common,
    rule: "relative-import-beyond-top",
    message: `this import climbs above \`${topName(cause.packageName)}\`, the top-level package`,
    label: `in the package \`${cause.packageName}\`, at most ${depth} can be used`,
  };
}

function howLoaded(inquiry: Inquiry, { file, module }: Site): string {
  if (file === "<string>") return "the code after -c has no file";
  const shown = inquiry.show(file);
  if (module === inquiry.run.main && inquiry.run.launch.target.kind === "script") return `${shown} is run by its path`;
  return `${shown} is loaded under the bare name \`${module.spec?.name ?? module.name}\``;
}

function advise(inquiry: Inquiry, site: Site, statement: ImportFrom): Advice {
  const { paths, run, world } = inquiry;
  const folder = site.file === "<string>" ? run.launch.cwd : paths.dirname(site.file);
  const base = paths.resolve(folder, ...Array<string>(statement.level - 1).fill(".."));
  const root = rootFor(inquiry, base);
  const absolute = absoluteImport(inquiry, site, statement, base);
  const rewrite = absolute && adviseRewrite(inquiry, "absolute-import", absolute, "");
  const relaunch = adviseLaunch(inquiry, site, root) ?? advisePytestPackage(inquiry, site, base);
  const isAboveProject = !isWithin(paths, world.projectRoot, root);
  const change = rewrite ?? (isAboveProject ? rewriteAndRelaunch(inquiry, site, statement, base) : undefined);
  if (change && relaunch) return isAboveProject ? either(change, relaunch) : either(relaunch, change);
  return relaunch ?? change ?? adviseWithoutPackage(inquiry, site, statement, base, root);
}

/** `from ..shop import core` in tests/: the dots stand for the top of the project, which is no package. */
function rewriteAndRelaunch(inquiry: Inquiry, site: Site, statement: ImportFrom, base: string): Advice | undefined {
  const launch = launchAsModule(inquiry, base);
  return (
    launch && {
      help: `write \`${withoutDots(site, statement, "").shown}\`, and run it as a module: ${launchCommand(inquiry, launch)}`,
    }
  );
}

/** `prefix` is the full name of the folder that the dots stand for, and is empty for a folder on sys.path. */
function withoutDots(site: Site, statement: ImportFrom, prefix: string): Rewrite {
  const target = joinName(prefix, statement.module);
  return target
    ? rewriteSpan(site, statement.moduleSpan, target)
    : rewriteSpan(site, statement, `import ${statement.names.map(aliasText).join(", ")}`);
}

/** The folder to start from, so that `base` is a package. Without `__init__.py` files to go by, the user's own. */
function rootFor(inquiry: Inquiry, base: string): string {
  const { paths } = inquiry;
  const { cwd } = inquiry.run.launch;
  const nearest = rootAbove(inquiry, paths.dirname(base));
  const isUnmarked = !isPackageFolder(inquiry, base) && !paths.relative(cwd, nearest).split(paths.sep).includes("src");
  return isUnmarked && dottedName(inquiry, base, cwd) ? cwd : nearest;
}

/** The same import by a name that this launch can find. `base` is the folder that the dots stand for. */
function absoluteImport(inquiry: Inquiry, site: Site, statement: ImportFrom, base: string): Rewrite | undefined {
  const { finder } = inquiry.world;
  const first = topName(statement.module) || statement.names[0]?.name || "";
  if (!finder.findSpec(first, [base]) || isInstalled(inquiry, site.module)) return undefined;
  const spec = finder.findSpec(first, inquiry.sysPath);
  const isOnPath = spec?.entry === base && !inquiry.moduleNamed(first)?.loadedAtStartup;
  const prefix = isOnPath ? "" : importableName(inquiry, base);
  return prefix === undefined ? undefined : withoutDots(site, statement, prefix);
}

function adviseLaunch(inquiry: Inquiry, { module, file }: Site, root: string): Advice | undefined {
  const launch = launchAsModule(inquiry, root);
  const command = launch && `run it as a module: ${launchCommand(inquiry, launch)}`;
  const entry = absoluteEntry(module);
  if (!entry) return command ? { help: command, remedies: [launch] } : undefined;
  // The launch alone won't do: the import that led here gives the file too short a name.
  const fullName = dottedName(inquiry, file, root);
  const rename = fullName && `import it as \`${fullName}\` at ${inquiry.where(entry)}`;
  if (rename && inquiry.sysPath.includes(root)) return { help: rename };
  return rename && command ? { help: `${rename}, and ${command}` } : undefined;
}

/** The last import, on the way to this module, that named it from the top. */
function absoluteEntry({ importedAt }: ModuleRecord): Site | undefined {
  if (!importedAt) return undefined;
  return importedAt.statement?.kind === "ImportFrom" && importedAt.statement.level > 0
    ? absoluteEntry(importedAt.module)
    : importedAt;
}

function adviseWithoutPackage(inquiry: Inquiry, site: Site, statement: ImportFrom, base: string, root: string): Advice {
  const fullName = dottedName(inquiry, site.file, root);
  if (fullName) return { help: `import it as \`${fullName}\`, with ${inquiry.show(root)} on sys.path` };
  return { help: `write \`${withoutDots(site, statement, "").shown}\`, with ${inquiry.show(base)} on sys.path` };
}
