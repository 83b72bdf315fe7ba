import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { wantsColour } from "../../src/cli/output.js";
import { writeScript } from "../support/files.js";
import { defaultPython } from "../support/interpreters.js";
import { tempProject } from "../support/project.js";
import { BARE_ENVIRONMENT, CLI, REPOSITORY, run, runCli } from "../support/run.js";

const COMMANDS = ["explain", "check", "fix", "graph", "inspect", "rule"];
const STACK_FRAME = /^\s+at .*:\d+/m;
const FAILING = ["explain", "--python", defaultPython().executable, "-c", "import missing"];

/** Runs a line of `sh`, in which `"$@"` is pyimport with these words. */
function inShell(line: string, words: readonly string[]) {
  return run("sh", ["-c", line, "sh", process.execPath, CLI, ...words], { cwd: tempProject() });
}

test("--version", () => {
  const { version } = JSON.parse(readFileSync(join(REPOSITORY, "package.json"), "utf8"));
  expect(runCli(["--version"])).toEqual({ status: 0, stdout: `pyimport ${version}\n`, stderr: "" });
});

test.each([[[]], ...COMMANDS.map((command) => [[command]])])("%j --help has examples", (words) => {
  const { status, stdout, stderr } = runCli([...words, "--help"]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toContain(`Examples:\n  pyimport ${words.join("")}`);
});

test.each([
  ["", "Usage: pyimport"],
  ["explian main.py", "Did you mean explain?"],
  ["main.py", "pyimport explain main.py"],
  ["-m shop.cli", "pyimport explain -m shop.cli"],
  ["python3 main.py", "pyimport explain python3 main.py"],
  ["--python .venv check", "put --python after the command"],
  ["explain", "help:"],
  ["explain main.py --tarce all", "unknown option --tarce"],
  ["explain main.py --format sarif", "Allowed choices are text, json"],
  ["check --python", "argument missing"],
  ["check --select ,", "It names nothing"],
  ["graph --depth two", "It must be a whole number"],
  ["inspect", "missing required argument 'module'"],
  ["\x1b[2J", "\\x1b[2J"],
])("usage error: %j", (line, message) => {
  const { status, stdout, stderr } = runCli(line.split(" ").filter(Boolean), { cwd: tempProject({ "main.py": "" }) });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(STACK_FRAME);
});

test("with no interpreter, it says where it looked and how to name one", () => {
  const cwd = tempProject({ "main.py": "" });
  const { status, stdout, stderr } = runCli(["explain", "main.py"], { cwd, env: { PATH: "/nowhere" } });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr.replaceAll(cwd, "PROJECT")).toMatchInlineSnapshot(`
    "error: found no Python interpreter to use
      looked at VIRTUAL_ENV: not set
      looked at CONDA_PREFIX: not set
      looked at .venv: no virtual environment in PROJECT
      looked at venv: no virtual environment in PROJECT
      looked at PATH: no python
      looked at PATH: no python3
      help: name an interpreter or a virtual environment with --python, as in --python .venv or --python python3.12
    "
  `);
});

test("a broken interpreter is not replaced by another", () => {
  const cwd = tempProject();
  const python = writeScript(join(cwd, "../env/bin/python"), "printf '\\033[2Jno libpython\\n'; exit 1");
  const { status, stderr } = runCli(["check"], { cwd, env: { VIRTUAL_ENV: join(cwd, "../env") } });
  expect(status).toBe(2);
  expect(stderr).toContain(
    `VIRTUAL_ENV: ${python} cannot be used: it exited with code 1, saying: \\x1b[2Jno libpython`,
  );
});

test("assume-installed covers a module's submodules, and no other module", () => {
  const cwd = tempProject({ "pyimport.toml": 'assume-installed = ["bpy"]\n' });
  const statusOf = (code: string) => runCli([...FAILING.slice(0, -1), code], { cwd }).status;
  expect(["import bpy.types", "import bpyx.types"].map(statusOf)).toEqual([0, 1]);
});

describe("the standard streams", () => {
  test("a reader that has gone is no error, and the exit code stands", async () => {
    const child = spawn(process.execPath, [CLI, ...FAILING], { cwd: tempProject(), env: BARE_ENVIRONMENT });
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    expect([status, stderr.join("")]).toEqual([1, ""]);
  });

  test("a slow reader gets all of a long report", () => {
    const words = [...FAILING.slice(0, -1), `import missing # ${"m".repeat(100_000)}`, "--format", "json"];
    const { stdout } = inShell('"$@" | (sleep 2; cat)', words);
    expect(stdout.length).toBeGreaterThan(100_000);
    expect(JSON.parse(stdout).outcome.status).toBe("error");
  });

  test.skipIf(!existsSync("/dev/full"))("a full disk is reported", () => {
    const { status, stderr } = inShell('"$@" >/dev/full', FAILING);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: cannot write the report: ENOSPC/);
  });

  test("on a terminal, a report fits its width, which a repeated run heeds too", () => {
    const options = { cwd: tempProject(), env: { XDG_CACHE_HOME: tempProject() } };
    const code = "import pty, sys; pty.spawn(sys.argv[1:])";
    const lineCount = (columns: number) => {
      const shell = ["sh", "-c", `stty cols ${columns} && "$@"`, "sh", process.execPath, CLI, ...FAILING];
      return run(defaultPython().executable, ["-c", code, ...shell], options).stdout.split("\n").length;
    };
    expect(lineCount(60)).toBeGreaterThan(lineCount(500));
  });

  test.each([
    [{}, true, true],
    [{}, false, false],
    [{ NO_COLOR: "1", FORCE_COLOR: "1" }, true, false],
    [{ NO_COLOR: "" }, true, true],
    [{ TERM: "dumb" }, true, false],
    [{ FORCE_COLOR: "1" }, false, true],
    [{ FORCE_COLOR: "0" }, true, false],
  ])("with %j, on a terminal: %s, colour is %s", (env, isOnTerminal, expected) => {
    expect(wantsColour(env, isOnTerminal)).toBe(expected);
  });
});

test("Ctrl-C ends it at once and in silence, even while an interpreter hangs", async () => {
  const cwd = tempProject();
  const started = join(cwd, "started");
  const python = writeScript(join(cwd, "../python"), `: >'${started}'; exec sleep 60`);
  const child = spawn(process.execPath, [CLI, "check", "--python", python], {
    cwd,
    env: BARE_ENVIRONMENT,
    detached: true,
  });
  await vi.waitUntil(() => existsSync(started), { timeout: 60_000 });
  // A terminal signals the whole process group.
  process.kill(-child.pid!, "SIGINT");
  const [stderr, [, signal]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  expect([signal, stderr.join("")]).toEqual(["SIGINT", ""]);
});

test("a working folder that was deleted", () => {
  const { status, stderr } = inShell('rmdir "$PWD"; "$@"', FAILING);
  expect([status, stderr]).toEqual([2, "error: the working folder no longer exists\n  help: cd to one that does\n"]);
});

test("a checkout that was not built says how to build it", () => {
  const root = tempProject();
  cpSync(join(REPOSITORY, "bin"), join(root, "bin"), { recursive: true });
  const { status, stderr } = run(process.execPath, [join(root, "bin/pyimport.js")]);
  expect(status).toBe(2);
  expect(stderr).toContain("run `npm ci`");
});
