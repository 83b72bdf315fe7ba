/** Files and folders that could answer for a module's name, and what each of them has to offer. */
import { joinName, topName } from "../../finders/dotted-names.js";
import type { Candidate, ModuleSpec } from "../../finders/spec.js";
import { isWithin } from "../../host/paths.js";
import type { ModuleRecord } from "../../simulator/run.js";
import { type Inquiry, perWorld } from "../inquiry.js";
import { knownDistribution } from "../knowledge/well-known.js";
import { globalBindingsOf, hasHiddenNames } from "./bindings.js";

export interface Provider {
  readonly name: string;
  /** Null for a built-in module, and for a folder without `__init__.py`. */
  readonly file: string | null;
  /** A package's folders; null for a plain module. */
  readonly searchPath: readonly string[] | null;
  /** The folder that holds it. */
  readonly entry: string | null;
}

/** `own` is wider than the project: it takes in any code that was not installed. */
export type Side = "own" | "installed" | "stdlib";

/** What an import needs from a module: a chain of submodules, and then names in the last of them. */
export interface Need {
  readonly submodules: readonly string[];
  readonly names: readonly string[];
}

export type Verdict = "yes" | "maybe" | "no";

export function providerOf(module: ModuleRecord): Provider {
  const { name, file, searchPath, spec } = module;
  return { name: name === "__main__" ? (spec?.name ?? name) : name, file, searchPath, entry: spec?.entry ?? null };
}

export function builtinProvider(name: string): Provider {
  return { name, file: null, searchPath: null, entry: null };
}

/** Everything on a search path that answers to `name`, in order, but for folders that hold no Python. */
export function providersOn(inquiry: Inquiry, name: string, searchPath: readonly string[]): readonly Provider[] {
  return providersByKey(inquiry, [name, ...searchPath].join("\0"));
}

const providersByKey = perWorld((inquiry, key): Provider[] => {
  const [name = "", ...searchPath] = key.split("\0");
  return inquiry.world.finder
    .traceEntries(name, [...new Set(searchPath)])
    .flatMap(({ entry, candidates }) => candidates.map((candidate) => fromCandidate(inquiry, name, entry, candidate)))
    .filter((provider) => provider.file !== null || holdsPython(inquiry, provider));
});

function fromCandidate({ paths }: Inquiry, name: string, entry: string, { kind, path }: Candidate): Provider {
  if (kind === "portion") return { name, entry, file: null, searchPath: [path] };
  return { name, entry, file: path, searchPath: kind === "package" ? [paths.dirname(path)] : null };
}

export function isBareFolder({ file, searchPath }: Provider): boolean {
  return file === null && searchPath !== null;
}

export function holdsPython(
  inquiry: Inquiry,
  { searchPath }: Pick<Provider, "searchPath">,
  depth: number = 4,
): boolean {
  const holds = (folder: string): boolean =>
    [...(inquiry.world.fs.list(folder) ?? [])].some(([name, kind]) =>
      kind === "folder"
        ? depth > 0 &&
          name !== "__pycache__" &&
          holdsPython(inquiry, { searchPath: [inquiry.paths.join(folder, name)] }, depth - 1)
        : /\.(py|pyc|so|pyd)$/.test(name),
    );
  return (searchPath ?? []).some(holds);
}

/** Its file, or else its folder. */
export function locationOf({ file, searchPath }: Provider): string | null {
  return file ?? searchPath?.[0] ?? null;
}

/** What has to be renamed to give it another name: a package's folder, or a module's file. */
export function homeOf({ paths }: Inquiry, provider: Provider): string | null {
  return provider.file && provider.searchPath ? paths.dirname(provider.file) : locationOf(provider);
}

export function showProvider(inquiry: Inquiry, provider: Provider): string {
  const location = locationOf(provider);
  return location ? inquiry.show(location) : `the built-in module \`${provider.name}\``;
}

export function sideOf(inquiry: Inquiry, provider: Provider): Side {
  const location = locationOf(provider);
  const owner = location ? inquiry.world.ownerOf(location) : "stdlib";
  if (!location || owner !== "library") return owner === "project" ? "own" : "stdlib";
  const isInstalled =
    /[\\/](site|dist)-packages[\\/]|\.egg[\\/]/.test(location) ||
    inquiry.run.finalSysPath.some(
      ({ path, origin }) =>
        (origin.kind === "site" || origin.kind === "pth") && isWithin(inquiry.paths, path, location),
    );
  return isInstalled ? "installed" : "own";
}

export function submoduleOf(inquiry: Inquiry, parent: Provider, name: string): ModuleSpec | null {
  return parent.searchPath && inquiry.world.finder.findSpec(joinName(parent.name, name), parent.searchPath);
}

/** Whether the import would get what it needs from this provider. */
export function meets(inquiry: Inquiry, provider: Provider, { submodules, names }: Need): Verdict {
  const [next, ...rest] = submodules;
  if (next !== undefined) {
    const submodule = submoduleOf(inquiry, provider, next);
    return submodule ? meets(inquiry, submodule, { submodules: rest, names }) : "no";
  }
  const verdicts = names.map((name) => offers(inquiry, provider, name));
  if (verdicts.every((verdict) => verdict === "yes")) return "yes";
  return verdicts.every((verdict) => verdict === "no") ? "no" : "maybe";
}

export function offers(inquiry: Inquiry, provider: Provider, name: string): Verdict {
  const { sources, interpreter } = inquiry.world;
  if (submoduleOf(inquiry, provider, name)) return "yes";
  if (isBareFolder(provider)) return "no";
  const parsed = provider.file?.endsWith(".py") ? sources.parse(provider.file) : undefined;
  if (parsed) return globalBindingsOf(parsed, name).length > 0 ? "yes" : hasHiddenNames(parsed) ? "maybe" : "no";
  const facts = sideOf(inquiry, provider) === "stdlib" ? interpreter.describe(provider.name) : undefined;
  return facts ? (facts.names.includes(name) ? "yes" : "no") : "maybe";
}

export function isStdlibName({ world }: Inquiry, name: string): boolean {
  return (
    world.interpreter.builtinModules.has(name) || world.finder.findSpec(name, world.interpreter.stdlibPath) !== null
  );
}

/** Whether the standard library or a well-known library has the name too. */
export function hasNamesake(inquiry: Inquiry, requested: string): boolean {
  return knownDistribution(requested) !== undefined || isStdlibName(inquiry, topName(requested));
}

/**
 * `import redis` beside backends/redis.py means the library, unless the sibling has the very names that are used.
 * `found` says that the import did get some other module of that name.
 */
export function wasMeant(
  inquiry: Inquiry,
  candidate: Provider,
  requested: string,
  need: Need,
  found: boolean = false,
): boolean {
  if (!found && !hasNamesake(inquiry, requested)) return meets(inquiry, candidate, { ...need, names: [] }) === "yes";
  return need.submodules.length + need.names.length > 0 && meets(inquiry, candidate, need) === "yes";
}
