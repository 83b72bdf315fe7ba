import { Command, InvalidArgumentError, Option } from "commander";
import { version } from "../../package.json";
import { UserError } from "../host/user-error.js";
import { shellCommand } from "../rules/shell.js";
import type { Launch } from "../simulator/launch.js";
import { parseLaunchArguments, startsWithLaunch } from "./launch-arguments.js";
import { CHECK_FORMATS, GRAPH_FORMATS, PLAIN_FORMATS } from "./options.js";
import type { CheckOptions, CommonOptions, ExplainOptions, FixOptions } from "./options.js";
import type { GraphOptions, InspectOptions, RuleOptions } from "./options.js";
import { complain, print, workingFolder } from "./output.js";

const LAUNCH = "what follows `python`: [-I] [-E] [-s] [-S] [-P], then SCRIPT, -m MODULE or -c CODE";

/** Runs a command line, less `pyimport`, to its exit code. A command's module is loaded only when it runs. */
export async function runProgram(words: readonly string[]): Promise<number> {
  if (startsWithLaunch(words)) {
    throw new UserError("a command must come first", [
      `help: ${shellCommand(["pyimport", "explain", ...words], process.platform)}`,
    ]);
  }
  const misplaced = /^--(python|format|no-cache)(?==|$)/.exec(words[0] ?? "")?.[0];
  if (misplaced) throw new UserError("a command must come first", [`help: put ${misplaced} after the command`]);
  let exitCode = 0;
  const program = declareProgram();
  // commander would drop the `--` that parts a launch from the program's own arguments.
  const takesLaunch = (words[0] === "explain" || words[0] === "fix") && words.includes("--");
  const split = takesLaunch ? words.indexOf("--") : words.length;
  const tail = words.slice(split);

  declareExplain(program).action(async (head: string[], options: ExplainOptions) => {
    exitCode = await (await import("./explain.js")).runExplain(...withLaunch([...head, ...tail], options));
  });
  declareCheck(program).action(async (paths: string[], options: CheckOptions) => {
    exitCode = await (await import("./check.js")).runCheck(paths, options);
  });
  declareFix(program).action(async (head: string[], options: FixOptions) => {
    exitCode = await (await import("./fix.js")).runFix(...withLaunch([...head, ...tail], options));
  });
  declareGraph(program).action(async (paths: string[], options: GraphOptions) => {
    exitCode = await (await import("./graph.js")).runGraph(paths, options);
  });
  declareInspect(program).action(async (module: string, options: InspectOptions) => {
    exitCode = await (await import("./inspect.js")).runInspect(module, options);
  });
  declareRule(program).action(async (name: string | undefined, options: RuleOptions) => {
    exitCode = await (await import("./rule.js")).runRule(name, options);
  });
  await program.parseAsync(words.slice(0, split), { from: "user" });
  return exitCode;
}

function withLaunch<T extends CommonOptions>(words: string[], options: T): [Launch | undefined, T] {
  const { launch, python } = parseLaunchArguments(words, { cwd: workingFolder(), env: process.env });
  return [launch, { ...options, python: options.python ?? python }];
}

function declareProgram(): Command {
  return new Command("pyimport")
    .description("Tells you why a Python import fails, or finds the wrong file, without running your code.")
    .version(`pyimport ${version}`)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: print, writeErr: complain })
    .showHelpAfterError("(pyimport --help lists the commands)")
    .addHelpText(
      "after",
      examples([
        ["explain main.py", "why does `python main.py` fail to import?"],
        ["check", "which imports in this project are broken?"],
        ["fix main.py", "show the change that cures it"],
        ["explain --help", "a command's options and examples"],
      ]),
    )
    .addHelpText("after", "\nExit code 0: nothing fails. 1: an import fails. 2: pyimport could not do its job.");
}

function declareExplain(program: Command): Command {
  return declareCommand(program, "explain", PLAIN_FORMATS, [
    ["main.py", "as `python main.py`"],
    ["-m shop.cli -- --port 80", "the program's own arguments follow --"],
    ["-m pytest tests", "as pytest collects these tests"],
    ['-c "import yaml" --trace yaml', "every step in the search for yaml"],
    ["--traceback crash.log", "the failure in a saved traceback"],
    ["main.py --compare python3.8", "why it works on the other Python"],
  ])
    .description("what happens to the imports when the program starts this way, and why")
    .argument("[launch...]", LAUNCH)
    .allowUnknownOption()
    .option("--trace <name|all>", "show every lookup step for that module, and what first imported it")
    .option("--traceback <file|->", "take the launch from a traceback, in a file or on standard input")
    .option("--compare <python>", "show where a second interpreter parts ways with the first");
}

function declareCheck(program: Command): Command {
  return declareCommand(program, "check", CHECK_FORMATS, [
    ["", "the whole project"],
    ["src --strict", "only src/, and warnings fail too"],
    ["--format github", "annotations in GitHub Actions"],
    ["--baseline known.json --update-baseline", "accept today's findings"],
  ])
    .description("which imports in this project are broken")
    .argument("[paths...]", "files or folders to report on (default: the project)")
    .option("--select <rules>", "report only these rules, separated by commas", collectList)
    .option("--ignore <rules>", "leave out these rules, separated by commas", collectList)
    .option("--strict", "make warnings fail too")
    .option("--baseline <file>", "report only what this file doesn't list")
    .option("--update-baseline", "write today's findings to the baseline");
}

function declareFix(program: Command): Command {
  return declareCommand(program, "fix", PLAIN_FORMATS, [
    ["main.py", "show the cure for `python main.py`"],
    ["--write", "apply the safe cures for all that `check` finds"],
    ["main.py --write --unsafe-fixes", "also rename files and move imports"],
  ])
    .description("show the change that cures a failure, or make it")
    .argument("[launch...]", `${LAUNCH} (default: all of check's findings)`)
    .allowUnknownOption()
    .option("--write", "apply the changes")
    .option("--unsafe-fixes", "also apply renames and moves");
}

function declareGraph(program: Command): Command {
  return declareCommand(program, "graph", GRAPH_FORMATS, [
    ["", "a summary, with each cycle judged"],
    ["--format html > graph.html", "a page to explore in a browser"],
    ["--focus shop.orders --depth 1", "one module and its neighbours"],
  ])
    .description("who imports whom, and which cycles are dangerous")
    .argument("[paths...]", "files or folders to show (default: the project)")
    .option("--focus <module>", "show only what is connected to this module; may repeat", collectList)
    .option("--depth <count>", "follow at most this many imports from the focus", parseCount)
    .option("--fold <count|package>", "show a package, or each at this depth, as one node; may repeat", collectList)
    .option("--third-party", "include installed packages")
    .option("--stdlib", "include the standard library")
    .option("--cycles", "show only the modules in cycles");
}

function declareInspect(program: Command): Command {
  return declareCommand(program, "inspect", PLAIN_FORMATS, [
    ["scipy", "what `import scipy` loads, and what it doesn't"],
    ["xml --import-all", "the lines that load all of xml"],
  ])
    .description("what importing a module loads, and which submodules need their own import")
    .argument("<module>", "a module's name, as in an import statement")
    .option("--import-all", "print the import lines that load every public submodule")
    .option("--all", "don't shorten long lists");
}

function declareRule(program: Command): Command {
  return declareCommand(program, "rule", PLAIN_FORMATS, [
    ["", "list the rules"],
    ["circular-import", "what happens, why, and the cure"],
  ])
    .description("the list of rules, or one rule's page")
    .argument("[name]", "a rule's name");
}

type Example = readonly [words: string, meaning: string];

function declareCommand(program: Command, name: string, formats: readonly string[], uses: Example[]): Command {
  return program
    .command(name)
    .option(
      "--python <path>",
      "an interpreter or a virtual environment (default: `python` in the configuration, " +
        "VIRTUAL_ENV, CONDA_PREFIX, the project's .venv or venv, then PATH)",
    )
    .addOption(new Option("--format <format>", "the form of the report").choices(formats).default("text"))
    .option("--no-cache", "neither read nor write the cache")
    .showHelpAfterError(`(pyimport ${name} --help lists the options)`)
    .addHelpText("after", examples(uses.map(([words, meaning]) => [`${name} ${words}`, meaning])));
}

function examples(uses: readonly Example[]): string {
  const width = Math.max(...uses.map(([words]) => words.length));
  return `\nExamples:\n${uses.map(([words, meaning]) => `  pyimport ${words.padEnd(width)}  ${meaning}`).join("\n")}`;
}

function collectList(value: string, earlier: readonly string[] = []): string[] {
  const items = value.split(/[\s,]+/).filter((item) => item !== "");
  if (items.length === 0) throw new InvalidArgumentError("It names nothing.");
  return [...earlier, ...items];
}

function parseCount(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(value);
}
