/** The installable projects in a checkout: one as a rule, several in a monorepo. */
import { normalizeDistribution } from "../host/distributions.js";
import type { FileSystem } from "../host/file-system.js";
import { isWithin } from "../host/paths.js";
import { distributionIn } from "./manifest/dependency-files.js";
import type { Manifest } from "./manifest/manifest.js";

export interface Subproject {
  readonly folder: string;
  readonly manifest: Manifest;
  /** The folders that hold its top-level modules. Absolute. */
  readonly roots: readonly string[];
}

export function describeSubproject(fs: FileSystem, folder: string, manifest: Manifest): Subproject {
  const declared = manifest.roots.map((root) => fs.paths.resolve(folder, root)).filter((root) => fs.list(root));
  return { folder, manifest, roots: declared.length > 0 ? [...new Set(declared)] : usualRoots(fs, folder, manifest) };
}

/** Whether the manifest names a top-level package, outright or as the name of the project. */
export function declaresPackage({ name, packages }: Manifest, packageName: string): boolean {
  const declared = [...packages, normalizeDistribution(name ?? "").replaceAll("-", "_")];
  return declared.some((pattern) => pattern.split(/[.*]/)[0] === packageName);
}

/** The others that are installed along with `own`: those around it, those it requires, and its workspace's members. */
export function companionsOf(own: Subproject, all: readonly Subproject[], fs: FileSystem): Subproject[] {
  const around = all.filter(({ folder }) => isWithin(fs.paths, folder, own.folder));
  const shared = around.filter((one) => one.manifest.isWorkspace || (one === own && !own.manifest.isInstallable));
  const members = all.filter((one) => shared.some(({ folder }) => isWithin(fs.paths, folder, one.folder)));
  const byName = new Map(all.map((one) => [normalizeDistribution(one.manifest.name ?? one.folder), one]));
  const found = new Set([own, ...around]);
  for (const { manifest } of found) {
    for (const requirement of manifest.requirements) {
      const required = byName.get(normalizeDistribution(distributionIn(requirement) ?? ""));
      if (required) found.add(required);
    }
  }
  return [...new Set([...found, ...members])].filter((one) => one !== own);
}

/** What build back ends find by themselves: src/, else the folder itself. */
function usualRoots(fs: FileSystem, folder: string, manifest: Manifest): string[] {
  const holdsPackage = (root: string): boolean =>
    [...(fs.list(root) ?? [])].some(([name, kind]) => kind === "folder" && declaresPackage(manifest, name));
  const source = fs.paths.join(folder, "src");
  const isSourceRoot =
    fs.list(folder)?.has("src") && !fs.list(source)?.has("__init__.py") && holdsPython(fs, source, 3);
  if (isSourceRoot) return holdsPackage(folder) ? [folder, source] : [source];
  const elsewhere = ["lib", "python"].map((name) => fs.paths.join(folder, name)).find(holdsPackage);
  return [holdsPackage(folder) ? folder : (elsewhere ?? folder)];
}

function holdsPython(fs: FileSystem, folder: string, depth: number): boolean {
  return [...(fs.list(folder) ?? [])].some(([name, kind]) =>
    kind === "folder" ? depth > 0 && holdsPython(fs, fs.paths.join(folder, name), depth - 1) : name.endsWith(".py"),
  );
}
