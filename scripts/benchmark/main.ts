/** `npm run benchmark`: times pyimport beside its peers. docs/speed.md describes it. */
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { cpus, loadavg, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import { Argument, Command, InvalidArgumentError } from "commander";
import { CONTESTS } from "./contests.js";
import { ratioTable, resultTable } from "./tables.js";
import { race } from "./timing.js";
import { PEERS, PYRIGHT, TREES, Workspace } from "./workspace.js";

interface Options {
  readonly folder: string;
  readonly python: string;
  readonly rounds: number;
  readonly timeout: number;
  readonly only: RegExp;
}

function benchmark(chosen: readonly string[], options: Options): void {
  const workspace = new Workspace(resolve(options.folder), options.python);
  const cli = workspace.installPyimport();
  const home = join(workspace.folder, "home");
  rmSync(home, { recursive: true, force: true });
  // A bare environment, with an empty cache. NODE_EXTRA_CA_CERTS alone can triple the time that Node takes to start.
  const env = { PATH: process.env.PATH, HOME: home, LANG: "C.UTF-8" };
  const rules = { python: workspace.python(), env, rounds: options.rounds, timeoutSeconds: options.timeout };
  console.log(describeMachine(rules.python));
  for (const [name, makeContest] of Object.entries(CONTESTS)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    const { entrants, targets } = makeContest(workspace, cli);
    const running = entrants.filter((entrant) => options.only.test(entrant.name));
    const results = race(running, rules);
    console.log(`\n## ${name}\n\n${resultTable(results)}\n${ratioTable(targets, results)}`);
    console.log(`Load average at the end: ${loadavg()[0]?.toFixed(1)}`);
  }
}

function describeMachine(python: string): string {
  const pythonVersion = execFileSync(python, ["--version"], { encoding: "utf8" }).trim();
  const hardware = `${cpus().length} × ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GB, ${process.platform}`;
  const pinned = [...PEERS, PYRIGHT, ...Object.values(TREES)].join(", ");
  return `${hardware}. Node ${process.version}, ${pythonVersion}.\n${pinned}.`;
}

function parseCount(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(value);
}

new Command("npm run benchmark --")
  .addArgument(new Argument("[contests...]", "default: all").choices(Object.keys(CONTESTS)))
  .option("--folder <path>", "where the peers and trees are kept", join(tmpdir(), "pyimport-benchmark"))
  .option("--python <path>", "Python 3.11 or later, for the virtual environments", "python3")
  .option("--rounds <count>", "timed runs of each, after one to warm up", parseCount, 7)
  .option("--timeout <seconds>", "when to stop a run", parseCount, 300)
  .option("--only <pattern>", "only the runs whose name matches", (pattern) => new RegExp(pattern), /(?:)/)
  .action(benchmark)
  .parse();
