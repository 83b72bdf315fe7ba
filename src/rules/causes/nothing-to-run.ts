/** The launches that Python gives up on before any of the user's code has run. */
import { isIdentifier, lineage } from "../../finders/dotted-names.js";
import { type LaunchTarget, launchWords } from "../../simulator/launch.js";
import type { Failure, Lookup } from "../../simulator/run.js";
import { MAIN_GUARD } from "../evidence/bindings.js";
import { launchCommand, sameLaunch } from "../evidence/commands.js";
import { installCommand } from "../evidence/installing.js";
import { filesCalled } from "../evidence/project-index.js";
import type { Advice, Finding } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { shellCommand } from "../shell.js";
import { closestSpelling } from "../spelling.js";
import { OR } from "../wording.js";
import { explainClash } from "./shadowing.js";

const ENVIRONMENT_TOOLS = ["poetry", "uv", "pdm", "pipenv", "hatch"];

/** To the other rules, a module that `-m` does not find is like any missing module. */
export function asMissingModule(failure: Failure, { run }: Inquiry): Failure | undefined {
  const { cause } = failure;
  const { target } = run.launch;
  if (cause.kind !== "launcher" || cause.problem !== "no-module" || !cause.lookup) return undefined;
  const requested = target.kind === "module" ? target.name : cause.lookup.name;
  return { ...failure, cause: { kind: "module-not-found", lookup: cause.lookup, requested } };
}

export function explainNothingToRun(failure: Failure, inquiry: Inquiry): Finding | undefined {
  const { cause } = failure;
  if (cause.kind !== "launcher") return undefined;
  const { target, cwd } = inquiry.run.launch;
  const word = target.kind === "script" ? target.path : target.kind === "module" ? target.name : "";
  const common = { rule: "nothing-to-run", subject: word } as const;
  switch (cause.problem) {
    case "no-script":
      return { ...common, ...missingScript(inquiry, inquiry.paths.resolve(cwd, word)) };
    case "no-main":
      return (
        clashBehindMain(inquiry, failure, word) ?? {
          ...common,
          message: `\`${word}\` has no __main__.py, so there is nothing to run`,
          ...missingMain(inquiry, target, word),
        }
      );
    case "relative-name": {
      const name = word.replace(/^[./\\]+|\.py$/g, "").replace(/[/\\]/g, ".");
      return {
        ...common,
        message: "-m takes a full dotted name, with no dot or path in front",
        ...adviseTarget(inquiry, { kind: "module", name }),
      };
    }
    case "no-module":
      return {
        ...common,
        message: `\`${word}\` is no module that -m can run`,
        help: "name a module that has Python source, or a package with a __main__.py",
      };
  }
}

/** Another package of that name has a `__main__.py`. */
function clashBehindMain(inquiry: Inquiry, failure: Failure, name: string): Finding | undefined {
  const parent = inquiry.run.launch.target.kind === "module" ? inquiry.moduleNamed(name) : undefined;
  if (!parent?.searchPath) return undefined;
  const requested = `${name}.__main__`;
  const lookup: Lookup = {
    name: requested,
    site: null,
    parent,
    searchPath: parent.searchPath,
    answer: { by: "nobody", reason: "absent" },
  };
  return explainClash({ ...failure, cause: { kind: "module-not-found", lookup, requested } }, inquiry);
}

function missingScript(inquiry: Inquiry, file: string): Advice & Pick<Finding, "message"> {
  const { paths, world } = inquiry;
  if (world.fs.kind(file))
    return { message: `Python cannot open ${inquiry.show(file)}`, help: "make it a file that you may read" };
  const [folder, name] = [paths.dirname(file), paths.basename(file)];
  const neighbours = [...(world.fs.list(folder)?.keys() ?? [])].sort();
  const neighbour = neighbours.find((other) => other.startsWith(`${name}.`)) ?? closestSpelling(name, neighbours);
  const meant = filesCalled(inquiry, name)[0] ?? (neighbour && paths.join(folder, neighbour));
  const message = `there is no file ${inquiry.show(file)}`;
  const { args, cwd } = inquiry.run.launch;
  if (folder === cwd && ENVIRONMENT_TOOLS.includes(name) && args[0] === "run") {
    const command = shellCommand([name, "run", "pyimport", "explain", ...args.slice(1)], world.interpreter.platform);
    return { message: `${message}; ${name} is a tool that starts Python`, help: `let it start pyimport: ${command}` };
  }
  // `pyimport explain pytest`
  const isModule =
    !meant && folder === inquiry.run.launch.cwd && name.split(".").every(isIdentifier) && isFindable(inquiry, name);
  if (isModule)
    return { message: `${message}; \`${name}\` is a module`, ...adviseTarget(inquiry, { kind: "module", name }) };
  if (!meant) return { message, help: `check the name, and the folder that you are in: ${inquiry.run.launch.cwd}` };
  return { message, ...adviseTarget(inquiry, { kind: "script", path: paths.relative(inquiry.run.launch.cwd, meant) }) };
}

function isFindable({ world, sysPath }: Inquiry, name: string): boolean {
  let folders: readonly string[] = sysPath;
  return lineage(name).every((part) => {
    const spec = world.finder.findSpec(part, folders);
    folders = spec?.searchPath ?? [];
    return spec !== null;
  });
}

function missingMain(inquiry: Inquiry, target: LaunchTarget, word: string): Advice {
  const { paths, world, run } = inquiry;
  const folder =
    target.kind === "script" ? paths.resolve(run.launch.cwd, word) : inquiry.moduleNamed(word)?.searchPath?.[0];
  if (folder === undefined) return { help: "run one of its modules instead" };
  const programs = [...(world.fs.list(folder)?.keys() ?? [])].sort().filter((name) => {
    const parsed = name.endsWith(".py") && name !== "__init__.py" ? inquiry.parse(paths.join(folder, name)) : undefined;
    return parsed !== undefined && (name === "main.py" || MAIN_GUARD.test(parsed.source.raw));
  });
  const create = `put the code that starts it into ${inquiry.show(paths.join(folder, "__main__.py"))}`;
  const program = programs.find((name) => name === "main.py") ?? programs[0];
  const isBare = target.kind === "module" && !word.includes(".") && inquiry.moduleNamed(word)?.kind === "namespace";
  if (program === undefined && isBare) {
    return {
      notes: [
        `\`${word}\` is only the folder ${inquiry.show(folder)}; no tool of that name is installed for this interpreter`,
      ],
      help: `if you meant a tool, install it: ${installCommand(inquiry, word)}${OR}${create}`,
    };
  }
  if (program === undefined)
    return {
      help: inquiry.isOwn({ file: folder }) ? create : `it is a library, not a program: use \`import ${word}\``,
    };
  const advice = adviseTarget(
    inquiry,
    target.kind === "script"
      ? { kind: "script", path: paths.join(word, program) }
      : { kind: "module", name: `${word}.${program.slice(0, -3)}` },
  );
  return inquiry.isOwn({ file: folder }) ? { ...advice, help: `${create}${OR}${advice.help}` } : advice;
}

function adviseTarget(inquiry: Inquiry, target: LaunchTarget): Advice {
  const launch = sameLaunch(inquiry, { words: launchWords({ ...inquiry.run.launch, target }) });
  return { help: `run: ${launchCommand(inquiry, launch)}`, remedies: [launch] };
}
