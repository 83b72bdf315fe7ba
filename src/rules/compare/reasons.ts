/** Why one line goes otherwise under two interpreters. */
import { joinName, lastName, lineage, parentName, topName } from "../../finders/dotted-names.js";
import type { Failure, ModuleRecord } from "../../simulator/run.js";
import { listImports } from "../../syntax/imports.js";
import { contains } from "../evidence/bindings.js";
import { describeLibrary, isInstalled } from "../evidence/libraries.js";
import { locationOf, providerOf } from "../evidence/providers.js";
import type { Explanation } from "../explanation.js";
import { quoteLine } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { identityOf, modulesOf, type Step } from "./steps.js";

export interface Contender {
  readonly name: string;
  readonly inquiry: Inquiry;
  readonly explanation: Explanation;
  /** Undefined where it imports nothing on that line, and does not fail there. */
  readonly step: Step | undefined;
}

export function explainParting([one, other]: readonly [Contender, Contender]): string {
  const orders = [[one, other] as const, [other, one] as const];
  for (const reason of [siblingFirst, ofFailure, ofWinner, ofBranch]) {
    const [text] = orders.flatMap(([us, them]) => reason(us, them) ?? []);
    if (text) return text;
  }
  return "they load different modules here";
}

function siblingFirst(us: Contender, them: Contender): string | undefined {
  const site = us.step?.site;
  if (!us.step || !site || !isPython2(us) || isPython2(them)) return undefined;
  const inPackage = site.module.searchPath ? site.module.name : parentName(site.module.name);
  const isSibling = us.step.lookups.some(({ name, site: asked, answer }) => {
    const written = asked ? asked.source.slice(asked) : "";
    const isExplicit = asked?.statement?.kind === "ImportFrom" && asked.statement.level > 0;
    return inPackage && !isExplicit && "module" in answer && name === joinName(inPackage, topName(written));
  });
  if (!isSibling) return undefined;
  return "inside a package, Python 2 looks beside the importing file first; Python 3 does so only for a name that starts with a dot";
}

/** We fail here, and they don't, or otherwise. */
function ofFailure(us: Contender, them: Contender): string | undefined {
  const failure = us.step?.failure;
  if (!failure) return undefined;
  const { cause } = failure;
  if (cause.kind === "syntax") {
    const where = `${us.inquiry.show(cause.file)}:${cause.line}`;
    if (cause.problem === "python2") return `${where} is written for Python 2, and ${us.name} cannot compile it`;
    return `${us.name} cannot compile ${where}, which ${them.name} can`;
  }
  const missing = "lookup" in cause && cause.lookup ? cause.lookup.name : undefined;
  const known = missing === undefined ? undefined : ofMissingModule(us, them, missing, failure);
  return (
    known ??
    (cause.kind === "missing-name" ? ofMissingName(us, them, cause.module, cause.name) : undefined) ??
    ofDiagnosis(us, failure)
  );
}

function ofMissingModule(us: Contender, them: Contender, name: string, { site }: Failure): string | undefined {
  const importer = site && isInstalled(us.inquiry, site.module) ? site.module : undefined;
  const theirs = them.inquiry.moduleNamed(name);
  const parent = lineage(name)
    .slice(0, -1)
    .flatMap((each) => us.inquiry.moduleNamed(each) ?? [])
    .flatMap((module) => ofOtherCopy(us, them, module) ?? []);
  if (parent[0]) return parent[0];
  if (!theirs) return importer && ofOtherCopy(us, them, importer);
  if (theirs.kind === "namespace" && isPython2(us)) {
    return `${placeOf(them, theirs)} has no __init__.py: Python 3 takes it as a namespace package, and Python 2 has none`;
  }
  if (theirs.owner === "stdlib")
    return `\`${name}\` is in the standard library of ${them.name}, and not in that of ${us.name}`;
  if (isInstalled(them.inquiry, theirs)) {
    return `${describeLibrary(them.inquiry, theirs)} is installed for ${them.name}, and not for ${us.name}`;
  }
  const entry = them.inquiry.run.finalSysPath.find(({ path }) => path === theirs.spec?.entry);
  if (!entry || us.inquiry.sysPath.includes(entry.path)) return undefined;
  const how = entry.origin.kind === "pth" ? `, through ${them.inquiry.show(entry.origin.file)}` : "";
  return `only ${them.name} has ${them.inquiry.show(entry.path)} on sys.path${how}`;
}

function ofMissingName(us: Contender, them: Contender, module: ModuleRecord, name: string): string | undefined {
  const copy = ofOtherCopy(us, them, module);
  if (copy) return `${copy}, and only that of ${them.name} has \`${name}\``;
  if (module.owner !== "stdlib" || !them.inquiry.moduleNamed(module.name)) return undefined;
  const submodule = them.inquiry.moduleNamed(joinName(module.name, name));
  if (submodule && us.inquiry.world.finder.findSpec(submodule.name, module.searchPath ?? [])) {
    const importer = submodule.importedAt?.module.name;
    return `under ${them.name}, ${importer ? `\`${importer}\`` : "start-up"} happens to import \`${submodule.name}\`; under ${us.name} nothing does`;
  }
  return `\`${module.name}\` has \`${name}\` in ${them.name}, and not in ${us.name}`;
}

/** Set where the name stands for another file, or another release, on their side. */
function ofOtherCopy(us: Contender, them: Contender, ours: ModuleRecord): string | undefined {
  const theirs = them.inquiry.moduleNamed(ours.name);
  if (!theirs) return undefined;
  if (identityOf(ours) !== identityOf(theirs)) return whyAnotherWins(us, ours, them, theirs);
  if (!isInstalled(us.inquiry, ours)) return undefined;
  const [mine, other] = [describeLibrary(us.inquiry, ours), describeLibrary(them.inquiry, theirs)];
  return mine === other ? undefined : `${us.name} has ${mine}, and ${them.name} has ${other}`;
}

function ofDiagnosis({ name, explanation }: Contender, failure: Failure): string {
  const diagnostic = explanation.diagnostics.find(({ exception }) => exception?.message === failure.message);
  return diagnostic ? `under ${name}, ${diagnostic.message}` : `only ${name} raises this`;
}

function ofWinner(us: Contender, them: Contender): string | undefined {
  const [mine = [], others = []] = [us, them].map(({ step }) => step && modulesOf(step));
  const ours = mine.find((module) => !others.some((other) => identityOf(other) === identityOf(module)));
  const theirs = ours && others.find(({ name }) => lastName(name) === lastName(ours.name));
  return ours && theirs && whyAnotherWins(us, ours, them, theirs);
}

function whyAnotherWins(us: Contender, ours: ModuleRecord, them: Contender, theirs: ModuleRecord): string {
  if (theirs.owner === "stdlib" && ours.owner !== "stdlib") return whyAnotherWins(them, theirs, us, ours);
  const loser = placeOf(them, theirs);
  if (ours.owner !== "stdlib")
    return `\`${ours.name}\` is ${placeOf(us, ours)} under ${us.name}, and ${loser} under ${them.name}`;
  const early = ours.loadedAtStartup
    ? "loads it while it starts"
    : { builtin: "has it built in", frozen: "has it frozen in" }[ours.kind as string];
  if (early)
    return `${us.name} takes the standard library's \`${ours.name}\`, as it ${early}; ${them.name} searches sys.path, and finds ${loser}`;
  return `\`${ours.name}\` is in the standard library of ${us.name}, which comes before ${loser}; ${them.name} finds that one`;
}

/** We run the line, and they don't. */
function ofBranch(us: Contender, them: Contender): string | undefined {
  const site = us.step?.site;
  if (!site || them.step) return undefined;
  const parsed = us.inquiry.parse(site.file);
  const isImport = parsed && listImports(parsed).some(({ statement }) => contains(statement, site));
  const guard = isImport
    ? parsed.body.find((statement) => statement.kind === "If" && contains(statement, site))
    : undefined;
  const because = guard ? `, because of \`${quoteLine({ source: site.source, start: guard.start })}\`` : "";
  return `only ${us.name} gets to this line${because}`;
}

function isPython2({ inquiry }: Contender): boolean {
  return inquiry.world.interpreter.version[0] === 2;
}

function placeOf({ inquiry }: Contender, module: ModuleRecord): string {
  return inquiry.show(locationOf(providerOf(module)) ?? module.name);
}
