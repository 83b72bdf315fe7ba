/** The commands in help lines that start Python, written for this interpreter and this platform. */
import { launchWords } from "../../simulator/launch.js";
import type { Advice } from "../finding.js";
import { type Inquiry } from "../inquiry.js";
import type { Remedy } from "../remedy.js";
import { changeFolder, shellCommand, shellQuote } from "../shell.js";
import { displayPath } from "../wording.js";
import { dottedName } from "./naming.js";

export type LaunchRemedy = Extract<Remedy, { kind: "launch" }>;

const FOUND_THROUGH_PATH = new Set(["PATH", "VIRTUAL_ENV", "CONDA_PREFIX"]);

/** The word that starts an interpreter from `folder`. */
export function pythonWord({ world, paths, options }: Inquiry, folder: string = options.cwd, other?: string): string {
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

export function pythonCommand(inquiry: Inquiry, words: readonly string[]): string {
  return shellCommand([pythonWord(inquiry), ...words], inquiry.world.interpreter.platform);
}
