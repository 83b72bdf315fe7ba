import { forcesSite, pathFileOf } from "./path-file.js";
import { isWithin } from "./paths.js";
import type { ProbeTarget } from "./probe/core.js";
import { isInCheckout } from "./project-root.js";
import { resolvePyenvShim } from "./pyenv.js";
import { homeFolder, searchPathOf, type Surroundings } from "./surroundings.js";
import { isProjectEnvironment, isToolEnvironment } from "./tool-environment.js";
import { baseInterpretersOf, executableIn, PROJECT_VENV_NAMES, PYTHON_NAME, readVenvConfig, venvOf } from "./venv.js";

export interface InterpreterRequest extends Surroundings {
  /** What the user named on the command line: a path, a virtual environment or a command. It is trusted. */
  readonly python?: string;
  /** Where they named it. Default: `--python`. */
  readonly pythonLabel?: string;
  /** The configuration's `python`, and the folder that it is relative to. It may have come with the checkout. */
  readonly configured?: { readonly python: string; readonly folder: string };
}

export type Outcome =
  | { readonly kind: "found"; readonly target: ProbeTarget }
  /** Nothing is there, so the search goes on. */
  | { readonly kind: "absent"; readonly note: string }
  /** It is the one that was meant, so another in its place would give a wrong answer. */
  | { readonly kind: "unusable"; readonly note: string };

/** One place in which an interpreter was looked for. */
export type Choice = Outcome & { readonly label: string };

/** The places to look, in order. Nothing is run. */
export function* interpreterChoices(request: InterpreterRequest): Generator<Choice> {
  const { env, python, configured } = request;
  if (python !== undefined) {
    yield { label: request.pythonLabel ?? "--python", ...namedByUser(request, python) };
    return;
  }
  if (configured !== undefined) {
    yield {
      label: "configuration",
      ...namedByProject({ ...request, projectRoot: configured.folder }, configured.python),
    };
    return;
  }
  // The wheel's launcher sets this.
  const own = env.PYIMPORT_INSTALLED_IN;
  if (own && isProjectEnvironment(request.fs, own)) yield { label: "pyimport's environment", ...trusted(request, own) };
  for (const label of ["VIRTUAL_ENV", "CONDA_PREFIX"]) yield { label, ...activated(request, env[label]) };
  for (const label of PROJECT_VENV_NAMES) yield { label, ...projectVenv(request, label) };
  for (const command of ["python", "python3"]) yield { label: "PATH", ...onPath(request, command) };
}

function namedByUser(request: Surroundings, name: string): Outcome {
  const path = pathOf(request, request.cwd, name);
  const isCommand = isBareName(name) && (request.fs.kind(path) === undefined || PYTHON_NAME.test(name));
  return isCommand ? onPath(request, name) : trusted(request, path);
}

function namedByProject(request: Surroundings, name: string): Outcome {
  const { fs, projectRoot } = request;
  const path = pathOf(request, projectRoot, name);
  const isCommand = isBareName(name) && fs.kind(path) === undefined;
  const executable = fs.kind(path) === "folder" ? executableIn(fs, path) : path;
  // The probe is piped to it, so any other program might do anything.
  if (executable && !PYTHON_NAME.test(fs.paths.basename(executable))) {
    const problem = fs.kind(path) === undefined && !isCommand ? "does not exist" : "is not named like a Python";
    return { kind: "unusable", note: `${name} ${problem}` };
  }
  if (isCommand) return onPath(request, name);
  if (!isInCheckout(request, executable ?? path)) return trusted(request, path);
  const venv = executable && executable === path ? venvOf(fs, path) : path;
  return venv && readVenvConfig(fs, venv) ? throughBase(request, venv) : refusal(request, path);
}

function activated(request: Surroundings, prefix: string | undefined): Outcome {
  if (!prefix) return { kind: "absent", note: "not set" };
  const path = request.fs.paths.resolve(request.cwd, prefix);
  if (isToolEnvironment(request.fs, path)) return { kind: "absent", note: `${path} was made for a tool` };
  // A shell falls back on PATH when the activated environment was deleted, or is a conda one without Python.
  return executableIn(request.fs, path) ? trusted(request, path) : { kind: "absent", note: `no Python in ${path}` };
}

function projectVenv(request: Surroundings, name: string): Outcome {
  const { fs, cwd, projectRoot } = request;
  const folders = isWithin(fs.paths, projectRoot, cwd) ? [projectRoot, cwd] : [projectRoot];
  const candidates = [...folders, ...workspaceRoots(request)].map((folder) => fs.paths.join(folder, name));
  const venv = candidates.find((prefix) => readVenvConfig(fs, prefix));
  if (venv) return throughBase(request, venv);
  const conda = candidates.find((prefix) => fs.kind(fs.paths.join(prefix, "conda-meta")) === "folder");
  return conda ? refusal(request, conda) : { kind: "absent", note: `no virtual environment in ${projectRoot}` };
}

/** The folders above the project in its repository: the members of a workspace share the environment at its top. */
function workspaceRoots(request: Surroundings): string[] {
  const { paths } = request.fs;
  const parent = paths.dirname(request.projectRoot);
  return isInCheckout(request, parent) ? [parent, ...workspaceRoots({ ...request, projectRoot: parent })] : [];
}

function onPath(request: Surroundings, command: string): Outcome {
  const { fs, env } = request;
  const names = fs.paths.sep === "/" ? [command] : [`${command}.exe`, command];
  let note = `no ${command}`;
  for (const folder of searchPathOf(fs, env)) {
    const path = names.map((name) => fs.paths.resolve(request.cwd, folder, name)).find((p) => fs.kind(p) === "file");
    const venv = path && venvOf(fs, path);
    if (!path || (venv && isToolEnvironment(fs, venv))) continue;
    if (!fs.paths.isAbsolute(folder) || isInCheckout(request, path)) {
      if (venv) return throughBase(request, venv);
      note = `${path} may have come with the project, so it is not run`;
    } else if (resolvePyenvShim(request, path)?.kind !== "system") {
      return trusted(request, path);
    }
  }
  return { kind: "absent", note };
}

function trusted(request: Surroundings, path: string): Outcome {
  const { fs } = request;
  const program = fs.kind(path) === "folder" ? executableIn(fs, path) : path;
  if (!program) return { kind: "unusable", note: `${path} is a folder with no Python in it` };
  if (fs.kind(program) === undefined) return { kind: "unusable", note: `${program} does not exist` };
  if (fs.kind(program) !== "file") return { kind: "unusable", note: `${program} is a dead link, or no regular file` };
  const shim = resolvePyenvShim(request, program);
  if (shim?.kind === "not-installed") {
    return { kind: "unusable", note: `pyenv selects Python ${shim.versions.join(", ")}, which is not installed` };
  }
  return found(request, { program: shim?.kind === "program" ? shim.path : program });
}

/** Anything in a virtual environment that came with the checkout could be a trap, so its base interpreter stands in. */
function throughBase(request: Surroundings, prefix: string): Outcome {
  const { fs } = request;
  const bases = baseInterpretersOf(fs, prefix);
  const program = bases.find((path) => !isInCheckout(request, path) && !isWithin(fs.paths, prefix, path));
  const executable = executableIn(fs, prefix) ?? fs.paths.join(prefix, "bin", "python");
  if (program) return found(request, { program, venv: { prefix, executable } });
  if (bases.some((path) => !isWithin(fs.paths, prefix, path))) return refusal(request, prefix);
  const home = readVenvConfig(fs, prefix)?.get("home") ?? "a folder that pyvenv.cfg does not name";
  return { kind: "unusable", note: `${prefix} was made from a Python in ${home}, which is not there; make it again` };
}

function found({ fs }: Surroundings, target: ProbeTarget): Outcome {
  const pathFile = pathFileOf(fs, target.program);
  if (pathFile === undefined || !forcesSite(fs, pathFile)) return { kind: "found", target };
  const note = `the line \`import site\` in ${pathFile} makes this Python run installed code whenever it starts`;
  return { kind: "unusable", note };
}

function refusal({ fs }: Surroundings, path: string): Outcome {
  if (fs.kind(path) === undefined) return { kind: "unusable", note: `${path} does not exist` };
  const note = `using ${path} would run a program from inside the project; if you trust it, name it with --python`;
  return { kind: "unusable", note };
}

function isBareName(name: string): boolean {
  return !/[\\/]/.test(name);
}

function pathOf({ fs, env }: Surroundings, folder: string, name: string): string {
  return /^~[\\/]/.test(name) ? fs.paths.join(homeFolder(env), name.slice(2)) : fs.paths.resolve(folder, name);
}
