/** Cures that change the launch or the environment. They are simulated and printed, never run. */
import { topName } from "../finders/dotted-names.js";
import type { Interpreter } from "../host/interpreter.js";
import { UserError } from "../host/user-error.js";
import { parseCommand } from "../project/config-launch.js";
import { pytestLaunch } from "../project/pytest/launch.js";
import type { Diagnostic, Fix } from "../rules/diagnostic.js";
import { launchCommand, sameLaunch } from "../rules/evidence/commands.js";
import { installCommand, installProjectCommand } from "../rules/evidence/installing.js";
import type { Remedy } from "../rules/remedy.js";
import type { Launch } from "../simulator/launch.js";
import { World } from "../simulator/world.js";
import { BeforeAfter } from "./before-after.js";
import { Draft } from "./draft.js";
import type { RemedyOf } from "./edit.js";
import type { Bench, Trial } from "./trial.js";
import { describeFailure } from "./verify.js";

/** Undefined for a remedy that is no command, or that does not help. `before` shows `finding`. */
export function commandFor(bench: Bench, before: Trial, finding: Diagnostic, remedy: Remedy): Fix | undefined {
  const { inquiry } = before;
  const { world, run, paths } = inquiry;
  const verified = (
    description: string,
    command: string,
    where: World,
    launch: Launch | undefined,
  ): Fix | undefined => {
    const after = launch && bench.try(where, launch);
    if (!after || !isCured(before, after, finding)) return undefined;
    const notes = after.crash ? [`further on, it meets another failure: ${describeFailure(after, after.crash)}`] : [];
    return { description, applicability: "command", verified: true, command, ...(notes.length > 0 && { notes }) };
  };
  switch (remedy.kind) {
    case "launch": {
      const folder = remedy.folder === inquiry.options.cwd ? "this folder" : inquiry.show(remedy.folder);
      return verified(
        `start it like this, from ${folder}`,
        launchCommand(inquiry, remedy),
        world,
        launchOf(world, run.launch, remedy),
      );
    }
    case "install-project": {
      const PYTHONPATH = [run.launch.env.PYTHONPATH, remedy.sourceRoot].filter(Boolean).join(paths.delimiter);
      const launch = { ...run.launch, env: { ...run.launch.env, PYTHONPATH } };
      return verified(
        "install the project, so that its modules are on sys.path",
        installProjectCommand(inquiry, remedy.folder),
        world,
        launch,
      );
    }
    case "use-interpreter": {
      const [description, command] = [
        "use the interpreter that has it",
        launchCommand(inquiry, sameLaunch(inquiry), remedy.executable),
      ];
      const other = worldOf(before, remedy.executable);
      return other ? verified(description, command, other, run.launch) : unverified(description, command);
    }
    case "install":
      return unverified(`install ${remedy.distribution}`, installCommand(inquiry, remedy.distribution));
    default:
      return undefined;
  }
}

function unverified(description: string, command: string): Fix {
  return { description, applicability: "command", verified: false, command };
}

function isCured(before: Trial, after: Trial, { causeKey }: Diagnostic): boolean {
  if (after.isCutShort || after.diagnostics.some((other) => other.causeKey === causeKey)) return false;
  if (!after.crash) return true;
  if (!before.crash || after.crash.cause.kind !== "module-not-found") return false;
  // What is left must be in the way whatever the launch: a module that neither launch has, on a later line.
  const { world, sysPath, options } = before.inquiry;
  const isLost = world.finder.findSpec(topName(after.crash.cause.requested), sysPath) !== null;
  const isLater = new BeforeAfter(Draft.of(world, options.cwd)).getsFurther(before.crash, after.crash);
  return !isLost && isLater && after.crash.frames.length <= before.crash.frames.length;
}

function launchOf(world: World, old: Launch, { words, folder, env }: RemedyOf<"launch">): Launch | undefined {
  const command = parseCommand(words);
  const changes = Object.fromEntries(Object.entries(env).map(([name, value]) => [name, value ?? undefined]));
  try {
    return command && pytestLaunch(world, { ...command, cwd: folder, env: { ...old.env, ...changes } });
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Another environment is never run to be asked. One of the same version differs only in its site folders. */
function worldOf({ inquiry }: Trial, executable: string): World | undefined {
  const { world, options } = inquiry;
  const folders = options.otherEnvironments?.().find((other) => other.executable === executable)?.siteFolders ?? [];
  const versioned = `python${world.interpreter.version.slice(0, 2).join(".")}`;
  if (!folders.some((folder) => folder.split(world.fs.paths.sep).includes(versioned))) return undefined;
  const siteFolders = folders.map((path) => ({ path, kind: "venv" as const }));
  const interpreter: Interpreter = { ...world.interpreter, executable, siteFolders };
  return new World(
    { fs: world.fs, projectRoot: world.projectRoot, isAssumedInstalled: world.isAssumedInstalled, interpreter },
    world.sources,
  );
}
