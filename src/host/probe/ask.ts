import { createRequire } from "node:module";
import { parse } from "node:path";
import { codeOf } from "../attempt.js";
import { journal } from "../journal.js";
import { INTERPRETER_TIMEOUT_MS } from "../limits.js";
import type { Variables } from "../surroundings.js";
import { PROBE_SOURCE } from "./source.js";

const require = createRequire(import.meta.url);

const MARKER = "@pyimport ";
const MAX_OUTPUT_BYTES = 32 * 1024 * 1024;

/** Python's variables that say where the interpreter itself lives. -I would ignore them. */
export const LAYOUT_VARIABLES = ["PYTHONHOME", "PYTHONPLATLIBDIR"];

/** An interpreter that is safe to run, and its whole environment. */
export interface Program {
  readonly path: string;
  readonly env: Variables;
}

export interface Reply {
  /** JSON by key, left unparsed until it is needed. */
  readonly answers: Map<string, string>;
  readonly hasEndedWell: boolean;
  readonly hasTimedOut: boolean;
  /** What went wrong, to be shown if the wanted answer is missing. */
  readonly trouble: string;
}

/** Calls one of probe.py's `answer_` functions. */
export function ask(
  program: Program,
  question: "core" | "modules" | "compile" | "characters",
  args: (string | Buffer)[],
): Reply {
  // In hex, no argument can be taken for code, and none needs a codec that would show among the start-up modules.
  const literals = args.map((argument) => `"${Buffer.from(argument).toString("hex")}"`);
  const script = `${PROBE_SOURCE}\nanswer_${question}(*[${literals.join(", ")}])\n`;
  const reply = runIsolated(program, script);
  if (!reply.hasEndedWell) journal.spoil();
  return reply;
}

function runIsolated(program: Program, script: string): Reply {
  if (!LAYOUT_VARIABLES.some((name) => program.env[name])) {
    const reply = run(program, "-I", script);
    if (!reply.trouble.includes("Unknown option: -I")) return reply;
  }
  // The same isolation by other means: the environment has no PYTHONPATH, and the probe drops the working folder.
  return run(program, "-s", script);
}

function run({ path, env }: Program, isolation: "-I" | "-s", script: string): Reply {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const { stdout, stderr, status, signal, error } = spawnSync(path, [isolation, "-S", "-B", "-"], {
    input: script,
    env,
    cwd: parse(path).root,
    encoding: "utf8",
    timeout: INTERPRETER_TIMEOUT_MS,
    killSignal: "SIGKILL",
    maxBuffer: MAX_OUTPUT_BYTES,
    windowsHide: true,
  });
  // Ctrl-C reaches us too, but on a busy machine not before we would have blamed the interpreter.
  if (signal === "SIGINT") process.kill(process.pid, signal);
  const code = codeOf(error);
  const trouble = describeFailure(code) ?? describeExit(status, signal, stderr || stdout || "");
  const hasEndedWell = status === 0 && error === undefined;
  return { answers: parseAnswers(stdout ?? ""), hasEndedWell, hasTimedOut: code === "ETIMEDOUT", trouble };
}

function describeFailure(code: string | undefined): string | undefined {
  switch (code) {
    case undefined:
    case "EPIPE": // It left without reading the probe, and its exit says more.
      return undefined;
    case "ETIMEDOUT":
      return `it gave no answer in ${INTERPRETER_TIMEOUT_MS / 1000} s`;
    case "ENOBUFS":
      return "it printed without end";
    case "EACCES":
      return "it is not executable";
    default:
      return `it could not be started (${code})`;
  }
}

function describeExit(status: number | null, signal: string | null, output: string): string {
  const lines = output.split("\n").filter((line) => line.trim() !== "" && !line.startsWith(MARKER));
  const telling = lines.find((line) => /^(Fatal Python error|Unknown option)/.test(line)) ?? lines.at(-1);
  const said = telling ? `, saying: ${telling.trim().slice(0, 200)}` : "";
  if (signal) return `it was killed by ${signal}${said}`;
  return status === 0 ? `it did not answer as Python would${said}` : `it exited with code ${status}${said}`;
}

function parseAnswers(output: string): Map<string, string> {
  const answers = new Map<string, string>();
  // What follows the last line end was cut short.
  for (const line of output.split("\n").slice(0, -1)) {
    if (!line.startsWith(MARKER)) continue;
    const keyEnd = line.indexOf(" ", MARKER.length);
    answers.set(line.slice(MARKER.length, keyEnd), line.slice(keyEnd + 1));
  }
  return answers;
}

/** The inverse of `loadAnswers`, for the cache. */
export function saveAnswers(answers: ReadonlyMap<string, string>): string {
  return [...answers].map(([key, json]) => `${MARKER}${key} ${json}\n`).join("");
}

export function loadAnswers(saved: Buffer | undefined): Map<string, string> | undefined {
  return saved && parseAnswers(saved.toString());
}
