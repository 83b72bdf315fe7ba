/** The commands in help lines, written for this interpreter, this project's tools and this platform. */
import { readText } from "../../host/text.js";
import { launchWords } from "../../simulator/launch.js";
import type { Advice } from "../finding.js";
import { type Inquiry, perWorld } from "../inquiry.js";
import type { Remedy } from "../remedy.js";
import { changeFolder, shellCommand, shellQuote } from "../shell.js";
import { displayPath } from "../wording.js";
import { declarationOf } from "./distributions.js";
import { dottedName, isPackageFolder } from "./project-index.js";

export type LaunchRemedy = Extract<Remedy, { kind: "launch" }>;

const FOUND_THROUGH_PATH = new Set(["PATH", "VIRTUAL_ENV", "CONDA_PREFIX"]);

/** The word that starts an interpreter from `folder`. */
function pythonWord({ world, paths, options }: Inquiry, folder: string = options.cwd, other?: string): string {
  const { executable, label } = world.interpreter;
  if (!other && FOUND_THROUGH_PATH.has(label)) return paths.basename(executable);
  const shown = displayPath(other ?? executable, folder, paths);
  return shown.includes(paths.sep) ? shown : `.${paths.sep}${shown}`;
}

export function launchCommand(inquiry: Inquiry, { words, folder, env }: LaunchRemedy, executable?: string): string {
  const { platform } = inquiry.world.interpreter;
  const { cwd } = inquiry.options;
  const move = changeFolder(displayPath(folder, cwd, inquiry.paths), platform);
  const settings = Object.entries(env).map(([name, value]) =>
    platform === "win32" ? `set "${name}=${value ?? ""}" && ` : `${name}=${value === null ? "" : shellQuote(value)} `,
  );
  return move + settings.join("") + shellCommand([pythonWord(inquiry, folder, executable), ...words], platform);
}

export function sameLaunch({ run }: Inquiry, changes: Partial<LaunchRemedy> = {}): LaunchRemedy {
  return { kind: "launch", words: launchWords(run.launch), folder: run.launch.cwd, env: {}, ...changes };
}

/** For a launch whose `-m` starts with `name`, and should start with `meant`. */
export function adviseRespeltLaunch(inquiry: Inquiry, name: string, meant: string): Advice | undefined {
  const { launch } = inquiry.run;
  const { target } = launch;
  if (target.kind !== "module" || !`${target.name}.`.startsWith(`${name}.`)) return undefined;
  const words = launchWords({ ...launch, target: { kind: "module", name: meant + target.name.slice(name.length) } });
  const remedy = sameLaunch(inquiry, { words });
  return { help: `run: ${launchCommand(inquiry, remedy)}`, remedies: [remedy] };
}

export function launchWithoutFlags(inquiry: Inquiry, unwanted: readonly string[]): LaunchRemedy {
  const { launch } = inquiry.run;
  return sameLaunch(inquiry, {
    words: launchWords({ ...launch, flags: launch.flags.filter((flag) => !unwanted.includes(flag)) }),
  });
}

export function launchWithPath(inquiry: Inquiry, folder: string): LaunchRemedy {
  const { cwd, env } = inquiry.run.launch;
  const entries = [displayPath(folder, cwd, inquiry.paths), env.PYTHONPATH].filter(Boolean);
  return { ...launchWithoutFlags(inquiry, ["I", "E"]), env: { PYTHONPATH: entries.join(inquiry.paths.delimiter) } };
}

/** Runs the launched file with `-m` from `root`, where it has a dotted name there. */
export function launchAsModule(inquiry: Inquiry, root: string): LaunchRemedy | undefined {
  const { main, launch } = inquiry.run;
  const file = main?.file ?? "";
  const dotted = file.endsWith(".py") ? dottedName(inquiry, file, root) : undefined;
  // Given a package, -m would look for its `__main__.py`.
  const name = dotted && inquiry.paths.basename(file) === "__init__.py" ? `${dotted}.__init__` : dotted;
  if (!name?.includes(".")) return undefined;
  const flags = launch.flags.filter((flag) => flag !== "I" && flag !== "P");
  const words = launchWords({ ...launch, flags, target: { kind: "module", name: name.replace(/\.__main__$/, "") } });
  return sameLaunch(inquiry, { words, folder: root });
}

export function pipCommand(inquiry: Inquiry, words: readonly string[]): string {
  const python = pythonWord(inquiry);
  const command = isMadeByUv(inquiry) ? ["uv", "pip", ...words, "--python", python] : [python, "-m", "pip", ...words];
  return shellCommand(command, inquiry.world.interpreter.platform);
}

/** uv puts no pip into the environments that it makes. */
const isMadeByUv = perWorld(({ world, paths }): boolean => {
  return /^uv\s*=/m.test(readText(world.fs, paths.join(world.interpreter.prefix, "pyvenv.cfg")) ?? "");
});

const LOCK_FILES = { "uv.lock": "uv", "poetry.lock": "poetry", "pdm.lock": "pdm" } as const;

/** The tool that manages the project's environment, where it keeps a lock file. */
function projectTool({ world }: Inquiry): "uv" | "poetry" | "pdm" | undefined {
  return Object.entries(LOCK_FILES).find(([file]) => world.fs.list(world.projectRoot)?.has(file))?.[1];
}

/** Such a tool installs into an environment of its own, which does nothing for a launch outside it. */
export function toolEnvironmentNotes(inquiry: Inquiry): string[] {
  const tool = projectTool(inquiry);
  const { prefix, basePrefix, platform } = inquiry.world.interpreter;
  if (!tool || prefix !== basePrefix) return [];
  const command = shellCommand([tool, "run", "python", ...launchWords(inquiry.run.launch)], platform);
  return [`this launch is outside the environment that ${tool} manages; to start inside it: ${command}`];
}

/** pip refuses to install into a Python that the operating system manages (PEP 668). */
function installWithPip(inquiry: Inquiry, words: readonly string[]): string {
  const { fs, interpreter } = inquiry.world;
  const { prefix, basePrefix, stdlibPath } = interpreter;
  const isManaged = prefix === basePrefix && stdlibPath.some((folder) => fs.list(folder)?.has("EXTERNALLY-MANAGED"));
  if (!isManaged) return pipCommand(inquiry, ["install", ...words]);
  const install = shellCommand([".venv/bin/python", "-m", "pip", "install", ...words]);
  return `${pythonCommand(inquiry, ["-m", "venv", ".venv"])} && ${install} && . .venv/bin/activate`;
}

export function installCommand(inquiry: Inquiry, distribution: string): string {
  const tool = projectTool(inquiry);
  const declared = declarationOf(inquiry, distribution);
  if (declared?.file.endsWith(".txt")) return installWithPip(inquiry, ["-r", inquiry.show(declared.file)]);
  if (!tool) return installWithPip(inquiry, [distribution]);
  // The manifest may list it under an extra.
  if (declared)
    return { uv: "uv sync --all-extras", poetry: "poetry install --all-extras", pdm: "pdm install -G:all" }[tool];
  return shellCommand([tool, "add", distribution], inquiry.world.interpreter.platform);
}

export function installProjectCommand(inquiry: Inquiry, folder: string): string {
  const tool = folder === inquiry.world.projectRoot ? projectTool(inquiry) : undefined;
  if (tool) return tool === "uv" ? "uv sync" : `${tool} install`;
  return installWithPip(inquiry, ["-e", displayPath(folder, inquiry.options.cwd, inquiry.paths)]);
}

/** The folder to install in order to put `sourceRoot` on sys.path. */
export function installableFolder(inquiry: Inquiry, sourceRoot: string): string | undefined {
  const { world, paths } = inquiry;
  const folder = paths.basename(sourceRoot) === "src" ? paths.dirname(sourceRoot) : sourceRoot;
  // Installing a project with a src layout puts only src/ on the path.
  const inSource = [...(world.fs.list(paths.join(folder, "src"))?.keys() ?? [])];
  if (folder === sourceRoot && inSource.some((name) => isPackageFolder(inquiry, paths.join(folder, "src", name))))
    return undefined;
  if (world.fs.list(folder)?.has("setup.py")) return folder;
  const pyproject = readText(world.fs, paths.join(folder, "pyproject.toml")) ?? "";
  return /^\[(project|build-system|tool\.poetry)\]/m.test(pyproject) ? folder : undefined;
}

export function pythonCommand(inquiry: Inquiry, words: readonly string[]): string {
  return shellCommand([pythonWord(inquiry), ...words], inquiry.world.interpreter.platform);
}
