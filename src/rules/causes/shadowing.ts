/** The rules for two providers of one name. Which of the five applies depends only on whose the two are. */
import { topName } from "../../finders/dotted-names.js";
import { remember } from "../../host/remember.js";
import type { Failure, Lookup, ModuleRecord, Site } from "../../simulator/run.js";
import type { RuleName } from "../catalogue.js";
import { moduleStatements } from "../evidence/bindings.js";
import { type Clash, clashBehind, clashesOf, hidingClash, isOffPath } from "../evidence/clashes.js";
import { isPackageFolder } from "../evidence/naming.js";
import { explainWin, winningReason } from "../evidence/precedence.js";
import {
  homeOf,
  isBareFolder,
  locationOf,
  meets,
  type Provider,
  providerOf,
  showProvider,
  type Side,
  sideOf,
} from "../evidence/providers.js";
import { needAt, writtenName } from "../evidence/statements.js";
import { type Finding, withNotes } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { misnamedLoser } from "./misnamed-init.js";
import { explainNamesakeFolder } from "./not-on-path.js";
import { cureClash } from "./shadowing-cures.js";

/** By the winner's side, then the loser's. */
const RULES: Readonly<Record<Side, Readonly<Record<Side, RuleName>>>> = {
  own: { own: "module-clash", installed: "shadows-package", stdlib: "shadows-stdlib" },
  installed: { own: "shadowed-by-package", installed: "shadows-package", stdlib: "shadows-stdlib" },
  stdlib: { own: "shadowed-by-stdlib", installed: "shadowed-by-stdlib", stdlib: "shadows-stdlib" },
};

/** The import found one provider, and another has what it wanted. */
export function explainClash(failure: Failure, inquiry: Inquiry): Finding | undefined {
  const clash = clashBehind(inquiry, failure);
  if (!clash) return undefined;
  if (isOffPath(clash) && clash.winner.kind === "namespace") return explainNamesakeFolder(inquiry, failure, clash);
  return misnamedLoser(inquiry, clash) ?? describeClash(inquiry, clash, failure.site, "failing");
}

/** The failure comes about because code imported a file of the user's while it meant the stdlib's or a library's. */
export function explainIntruder(failure: Failure, inquiry: Inquiry): Finding | undefined {
  const suspects = modulesAtFault(failure, inquiry);
  for (const module of [...suspects, ...modulesOnTheWay(failure)]) {
    const clash = hidingClash(inquiry, module);
    const isUsedByStdlib = failure.site?.module.owner === "stdlib" && suspects.includes(module);
    if (!clash || !(isUsedByStdlib || wasNotMeant(inquiry, clash, failure))) continue;
    const { importedAt } = clash.winner;
    const finding = describeClash(inquiry, clash, null, "failing");
    const labelled = suspects.includes(module) ? finding : { ...finding, label: "runs only by mistake" };
    // Where the failing file holds the import, the excerpt or the next note shows that.
    if (!importedAt || importedAt.file === failure.site?.file) return labelled;
    const gets = showProvider(inquiry, providerOf(clash.winner));
    return withNotes(labelled, `${inquiry.where(importedAt)} imports \`${clash.loser.name}\` and gets ${gets}`);
  }
  return undefined;
}

export function explainFatalStartup({ cause }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind !== "fatal-startup") return undefined;
  const { culprit } = cause;
  const searchPath = [culprit.spec?.entry ?? "", ...inquiry.world.interpreter.stdlibPath];
  const [clash] = clashesOf(inquiry, culprit, searchPath);
  return (
    clash &&
    withNotes(
      describeClash(inquiry, clash, null, "failing"),
      `Python needs its own \`${culprit.name}\` in order to start`,
    )
  );
}

/** Those that are running, innermost first. */
function modulesOnTheWay({ cause, frames }: Failure): ModuleRecord[] {
  const cycle = cause.kind === "missing-name" ? (cause.cycle ?? []) : [];
  return [...frames.toReversed(), ...cycle].map(({ module }) => module);
}

/** Those that the failing line wants something from. */
function modulesAtFault({ cause, site }: Failure, inquiry: Inquiry): ModuleRecord[] {
  const modules: ModuleRecord[] = [];
  if (cause.kind === "syntax" || cause.kind === "unloadable") {
    modules.push(...inquiry.run.loaded.filter(({ file }) => file === cause.file));
  }
  if (cause.kind === "module-called" || cause.kind === "missing-name") modules.push(cause.module);
  if (cause.kind === "module-not-found" && cause.lookup.parent) modules.push(cause.lookup.parent);
  if (site && cause.kind !== "module-not-found" && !inquiry.isOwn(site))
    modules.push(...modulesImportedBy(inquiry, site));
  return modules;
}

/** A star import from the wrong module, or a handled one, fails only later and somewhere else in the file. */
function modulesImportedBy(inquiry: Inquiry, { file }: Site): ModuleRecord[] {
  return moduleStatements(inquiry.world.sources.parse(file)?.body ?? [])
    .flatMap((statement) => (statement.kind === "ImportFrom" && statement.level === 0 ? [statement.module] : []))
    .flatMap((name) => inquiry.moduleNamed(topName(name)) ?? []);
}

function wasNotMeant(inquiry: Inquiry, { winner, loser }: Clash, { site }: Failure): boolean {
  const { importedAt } = winner;
  if (winner.file !== null && winner.file === inquiry.run.main?.file) return true;
  if (winner.kind === "bytecode") return true;
  if (importedAt && inquiry.isOwn(importedAt)) {
    const need = needAt(importedAt, writtenName(importedAt) ?? loser.name, loser.name);
    return meets(inquiry, loser, need) !== "no" && meets(inquiry, providerOf(winner), need) === "no";
  }
  // A library that imports a checkout of its dependency does mean that package, and the failure has its own cause.
  const isCheckout = winner.searchPath !== null && site !== null && topName(site.module.name) === winner.name;
  if (importedAt?.module.owner === "stdlib") return importedAt.statement !== null;
  return !isCheckout && importedAt !== null && importedAt.statement !== null;
}

/** Names that the stdlib or a careless wheel takes, and that nobody means to import from there. */
const THROWAWAY_NAMES = new Set([
  "antigravity",
  "conftest",
  "docs",
  "examples",
  "setup",
  "test",
  "tests",
  "this",
  "__main__",
]);

/** Clashes that this run got away with. */
export function warnOfClashes(inquiry: Inquiry): Finding[] {
  const findings: Finding[] = [];
  // A big project imports one name thousands of times.
  const known = new Map<readonly string[], Map<ModuleRecord, Clash[]>>();
  const reported = new Set<Clash>();
  for (const { lookup } of inquiry.events("lookup")) {
    if (lookup.answer.by === "nobody" || THROWAWAY_NAMES.has(lookup.name)) continue;
    const winner = lookup.answer.module;
    const isOwnImport = lookup.site?.module.owner === "project";
    if (!isOwnImport && winner.owner !== "project") continue;
    if (lookup.parent && (winner.owner !== "project" || lookup.answer.by !== "path")) continue;
    const onThisPath = remember(known, lookup.searchPath, () => new Map<ModuleRecord, Clash[]>());
    const clashes = remember(onThisPath, winner, () => clashesOf(inquiry, winner, lookup.searchPath));
    const clash = clashes.find((each) => isWorthAWarning(inquiry, each, lookup));
    if (!clash || reported.has(clash)) continue;
    const finding = describeWarning(inquiry, clash, lookup.site);
    findings.push(finding);
    if (!finding.isLikelyMeant) reported.add(clash);
  }
  return findings;
}

function isWorthAWarning(inquiry: Inquiry, { winner, loser }: Clash, { site }: Lookup): boolean {
  const [won, lost] = [sideOf(inquiry, providerOf(winner)), sideOf(inquiry, loser)];
  if (isBareFolder(loser)) return false;
  if (lost !== "own") return won === "own";
  // Nobody means to import the running script, or the importing file itself.
  if (!site || site.module.owner !== "project" || [site.file, inquiry.run.main?.file].includes(loser.file))
    return false;
  // A module inside a package has its dotted name, even when a launch puts the package's folder on sys.path.
  return won === "own" || !isPackageFolder(inquiry, loser.entry ?? "");
}

/** The program has put the winner's folder first itself, or the winner lies beside the file that imports it. */
function isChosen(inquiry: Inquiry, clash: Clash, site: Site | null): boolean {
  const entry = clash.winner.spec?.entry;
  const lost = sideOf(inquiry, clash.loser);
  if (!site || !inquiry.isOwn(site) || lost === "stdlib" || winningReason(inquiry, clash) !== "order") return false;
  if (sideOf(inquiry, providerOf(clash.winner)) !== "own") return false;
  if (lost === "own") return entry === inquiry.paths.dirname(site.file);
  return inquiry.events("path-edit").some((edit) => edit.path === entry && inquiry.isOwn(edit.site));
}

function describeWarning(inquiry: Inquiry, clash: Clash, site: Site | null): Finding {
  const finding = { ...describeClash(inquiry, clash, site, "working"), isLikelyMeant: isChosen(inquiry, clash, site) };
  if (site && site.file !== "<string>" && inquiry.isOwn(site)) return { ...finding, place: site };
  const placed = { ...finding, place: { file: finding.culprit ?? "" } };
  return site && !inquiry.isOwn(site)
    ? withNotes(placed, `${inquiry.where(site)} imports \`${clash.loser.name}\` and gets your file`)
    : placed;
}

function describeClash(inquiry: Inquiry, clash: Clash, site: Site | null, run: "failing" | "working"): Finding {
  const winner = providerOf(clash.winner);
  const { loser } = clash;
  const [won, lost] = [sideOf(inquiry, winner), sideOf(inquiry, loser)];
  const culprit = locationOf(lost === "own" || won === "stdlib" ? loser : winner) ?? loser.name;
  const cure = cureClash(inquiry, { clash, won, lost, site, run });
  return {
    ...cure,
    rule: winner.entry !== null && winner.entry === loser.entry ? "module-clash" : RULES[won][lost],
    message: headline(inquiry, clash, won, lost),
    subject: inquiry.key(culprit),
    culprit,
    label: `\`${loser.name}\` is ${won === "stdlib" ? "the standard library's" : showProvider(inquiry, winner)} here`,
    notes: [explainWin(inquiry, clash), ...(cure.notes ?? [])],
  };
}

function headline(inquiry: Inquiry, { winner, loser }: Clash, won: Side, lost: Side): string {
  const name = `\`${loser.name}\``;
  const provider = providerOf(winner);
  const ours = won === "own" ? describeOwn(inquiry, provider) : showProvider(inquiry, provider);
  const theirs = lost === "own" ? describeOwn(inquiry, loser) : showProvider(inquiry, loser);
  const both = `${showProvider(inquiry, provider)} and ${showProvider(inquiry, loser)} are both ${name}, and only the first is imported`;
  if (provider.entry !== null && provider.entry === loser.entry) return both;
  if (won === "stdlib") return `${theirs} cannot be imported as ${name}: the standard library has that name`;
  if (lost === "stdlib") return `${ours} hides the standard library's ${name}`;
  if (lost === "installed") return `${ours} hides the installed ${name}`;
  return won === "installed" ? `an installed ${name} hides ${theirs}` : both;
}

/** "your package io/", "your file random.py". */
function describeOwn(inquiry: Inquiry, provider: Provider): string {
  const noun = isBareFolder(provider) ? "folder" : provider.searchPath ? "package" : "file";
  return `your ${noun} ${inquiry.show(homeOf(inquiry, provider) ?? provider.name)}`;
}
