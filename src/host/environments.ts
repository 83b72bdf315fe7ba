/** The Python environments at hand, found by looking at files. Nothing is run, so the layouts are the usual ones. */
import type { FileSystem } from "./file-system.js";
import type { Interpreter } from "./interpreter.js";
import { resolvePyenvShim } from "./pyenv.js";
import { homeFolder, searchPathOf, type Surroundings } from "./surroundings.js";
import { readText } from "./text.js";
import { executableIn, PROJECT_VENV_NAMES, PYTHON_NAME, readVenvConfig, venvOf } from "./venv.js";

export type EnvironmentKind =
  | "project"
  | "activated"
  /** The Python that `pip` or `pip3` on PATH installs into. */
  | "pip"
  /** A `python` or `python3` on PATH. */
  | "path"
  | "poetry"
  | "pipenv"
  | "virtualenvwrapper"
  | "conda"
  | "pyenv"
  | "system"
  | "user";

export interface Environment {
  readonly kind: EnvironmentKind;
  readonly prefix: string;
  /** Null for a user site, which belongs to every interpreter of its version. */
  readonly executable: string | null;
  /** `3.12`; null where the layout doesn't tell. */
  readonly version: string | null;
  /** Never empty. */
  readonly siteFolders: readonly string[];
}

type Place = readonly [kind: EnvironmentKind, prefix: string | undefined];

/** Likeliest first. No site folder comes twice, and none of `current`'s comes at all. */
export function findOtherEnvironments(surroundings: Surroundings, current: Interpreter): Environment[] {
  const { fs } = surroundings;
  const seen = new Set(current.siteFolders.map(({ path }) => fs.realPath(path)));
  const isNew = (folder: string): boolean => !seen.has(fs.realPath(folder)) && !!seen.add(fs.realPath(folder));
  return placesToLook(surroundings)
    .flatMap(([kind, prefix]) => (prefix ? environmentsAt(fs, kind, fs.paths.resolve(surroundings.cwd, prefix)) : []))
    .map((environment) => ({ ...environment, siteFolders: environment.siteFolders.filter(isNew) }))
    .filter(({ siteFolders }) => siteFolders.length > 0);
}

function placesToLook(surroundings: Surroundings): Place[] {
  const { fs, env, projectRoot } = surroundings;
  const { join } = fs.paths;
  const home = homeFolder(env);
  const each = (kind: EnvironmentKind, prefixes: readonly (string | undefined)[]): Place[] =>
    prefixes.map((prefix) => [kind, prefix]);
  const inside = (kind: EnvironmentKind, folders: readonly (string | undefined)[]): Place[] =>
    each(kind, subfolders(fs, folders));
  const projectVenvs = [...PROJECT_VENV_NAMES, "env", ".env"].map((name) => join(projectRoot, name));
  const otherVenvs = subfolders(fs, [projectRoot]).filter((folder) => readVenvConfig(fs, folder));
  const poetryHomes = [env.XDG_CACHE_HOME ?? join(home, ".cache"), join(home, "Library/Caches")];
  return [
    ...each("project", [...projectVenvs, ...otherVenvs]),
    ...each("activated", [env.VIRTUAL_ENV, env.CONDA_PREFIX]),
    ...each("pip", prefixesOfCommands(surroundings, ["pip", "pip3"])),
    ...each("path", prefixesOfCommands(surroundings, ["python", "python3"])),
    ...inside("poetry", [env.POETRY_VIRTUALENVS_PATH, ...poetryHomes.map((at) => join(at, "pypoetry/virtualenvs"))]),
    ...inside("poetry", [env.LOCALAPPDATA && join(env.LOCALAPPDATA, "pypoetry/Cache/virtualenvs")]),
    ...inside("pipenv", [join(env.XDG_DATA_HOME ?? join(home, ".local/share"), "virtualenvs")]),
    ...inside("virtualenvwrapper", [env.WORKON_HOME, join(home, ".virtualenvs"), join(home, "Envs")]),
    ...each("conda", condaPrefixes(surroundings)),
    ...inside("pyenv", [join(env.PYENV_ROOT ?? join(home, ".pyenv"), "versions")]),
    ...each("system", fs.paths.sep === "/" ? ["/usr", "/usr/local", "/opt/homebrew"] : []),
    ...inside("system", [env.LOCALAPPDATA && join(env.LOCALAPPDATA, "Programs/Python")]),
    ...each("user", [env.PYTHONUSERBASE ?? join(home, ".local")]),
    ...inside("user", [join(home, "Library/Python"), env.APPDATA && join(env.APPDATA, "Python")]),
  ];
}

function condaPrefixes({ fs, env }: Surroundings): string[] {
  const { join, dirname } = fs.paths;
  const home = homeFolder(env);
  const usual = ["miniconda3", "anaconda3", "miniforge3", "mambaforge", "micromamba", ".conda"];
  const roots = [...(env.CONDA_EXE ? [dirname(dirname(env.CONDA_EXE))] : []), ...usual.map((name) => join(home, name))];
  const registered = readText(fs, join(home, ".conda/environments.txt"))?.split("\n") ?? [];
  return [...roots.flatMap((root) => [root, ...subfolders(fs, [join(root, "envs")])]), ...registered];
}

/** The prefix of the Python behind the first of each command on PATH. */
function prefixesOfCommands(surroundings: Surroundings, commands: readonly string[]): (string | undefined)[] {
  const { fs, env, cwd } = surroundings;
  const { resolve, dirname, basename } = fs.paths;
  return commands.map((command) => {
    const program = searchPathOf(fs, env)
      .flatMap((folder) => [resolve(cwd, folder, command), resolve(cwd, folder, `${command}.exe`)])
      .find((path) => fs.kind(path) === "file" && resolvePyenvShim(surroundings, path)?.kind !== "system");
    if (!program) return undefined;
    const shim = resolvePyenvShim(surroundings, program);
    const script = shim?.kind === "program" ? shim.path : program;
    const python = PYTHON_NAME.test(command) ? script : (interpreterInShebang(fs, script) ?? script);
    const folder = dirname(venvOf(fs, python) ? python : fs.realPath(python));
    return /^(bin|Scripts)$/.test(basename(folder)) ? dirname(folder) : folder;
  });
}

function interpreterInShebang(fs: FileSystem, script: string): string | undefined {
  const path = /^#! *(\S+)/.exec(readText(fs, script) ?? "")?.[1];
  return path && PYTHON_NAME.test(fs.paths.basename(path)) ? path : undefined;
}

/** One prefix, such as /usr, can hold several versions. */
function environmentsAt(fs: FileSystem, kind: EnvironmentKind, prefix: string): Environment[] {
  const { join } = fs.paths;
  const existing = (folders: string[]): string[] =>
    folders.map((folder) => join(prefix, folder)).filter((folder) => fs.kind(folder) === "folder");
  const executableFor = (name: string): string | null => {
    const exact = join(prefix, "bin", name);
    if (kind === "user") return null;
    const general = executableIn(fs, prefix);
    const isSame = general && (fs.kind(exact) !== "file" || fs.realPath(general) === fs.realPath(exact));
    return isSame ? general : fs.kind(exact) === "file" ? exact : null;
  };
  const versioned = [...(fs.list(join(prefix, "lib"))?.keys() ?? [])].filter((name) => /^python\d\.\d+t?$/.test(name));
  const environments = versioned.sort().map((name): Environment => {
    const debian = name.startsWith("python3") ? ["lib/python3/dist-packages"] : [];
    const usual = [`lib/${name}/site-packages`, `lib64/${name}/site-packages`, `lib/${name}/dist-packages`];
    const siteFolders = existing([`local/lib/${name}/dist-packages`, ...usual, ...debian]);
    return { kind, prefix, executable: executableFor(name), version: name.slice("python".length), siteFolders };
  });
  const unversioned = existing(["Lib/site-packages", "site-packages", "lib/python/site-packages"]);
  environments.push({ kind, prefix, executable: executableFor("python"), version: null, siteFolders: unversioned });
  return environments.filter(({ executable }) => executable !== null || kind === "user");
}

function subfolders(fs: FileSystem, folders: readonly (string | undefined)[]): string[] {
  return folders.flatMap((folder) => {
    const entries = [...((folder && fs.list(folder)) || [])].filter(([, kind]) => kind === "folder");
    return entries.map(([name]) => fs.paths.join(folder ?? "", name)).sort();
  });
}
