/** What is installed, and what the project and its libraries say that they need. */
import { topName } from "../../finders/dotted-names.js";
import { normalizeDistribution, type Distribution } from "../../host/distributions.js";
import { readText } from "../../host/text.js";
import { provides } from "../../project/suppliers.js";
import { distributionIn, readRequirements } from "../../project/manifest/dependency-files.js";
import { readManifest } from "../../project/manifest/read.js";
import { type Inquiry, perWorld } from "../inquiry.js";

/** The distribution that installed a file or folder of site-packages. */
export function distributionAt(inquiry: Inquiry, path: string): Distribution | undefined {
  return inquiry.world.distributions().ownerOf(path);
}

export interface Requirement {
  /** As it is written there. */
  readonly distribution: string;
  /** With its versions, as pip takes it. */
  readonly specifier: string;
  /** The extra that brings it along, where it is optional. */
  readonly extra: string | undefined;
}

function parseRequirement(line: string): Requirement[] {
  const distribution = distributionIn(line);
  const specifier = line.replace(/[;#].*|[\s()]/g, "");
  return distribution ? [{ distribution, specifier, extra: /extra\s*==\s*["']([^"']+)/.exec(line)?.[1] }] : [];
}

function supplies({ distribution }: Requirement, moduleName: string): boolean {
  return provides(distribution, moduleName) || provides(distribution, topName(moduleName));
}

/** The requirement of an installed library that would supply a module. One that is not optional comes first. */
export function requirementOf(
  { world, paths }: Inquiry,
  library: Distribution,
  moduleName: string,
): Requirement | undefined {
  const metadata = readText(world.fs, paths.join(library.path, "METADATA")) ?? "";
  const matching = [...metadata.matchAll(/^Requires-Dist: *(.+)/gm)]
    .flatMap(([, line = ""]) => parseRequirement(line))
    .filter((requirement) => supplies(requirement, moduleName));
  return (
    matching.find(({ extra }) => extra === undefined) ?? matching.find(({ extra }) => extra !== "all") ?? matching[0]
  );
}

export interface Declaration extends Requirement {
  readonly file: string;
}

const REQUIREMENTS_FILE = /requirements.*\.txt$/i;

/** Only the files at the top of the project are read: a hint is not worth a search. */
const declarations = perWorld(({ world, paths }): Declaration[] => {
  const { fs, projectRoot } = world;
  const ignoreProblem = (): void => undefined;
  const names = [...(fs.list(projectRoot)?.keys() ?? [])].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const lists = names.filter((name) => REQUIREMENTS_FILE.test(name)).map((name) => paths.join(projectRoot, name));
  const manifest = ["pyproject.toml", "setup.cfg", "setup.py"].find((name) => names.includes(name));
  const inManifest = manifest ? (readManifest(world, projectRoot, ignoreProblem)?.requirements ?? []) : [];
  return [
    [paths.join(projectRoot, manifest ?? ""), inManifest] as const,
    ...readRequirements(fs, lists, ignoreProblem),
  ].flatMap(([file, lines]) => lines.flatMap(parseRequirement).map((requirement) => ({ ...requirement, file })));
});

export function declarationOfModule(inquiry: Inquiry, moduleName: string): Declaration | undefined {
  return declarations(inquiry).find((declaration) => supplies(declaration, moduleName));
}

export function declarationOf(inquiry: Inquiry, distribution: string): Declaration | undefined {
  const wanted = normalizeDistribution(distribution);
  return declarations(inquiry).find((declaration) => normalizeDistribution(declaration.distribution) === wanted);
}
