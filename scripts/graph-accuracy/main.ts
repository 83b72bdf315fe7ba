/** `npm run graph:accuracy`: `inspect` against CPython, and `graph` against grimp. Exits with 1 if either falls short. */
import { join, resolve } from "node:path";
import { Command } from "commander";
import { makeTempFolder, removeFolder } from "../../test/support/files.js";
import { findPython } from "../../test/support/interpreters.js";
import { venvAt } from "../../test/support/venv.js";
import { install } from "../corpus/corpora.js";
import { compareWithGrimp } from "./edges.js";
import { compareWithCPython } from "./modules.js";

const PYTHON = "3.11";
const MODULES =
  "django scipy pandas requests os xml django.db.models scipy.stats matplotlib.pyplot sqlalchemy.orm".split(" ");

const program: Command = new Command("npm run graph:accuracy --")
  .argument("[modules...]", "what to inspect", MODULES)
  .option("--venv <folder>", "an environment that holds scripts/corpus/requirements/main.txt (default: a new one)")
  .option("--no-grimp", "measure only `inspect`");
const options = program.parse().opts<{ venv?: string; grimp: boolean }>();
const python = findPython(PYTHON) ?? program.error(`Python ${PYTHON} is neither under pyenv nor on PATH`);

const scratch = makeTempFolder();
try {
  const venv = options.venv ? venvAt(resolve(options.venv), python) : install("main", join(scratch, "venv"), python);
  const results = [compareWithCPython(venv, program.processedArgs[0] as string[], scratch)];
  if (options.grimp) results.push(compareWithGrimp(venv, "django", scratch));
  process.exitCode = results.every(Boolean) ? 0 : 1;
} finally {
  removeFolder(scratch);
}
