/** The module is installed, but not where this launch looks. */
import { partsBelow, topName } from "../../finders/dotted-names.js";
import { Distributions, normalizeDistribution } from "../../host/distributions.js";
import type { Environment, EnvironmentKind } from "../../host/environments.js";
import { isWithin } from "../../host/paths.js";
import { launchCommand, launchWithoutFlags, sameLaunch } from "../evidence/commands.js";
import { installCommand, launchInsideTool, toolEnvironmentNotes } from "../evidence/installing.js";
import { isBareFolder, locationOf, meets, type Provider, providersOn, showProvider } from "../evidence/providers.js";
import { type Advice, either, type Hint } from "../finding.js";
import { type Inquiry, perWorld } from "../inquiry.js";
import { listed, OR } from "../wording.js";
import { supplierOf } from "./module-not-found-distribution.js";
import type { Miss } from "./module-not-found.js";
import { undoRemoval } from "./not-on-path-edits.js";

/** -S, -s, -I or PYTHONNOUSERSITE keeps a site folder off sys.path. */
export function withoutSite(inquiry: Inquiry, miss: Miss): Hint | undefined {
  const { flags, env } = inquiry.run.launch;
  const { sysPath } = inquiry;
  for (const { path, kind } of inquiry.world.interpreter.siteFolders) {
    const provider = sysPath.includes(path) ? undefined : findIn(inquiry, miss, [path]);
    const blamed = flags.filter((flag) => flag === "S" || (kind === "user" && (flag === "s" || flag === "I")));
    const byVariable = kind === "user" && Boolean(env.PYTHONNOUSERSITE);
    if (!provider || (blamed.length === 0 && !byVariable)) continue;
    const reason = blamed.length > 0 ? blamed.map((flag) => `-${flag}`).join(" ") : "PYTHONNOUSERSITE";
    const unset: Record<string, null> = byVariable ? { PYTHONNOUSERSITE: null } : {};
    const launch = { ...launchWithoutFlags(inquiry, blamed), env: unset };
    return {
      message: `\`${miss.name}\` is installed, but ${reason} keeps ${kind === "user" ? "the user's " : ""}site-packages off sys.path`,
      notes: [`it is at ${showProvider(inquiry, provider)}`],
      help: `run it without ${reason}: ${launchCommand(inquiry, launch)}`,
      remedies: [launch],
    };
  }
  return undefined;
}

export function lostWithItsEntry(inquiry: Inquiry, miss: Miss): Hint | undefined {
  const provider = miss.parent
    ? undefined
    : findIn(
        inquiry,
        miss,
        inquiry.run.sysPath.map(({ path }) => path),
      );
  const advice = provider && undoRemoval(inquiry, { provider, root: provider.entry ?? "", site: miss.site });
  return (
    advice && {
      ...advice,
      message: `\`${miss.name}\` exists at ${showProvider(inquiry, provider)}, but that folder is no longer on sys.path`,
    }
  );
}

/** A build that takes src/ for a package installs it as one. */
export function installedTooDeep(inquiry: Inquiry, miss: Miss): Hint | undefined {
  const folders = inquiry.world.interpreter.siteFolders.map(({ path }) => inquiry.paths.join(path, "src"));
  const provider = miss.parent ? undefined : findIn(inquiry, miss, folders);
  if (!provider) return undefined;
  return {
    message: `\`${miss.name}\` was installed one level too deep, as ${showProvider(inquiry, provider)}`,
    help: `in its project's build settings, make src/ the folder that holds the packages, and install it again${OR}import it as \`src.${miss.name}\``,
  };
}

function findIn(inquiry: Inquiry, { name, requested }: Miss, folders: readonly string[]): Provider | undefined {
  const top = topName(name);
  // Many distributions share a namespace such as `google`, so there it takes the next part to tell them apart.
  const wanted = (provider: Provider): string[] => {
    const known = partsBelow(name, top);
    return isBareFolder(provider) && known.length === 0 ? partsBelow(requested, top).slice(0, 1) : known;
  };
  return providersOn(inquiry, top, folders).find(
    (provider) => meets(inquiry, provider, { submodules: wanted(provider), names: [] }) === "yes",
  );
}

const otherEnvironments = perWorld(({ options }) => options.otherEnvironments?.() ?? []);

interface Sighting {
  readonly environment: Environment;
  readonly location: string;
}

/** The commonest cause of all: pip put the package into one Python, and another runs the program. */
export function inOtherEnvironment(inquiry: Inquiry, miss: Miss): Hint | undefined {
  if (miss.parent && miss.parent.kind !== "namespace") return undefined;
  const rank = ({ environment }: Sighting): number =>
    Number(environment.kind !== "project" && !isNamedAfterProject(inquiry, environment));
  const [best, ...rest] = otherEnvironments(inquiry)
    .flatMap((environment) => sight(inquiry, miss, environment) ?? [])
    .sort((a, b) => rank(a) - rank(b));
  if (!best) return undefined;
  const { environment, location } = best;
  const { executable, kind } = environment;
  const { interpreter, fs } = inquiry.world;
  const supply = supplierOf(inquiry, miss);
  const certain = supply?.distribution ?? new Distributions(fs, environment.siteFolders).ownerOf(location)?.name;
  const installHere: Advice = {
    help: `install it for this one: ${installCommand(inquiry, certain ?? topName(miss.name))}`,
    remedies: certain ? [{ kind: "install", distribution: certain }] : [],
  };
  const useOther: Advice | undefined =
    executable === null
      ? undefined
      : {
          help: `use that interpreter: ${launchCommand(inquiry, sameLaunch(inquiry), executable)}`,
          remedies: [{ kind: "use-interpreter", executable }],
        };
  const isMeant =
    (kind === "project" || kind === "activated" || isNamedAfterProject(inquiry, environment)) &&
    !isWithin(inquiry.paths, inquiry.world.projectRoot, interpreter.prefix);
  const inside = isMeant ? launchInsideTool(inquiry) : undefined;
  // The tool would only install into its own environment again.
  const advice = !useOther
    ? installHere
    : inside
      ? either({ help: `start it through ${inside.tool}: ${inside.command}` }, useOther)
      : isMeant
        ? either(useOther, installHere)
        : either(installHere, useOther);
  const others = rest.map((other) => describeEnvironment(inquiry, other.environment));
  return {
    ...advice,
    message: `\`${miss.name}\` is installed, but for another interpreter: ${describeEnvironment(inquiry, environment)}`,
    notes: [
      `it is at ${inquiry.show(location)}, and this launch uses ${inquiry.show(interpreter.executable)}`,
      WHY_ELSEWHERE[kind] ?? "each interpreter has its own site-packages, and a bare `pip` may belong to any of them",
      ...(others.length > 0 ? [`it is also installed for ${listed(others, 3)}`] : []),
      ...(supply?.notes ?? []),
      ...(inside ? [] : toolEnvironmentNotes(inquiry)),
    ],
  };
}

/** The project is installed already, in an environment that this launch does not use. */
export function installedElsewhere(inquiry: Inquiry, sourceRoot: string): Advice | undefined {
  const leadsThere = (folder: string): boolean =>
    pthFolders(inquiry, folder).some((path) => inquiry.paths.resolve(path) === sourceRoot);
  const executable = otherEnvironments(inquiry).find(
    (other) => other.executable && other.siteFolders.some(leadsThere),
  )?.executable;
  if (!executable) return undefined;
  return {
    notes: [
      `the project is installed, but for another interpreter: ${inquiry.show(executable)}`,
      ...toolEnvironmentNotes(inquiry),
    ],
    help: `use that interpreter: ${launchCommand(inquiry, sameLaunch(inquiry), executable)}`,
    remedies: [{ kind: "use-interpreter", executable }],
  };
}

const WHY_ELSEWHERE: Partial<Record<EnvironmentKind, string>> = {
  project: "that is the project's own environment, which is not the one in use",
  activated: "that environment is activated, but this launch names another interpreter",
  pip: "the `pip` on your PATH belongs to that interpreter, so `pip install` puts packages there",
  user: "that is a user site (`pip install --user`), which other versions and virtual environments do not see",
};

/** Poetry, Pipenv and people all name an environment after its project. */
function isNamedAfterProject({ paths, world }: Inquiry, { prefix }: Environment): boolean {
  const [environment, project] = [prefix, world.projectRoot].map((folder) =>
    normalizeDistribution(paths.basename(folder)),
  );
  return `${environment}-`.startsWith(`${project}-`);
}

function describeEnvironment(inquiry: Inquiry, { executable, version }: Environment): string {
  return executable === null
    ? `${version ? `Python ${version}` : "one"} outside a virtual environment`
    : inquiry.show(executable);
}

function sight(inquiry: Inquiry, miss: Miss, environment: Environment): Sighting | undefined {
  const folders = environment.siteFolders.filter((folder) => !inquiry.sysPath.includes(folder));
  const editable = (): string[] => folders.flatMap((folder) => pthFolders(inquiry, folder));
  const provider = findIn(inquiry, miss, folders) ?? findIn(inquiry, miss, editable());
  const location = provider && locationOf(provider);
  return location ? { environment, location } : undefined;
}

/** The folders that editable installs add to another environment. */
function pthFolders({ world, paths }: Inquiry, site: string): string[] {
  return [...(world.fs.list(site)?.keys() ?? [])]
    .filter((name) => name.endsWith(".pth"))
    .sort()
    .map((name) => world.fs.read(paths.join(site, name)))
    .flatMap((read) => (read.ok ? read.bytes.toString().split(/\r?\n/) : []))
    .filter((line) => paths.isAbsolute(line));
}
