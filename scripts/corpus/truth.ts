/** What CPython does on `import M`, kept on disk because gathering it takes minutes. */
import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { makeTempFolder, removeFolder } from "../../test/support/files.js";
import { BARE_ENVIRONMENT, run, type Environment } from "../../test/support/run.js";
import type { Venv } from "../../test/support/venv.js";

export type Observation = { readonly module: string } & (
  | { readonly kind: "ok"; readonly names: readonly string[] }
  | { readonly kind: "import-failure" | "other-exception"; readonly type: string; readonly message: string }
);

const WORK_FOLDER = join(tmpdir(), "pyimport-corpus");

const OBSERVER = readFileSync(new URL("observe.py", import.meta.url), "utf8");
const MODULES_IN_A_BATCH = 150;

/** A thread pool does not survive a fork, and what packages write on first use belongs in a scratch folder. */
export function corpusEnvironment(home: string): Environment {
  return { ...BARE_ENVIRONMENT, HOME: home, OPENBLAS_NUM_THREADS: "1" };
}

function cacheFile(venv: Venv): string {
  const installed = readdirSync(venv.sitePackages).filter((name) => name.endsWith(".dist-info"));
  const settings = readFileSync(join(venv.root, "pyvenv.cfg"), "utf8");
  const key = createHash("sha256").update(JSON.stringify([OBSERVER, venv.root, settings, installed.sort()]));
  return join(WORK_FOLDER, `${key.digest("hex").slice(0, 16)}.jsonl`);
}

function parseObservations(text: string): Observation[] {
  return text.split("\n").flatMap((line) => (line ? [JSON.parse(line) as Observation] : []));
}

function gather(venv: Venv, modules: readonly string[]): string {
  const cwd = makeTempFolder();
  try {
    return run(venv.python, ["-c", OBSERVER], { cwd, env: corpusEnvironment(cwd), input: modules.join("\n") }).stdout;
  } finally {
    removeFolder(cwd);
  }
}

export class GroundTruth {
  private readonly known = new Map<string, Observation>();
  private readonly file: string;

  constructor(private readonly venv: Venv) {
    this.file = cacheFile(venv);
    mkdirSync(dirname(this.file), { recursive: true });
    if (existsSync(this.file)) this.learn(readFileSync(this.file, "utf8"));
  }

  observe(modules: readonly string[]): Observation[] {
    const missing = modules.filter((module) => !this.known.has(module));
    for (let start = 0; start < missing.length; start += MODULES_IN_A_BATCH) {
      const lines = gather(this.venv, missing.slice(start, start + MODULES_IN_A_BATCH));
      appendFileSync(this.file, lines);
      this.learn(lines);
    }
    return modules.map(
      (module) =>
        this.known.get(module) ?? { module, kind: "other-exception", type: "crash", message: "the process died" },
    );
  }

  private learn(lines: string): void {
    for (const observation of parseObservations(lines)) this.known.set(observation.module, observation);
  }
}
