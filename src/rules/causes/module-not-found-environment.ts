/** The module is installed, or once was, but not where this launch looks. */
import {
  installCommand,
  launchCommand,
  launchWithoutFlags,
  pipCommand,
  pythonWord,
  sameLaunch,
} from "../evidence/commands.js";
import { locationOf, meets, type Provider, providersOn, showProvider } from "../evidence/providers.js";
import { partsBelow, topName } from "../evidence/names.js";
import { type Inquiry, isInside, perWorld } from "../inquiry.js";
import { knownDistribution } from "../knowledge/well-known.js";
import { listed } from "../wording.js";
import type { Hint, Miss } from "./module-not-found.js";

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

function findIn(inquiry: Inquiry, { name }: Miss, folders: readonly string[]): Provider | undefined {
  const top = topName(name);
  return providersOn(inquiry, top, folders).find(
    (provider) => meets(inquiry, provider, { submodules: partsBelow(name, top), names: [] }) === "yes",
  );
}

const otherEnvironments = perWorld(({ options }) => options.otherEnvironments?.() ?? []);

export function inOtherEnvironment(inquiry: Inquiry, miss: Miss): Hint | undefined {
  if (miss.parent && miss.parent.kind !== "namespace") return undefined;
  const { sysPath, world, paths } = inquiry;
  const found = otherEnvironments(inquiry).flatMap(({ executable, siteFolders, kind }) => {
    if (executable === null) return [];
    const folders = siteFolders.filter((folder) => !sysPath.includes(folder));
    const provider =
      findIn(inquiry, miss, folders) ??
      findIn(
        inquiry,
        miss,
        folders.flatMap((folder) => pthFolders(inquiry, folder)),
      );
    return provider ? [{ executable, provider, kind }] : [];
  });
  const best = found.find(({ executable }) => isInside(paths, executable, world.projectRoot)) ?? found[0];
  if (!best) return undefined;
  const { executable, provider } = best;
  const known = knownDistribution(miss.requested);
  const distribution = known ?? topName(miss.name);
  const others = found.filter((other) => other !== best).map((other) => inquiry.show(other.executable));
  const useOther = `use that interpreter: ${launchCommand(inquiry, sameLaunch(inquiry), executable)}`;
  const installHere = `install it for this one: ${installCommand(inquiry, distribution)}`;
  const isProjects =
    isInside(paths, executable, world.projectRoot) && !isInside(paths, world.interpreter.executable, world.projectRoot);
  const remedies = [
    { kind: "use-interpreter", executable } as const,
    ...(known ? [{ kind: "install", distribution } as const] : []),
  ];
  return {
    message: `\`${miss.name}\` is installed, but for another interpreter: ${inquiry.show(executable)}`,
    notes: [
      `it is at ${inquiry.show(locationOf(provider) ?? "")}, and this launch uses ${inquiry.show(world.interpreter.executable)}`,
      ...(others.length > 0 ? [`it is also installed for ${listed(others, 3)}`] : []),
      best.kind === "pip"
        ? "the `pip` on your PATH belongs to that interpreter, so `pip install` puts packages there"
        : isProjects
          ? "that is the project's own environment, which is not the one in use"
          : `a bare \`pip\` may belong to any Python; \`${pythonWord(inquiry)} -m pip\` always installs for this one`,
    ],
    help: (isProjects ? [useOther, installHere] : [installHere, useOther]).join("; or "),
    remedies: isProjects ? remedies : remedies.reverse(),
  };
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

function deadEntriesFor(inquiry: Inquiry, name: string): { file: string; path: string }[] {
  const squash = (text: string): string => text.toLowerCase().replace(/[-_.]/g, "");
  const { paths } = inquiry;
  const mentions = (text: string): boolean => squash(text).includes(squash(topName(name)));
  return inquiry
    .events("dead-pth-entry")
    .filter(
      ({ file, path }) => mentions(paths.basename(file, ".pth")) || path.split(paths.sep).slice(-2).some(mentions),
    );
}

function describeDeadEntry(inquiry: Inquiry, { file, path }: { file: string; path: string }): string {
  return `${inquiry.show(file)} points to ${inquiry.show(path)}, which does not exist`;
}

/** Every dead entry, the likely ones first: a distribution's name need not be its module's. */
export function deadPthNotes(inquiry: Inquiry, name: string): string[] {
  const entries = new Set([...deadEntriesFor(inquiry, name), ...inquiry.events("dead-pth-entry")]);
  return [...entries].slice(0, 2).map((entry) => describeDeadEntry(inquiry, entry));
}

export function deadPthEntry(inquiry: Inquiry, { name, parent }: Miss): Hint | undefined {
  const [entry] = parent ? [] : deadEntriesFor(inquiry, name);
  if (!entry) return undefined;
  return {
    message: `\`${name}\` was installed from a folder that has since been moved or deleted`,
    notes: [describeDeadEntry(inquiry, entry)],
    help: `install it again from where it is now: ${pipCommand(inquiry, ["install", "-e", "NEW_FOLDER"])}`,
  };
}
