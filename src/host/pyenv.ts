import { ancestorsOf } from "./paths.js";
import type { Surroundings } from "./surroundings.js";
import { readText } from "./text.js";

export type ShimTarget =
  | { readonly kind: "program"; readonly path: string }
  /** The shim hands over to the next such program on PATH. */
  | { readonly kind: "system" }
  | { readonly kind: "not-installed"; readonly versions: readonly string[] };

/**
 * What a pyenv shim would start in the working folder; undefined for any other program. Running the shim would take
 * a tenth of a second, and its answer could not be cached.
 */
export function resolvePyenvShim(surroundings: Surroundings, program: string): ShimTarget | undefined {
  const { fs } = surroundings;
  const { paths } = fs;
  const shims = paths.dirname(program);
  const root = paths.dirname(shims);
  const installed = paths.basename(shims) === "shims" ? fs.list(paths.join(root, "versions")) : undefined;
  if (!installed) return undefined;
  const versions = selectedVersions(surroundings, root);
  for (const version of versions) {
    const name = installed.has(version) ? version : latestRelease([...installed.keys()], version);
    const path = name && paths.join(root, "versions", name, "bin", paths.basename(program));
    if (path && fs.kind(path) === "file") return { kind: "program", path };
    if (version === "system") return { kind: "system" };
    if (!name) return { kind: "not-installed", versions };
  }
  return { kind: "system" };
}

function selectedVersions({ fs, cwd, env }: Surroundings, root: string): string[] {
  if (env.PYENV_VERSION) return env.PYENV_VERSION.split(":");
  const local = ancestorsOf(fs.paths, cwd).map((folder) => fs.paths.join(folder, ".python-version"));
  const file = local.find((path) => fs.kind(path) === "file") ?? fs.paths.join(root, "version");
  const words = (readText(fs, file) ?? "").split("\n").map((line) => line.trim().split(/\s/)[0] ?? "");
  return words.filter((word) => word !== "" && !word.startsWith("#")).map((word) => word.replace(/^python-/, ""));
}

/** `3.12` selects the newest 3.12.x. */
function latestRelease(installed: readonly string[], prefix: string): string | undefined {
  return installed
    .filter((name) => name.startsWith(`${prefix}.`) && /^[\d.]+$/.test(name.slice(prefix.length)))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .at(-1);
}
