/** What a folder's pyproject.toml, setup.cfg and setup.py say about the project in it. */

/** A `module:attribute` that the project offers as a command or a plug-in. */
export interface EntryPoint {
  readonly name: string;
  readonly target: string;
  /** The file that declares it. */
  readonly file: string;
}

/** Paths are as written: relative to the folder, with forward slashes. */
export interface Manifest {
  readonly name: string | undefined;
  /** As written: `>=3.10`. */
  readonly requiresPython: string | undefined;
  /** Whether the project is meant to be installed, so that its modules can be imported from anywhere. */
  readonly isInstallable: boolean;
  readonly isWorkspace: boolean;
  /** The folders that hold its top-level modules. */
  readonly roots: readonly string[];
  /** Dotted names or patterns, such as `acme.*`. */
  readonly packages: readonly string[];
  /** As in a requirements file: `requests[socks]>=2`. */
  readonly requirements: readonly string[];
  readonly requirementFiles: readonly string[];
  readonly entryPoints: readonly EntryPoint[];
  /** What a build writes, so that a fresh checkout lacks it: files, and compiled modules by their dotted names. */
  readonly builtFiles: readonly string[];
  readonly builtModules: readonly string[];
}

export function mergeManifests(parts: readonly Partial<Manifest>[]): Manifest {
  return {
    name: parts.find((part) => part.name)?.name,
    requiresPython: parts.find((part) => part.requiresPython)?.requiresPython,
    isInstallable: parts.some((part) => part.isInstallable),
    isWorkspace: parts.some((part) => part.isWorkspace),
    roots: parts.flatMap((part) => part.roots ?? []),
    packages: parts.flatMap((part) => part.packages ?? []),
    requirements: parts.flatMap((part) => part.requirements ?? []),
    requirementFiles: parts.flatMap((part) => part.requirementFiles ?? []),
    entryPoints: parts.flatMap((part) => part.entryPoints ?? []),
    builtFiles: parts.flatMap((part) => part.builtFiles ?? []),
    builtModules: parts.flatMap((part) => part.builtModules ?? []),
  };
}

/** The roots in setuptools' `package_dir`: `"" = "src"`, or `"a.b" = "lib/a/b"`. */
export function rootsOfPackageFolders(mapping: readonly (readonly [string, unknown])[]): string[] {
  return mapping.flatMap(([name, folder]) => {
    if (typeof folder !== "string") return [];
    if (name === "") return [folder];
    const [path, tail] = [`./${folder.replace(/\/$/, "")}`, `/${name.replaceAll(".", "/")}`];
    return path.endsWith(tail) ? [path.slice(0, -tail.length)] : [];
  });
}
