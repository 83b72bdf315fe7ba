/** The commands in help lines that install something, written for this project's tools. */
import { readText } from "../../host/text.js";
import { launchWords } from "../../simulator/launch.js";
import { type Inquiry, perWorld } from "../inquiry.js";
import { shellCommand } from "../shell.js";
import { displayPath } from "../wording.js";
import { pythonCommand, pythonWord } from "./commands.js";
import { declarationOf } from "./distributions.js";
import { isPackageFolder } from "./naming.js";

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
export function launchInsideTool(inquiry: Inquiry): { tool: string; command: string } | undefined {
  const tool = projectTool(inquiry);
  const { prefix, basePrefix, platform } = inquiry.world.interpreter;
  if (!tool || prefix !== basePrefix) return undefined;
  return { tool, command: shellCommand([tool, "run", "python", ...launchWords(inquiry.run.launch)], platform) };
}

export function toolEnvironmentNotes(inquiry: Inquiry): string[] {
  const { tool, command } = launchInsideTool(inquiry) ?? {};
  return tool ? [`this launch is outside the environment that ${tool} manages; to start inside it: ${command}`] : [];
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
