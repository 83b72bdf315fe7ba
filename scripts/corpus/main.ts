/** `npm run corpus`: measures pyimport against CPython on real packages. docs/accuracy.md gives the method. */
import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { worldAt, type Place } from "../../test/conformance/world.js";
import { makeTempFolder, removeFolder } from "../../test/support/files.js";
import { findPython } from "../../test/support/interpreters.js";
import { venvAt, type Venv } from "../../test/support/venv.js";
import { Chance } from "./chance.js";
import { CORPUS_NAMES, install, subjectsOf, type CorpusName, type Subject } from "./corpora.js";
import { judgeImport, type ImportResult } from "./imports.js";
import { mistakesFor } from "./mistakes.js";
import { copyPackage, judgeMistake, type MistakeResult } from "./planting.js";
import { importRow, importTargets, mistakeRows, mistakeTarget } from "./summary.js";
import { corpusEnvironment, GroundTruth } from "./truth.js";

interface Options {
  readonly corpus: CorpusName;
  readonly python: string;
  readonly venv?: string;
  readonly only?: readonly string[];
  readonly sample?: number;
  readonly plantings: number;
  readonly seed: string;
}

/** What measuring any one package needs. */
interface Bench {
  readonly options: Options;
  readonly scratch: string;
  readonly venv: Venv;
  readonly truth: GroundTruth;
}

function parseCount(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(value);
}

const program: Command = new Command("npm run corpus --")
  .addOption(new Option("--corpus <name>", "what to measure on").choices(CORPUS_NAMES).default("main"))
  .option("--python <version>", "the interpreter; the packages are pinned for the default", "3.11")
  .option("--venv <folder>", "keep the environment here, and reuse it and CPython's answers on later runs")
  .option("--only <packages...>", "just these, by the names that they are imported under")
  .option("--sample <count>", "modules to import in each package (default: all)", parseCount)
  .option("--plantings <count>", "mistakes of each kind to plant in each package", parseCount, 10)
  .option("--seed <text>", "decides the sample and the mistakes", "1");

function openVenv({ corpus, python: version, venv }: Options, scratch: string): Venv {
  const python = findPython(version) ?? program.error(`Python ${version} is neither under pyenv nor on PATH`);
  const root = resolve(venv ?? join(scratch, "venv"));
  if (!existsSync(root)) return install(corpus, root, python);
  const kept = venvAt(root, python);
  return existsSync(kept.sitePackages) ? kept : program.error(`${root} is no environment of Python ${version}`);
}

function emptyPlace({ scratch, venv }: Bench, name: string): Place {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  return { python: venv.python, cwd, env: corpusEnvironment(join(scratch, "home")) };
}

function logged<Result extends ImportResult | MistakeResult>(result: Result): Result {
  if (result.verdict !== "right") console.log(`${result.verdict}: ${result.description}`);
  return result;
}

function measureImports(bench: Bench, { name, modules }: Subject): ImportResult[] {
  const { options, truth } = bench;
  const chosen = new Chance(options.seed).sample(modules, options.sample ?? modules.length).sort();
  const place = emptyPlace(bench, `beside-${name}`);
  const world = worldAt(place);
  return truth.observe(chosen).map((observation) => logged(judgeImport(world, place, observation)));
}

function measureMistakes(bench: Bench, { name, modules }: Subject): MistakeResult[] {
  const { options, truth, venv } = bench;
  if (options.plantings === 0 || options.corpus === "stdlib") return [];
  const chance = new Chance(options.seed).about("mistakes");
  const working: string[] = [];
  for (const module of chance.sample(modules, modules.length)) {
    if (working.length < options.plantings && truth.observe([module])[0]?.kind === "ok") working.push(module);
  }
  const place = emptyPlace(bench, `copy-of-${name}`);
  copyPackage(name, venv.sitePackages, place.cwd);
  return working.flatMap((module) =>
    mistakesFor(module, place, truth, chance.about(module)).map((each) => logged(judgeMistake(module, place, each))),
  );
}

/** Whether every target is met. */
function measure(options: Options, scratch: string): boolean {
  const venv = openVenv(options, scratch);
  const bench = { options, scratch, venv, truth: new GroundTruth(venv) };
  const subjects = subjectsOf(options.corpus, venv).filter(({ name }) => options.only?.includes(name) ?? true);
  if (subjects.length === 0) program.error(`the ${options.corpus} corpus has no such package`);
  const empty = subjects.find(({ modules }) => modules.length === 0);
  if (empty) program.error(`${empty.name} is not installed in ${venv.root}`);

  const measured = subjects.map((subject) => {
    console.error(`measuring ${subject.name}`);
    return { name: subject.name, imports: measureImports(bench, subject), mistakes: measureMistakes(bench, subject) };
  });
  const imports = measured.flatMap((each) => each.imports);
  const mistakes = measured.flatMap((each) => each.mistakes);
  const rows = measured.map((each) => [each.name, importRow(each.imports)]);
  if (imports.length > 0) console.table({ ...Object.fromEntries(rows), all: importRow(imports) });
  if (mistakes.length > 0) console.table(mistakeRows(mistakes));

  const targets = [
    ...(imports.length > 0 ? importTargets(imports) : []),
    ...(mistakes.length > 0 ? [mistakeTarget(mistakes)] : []),
  ];
  for (const { text, isMet } of targets) console.log(`${isMet ? "met   " : "MISSED"} ${text}`);
  return targets.length > 0 && targets.every(({ isMet }) => isMet);
}

const options = program.parse().opts<Options>();
const scratch = makeTempFolder();
process.on("exit", () => removeFolder(scratch));
process.exitCode = measure(options, scratch) ? 0 : 1;
