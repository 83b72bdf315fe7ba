import { spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(REPOSITORY, "bin/pyimport.js");

export type Environment = Readonly<Record<string, string | undefined>>;

export interface RunOptions {
  readonly cwd?: string;
  /** Added to a bare environment; `undefined` removes a variable. */
  readonly env?: Environment;
  readonly input?: string | Uint8Array;
}

export interface Ran {
  /** Null where a signal ended it. */
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Keeps the developer's virtual environment, PYTHONPATH, user site and cache out of a test. */
export const BARE_ENVIRONMENT: Environment = {
  PATH: process.env.PATH,
  HOME: join(tmpdir(), "pyimport-test-home"),
  LANG: "C.UTF-8",
  NO_COLOR: "1",
  PYTHONDONTWRITEBYTECODE: "1",
};

const MAX_OUTPUT_BYTES = 1 << 29;

export function run(command: string, words: readonly string[], { cwd, env, input = "" }: RunOptions = {}): Ran {
  const { status, stdout, stderr, error } = spawnSync(command, words, {
    cwd,
    env: { ...BARE_ENVIRONMENT, ...env },
    input,
    encoding: "utf8",
    maxBuffer: MAX_OUTPUT_BYTES,
    timeout: 600_000,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

/** Runs the built CLI: `npm run build` must have run. */
export function runCli(words: readonly string[], options: RunOptions = {}): Ran {
  return run(process.execPath, [CLI, ...words], options);
}

/** For set-up steps such as pip, which need the developer's own environment. Returns stdout. */
export function runOrThrow(command: string, words: readonly string[], options: RunOptions = {}): string {
  const { status, stdout, stderr } = run(command, words, { ...options, env: { ...process.env, ...options.env } });
  if (status !== 0) throw new Error(`${[command, ...words].join(" ")} exited with ${status}:\n${stderr}`);
  return stdout;
}
