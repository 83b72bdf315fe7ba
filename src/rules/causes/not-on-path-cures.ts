/** Bringing a module within reach: by another launch, by installing the project, or by another name. */
import { partsBelow, topName } from "../../finders/dotted-names.js";
import { isWithin } from "../../host/paths.js";
import { launchAsModule, launchCommand, launchWithPath, sameLaunch } from "../evidence/commands.js";
import { installableFolder, installProjectCommand, toolEnvironmentNotes } from "../evidence/installing.js";
import { dottedName, importableName, isPackageFolder, rootAbove } from "../evidence/naming.js";
import { homeOf, isBareFolder } from "../evidence/providers.js";
import { advisePytestPath } from "../evidence/pytest.js";
import { adviseRewrite, keepsBinding, redirectImport } from "../evidence/rewrites.js";
import { writtenName } from "../evidence/statements.js";
import { type Advice, either } from "../finding.js";
import { type Inquiry } from "../inquiry.js";
import type { Stray } from "./not-on-path.js";

export function reach(inquiry: Inquiry, stray: Stray): Advice {
  const { provider, root, site } = stray;
  const fullName = importableName(inquiry, homeOf(inquiry, provider) ?? "");
  const rewrite = fullName && keepsBinding(site) ? redirectImport(site, provider.name, fullName) : undefined;
  const byFullName = fullName && rewrite ? adviseRewrite(inquiry, "absolute-import", rewrite, "") : undefined;
  const relaunch = adviseLaunch(inquiry, stray);
  const shorter = withoutFirstPart(inquiry, stray);
  // Modules that are loaded by their short names already would be lost, or loaded twice, under another launch.
  if (shorter && inquiry.run.loaded.some(({ spec }) => spec?.entry === homeOf(inquiry, provider))) return shorter;
  if (shorter)
    return isWithin(inquiry.paths, inquiry.world.projectRoot, root)
      ? either(relaunch, shorter)
      : either(shorter, relaunch);
  if (!isPackageFolder(inquiry, root)) {
    return byFullName && inquiry.paths.basename(root) !== "src" ? either(relaunch, byFullName) : relaunch;
  }
  const notes = [
    `${inquiry.show(root)} is a package, so the module's full name is \`${fullName ?? fullNameInPackage(inquiry, stray)}\``,
  ];
  // A library that was copied into a package imports itself by its top-level name all over.
  const isVendored = site !== null && isWithin(inquiry.paths, homeOf(inquiry, provider) ?? "", site.file);
  if (!byFullName) return { ...relaunch, notes };
  return { ...(isVendored ? either(relaunch, byFullName) : byFullName), notes };
}

/** `from src.config import …` in a script whose own folder is src/. */
export function withoutFirstPart(inquiry: Inquiry, { provider, site }: Omit<Stray, "root">): Advice | undefined {
  const [next] = partsBelow(writtenName(site) ?? "", provider.name);
  const isLoose = isBareFolder(provider) && inquiry.sysPath.includes(homeOf(inquiry, provider) ?? "");
  const rewrite =
    next && isLoose && keepsBinding(site) ? redirectImport(site, `${provider.name}.${next}`, next) : undefined;
  return rewrite && adviseRewrite(inquiry, "absolute-import", rewrite, "");
}

function fullNameInPackage(inquiry: Inquiry, { provider, root }: Stray): string {
  return dottedName(inquiry, homeOf(inquiry, provider) ?? "", rootAbove(inquiry, root)) ?? provider.name;
}

function describeFirstEntry(inquiry: Inquiry, root: string): string[] {
  const { target, cwd } = inquiry.run.launch;
  const [first] = inquiry.run.sysPath;
  if (target.kind !== "script" || first?.origin.kind !== "script-folder") return [];
  const shown = inquiry.show(first.path);
  if (root === inquiry.paths.dirname(inquiry.paths.resolve(cwd, target.path))) {
    return [`${target.path} is a link, and it is the folder of its target (${shown}) that goes on sys.path`];
  }
  return first.path === cwd ? [] : [`a script's own folder (${shown}) goes on sys.path; the working folder does not`];
}

function adviseLaunch(inquiry: Inquiry, { root, provider }: Stray): Advice {
  const { target } = inquiry.run.launch;
  const namesIt = target.kind === "module" && topName(target.name) === provider.name;
  const asModule = namesIt ? sameLaunch(inquiry, { folder: root }) : launchAsModule(inquiry, root);
  const launch = asModule ?? launchWithPath(inquiry, root);
  const how = !asModule ? "put it on the path" : namesIt ? "run it from there" : "run it as a module";
  const command: Advice = {
    notes: describeFirstEntry(inquiry, root),
    help: `${how}: ${launchCommand(inquiry, launch)}`,
    remedies: [launch],
  };
  const setting = advisePytestPath(inquiry, root);
  const relaunch = setting ? either(setting, command) : command;
  const folder = installableFolder(inquiry, root);
  if (!folder) return relaunch;
  const install: Advice = {
    notes: toolEnvironmentNotes(inquiry),
    help: `install the project: ${installProjectCommand(inquiry, folder)}`,
    remedies: [{ kind: "install-project", folder, sourceRoot: root }],
  };
  return folder === root ? either(relaunch, install) : either(install, relaunch);
}
