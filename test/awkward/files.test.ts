import { spawnSync } from "node:child_process";
import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, onTestFinished, test } from "vitest";
import { writeFiles } from "../support/files.js";
import { defaultPython } from "../support/interpreters.js";
import { run, runCli, runOrThrow } from "../support/run.js";
import { expectCheckToGoOn, outcomeOf, projectWith, pyimport } from "./support.js";

const FROM_ZIP = { "main.py": "import sys\nsys.path.insert(0, 'lib.zip')\nimport awkward\n" };
const ARCHIVE = zipSync({ "awkward.py": Buffer.from("x = 1\n".repeat(100)) });

/** Root can read anything, unless it gives that up. */
const AS_PLAIN_USER = process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : ["env"];
const canBeDenied = spawnSync(AS_PLAIN_USER[0]!, [...AS_PLAIN_USER.slice(1), "true"]).status === 0;

function expectToFailAsPythonDoes(cwd: string, wrapper: readonly string[] = ["env"]): void {
  const { stderr } = run(wrapper[0]!, [...wrapper.slice(1), defaultPython().executable, "main.py"], { cwd });
  const { exception } = outcomeOf(cwd, wrapper);
  expect(`${exception.type}: ${exception.message}`).toBe(stderr.trim().split("\n").at(-1));
  expectCheckToGoOn(cwd, wrapper);
}

test.each<[string, (path: string) => unknown]>([
  ["a link to itself", (path) => symlinkSync(path, path)],
  ["a dangling link", (path) => symlinkSync("gone.py", path)],
  ["a FIFO", (path) => runOrThrow("mkfifo", [path])],
  ["a link to a device that never ends", (path) => symlinkSync("/dev/zero", path)],
  ["a folder", (path) => writeFiles(path, { "./": "" })],
])("a .py that is %s", (_, make) => {
  const cwd = projectWith({});
  make(join(cwd, "awkward.py"));
  expectToFailAsPythonDoes(cwd);
});

test("a package that holds links to itself and to its parent", () => {
  const walk = "import pkgutil\nfor found in pkgutil.walk_packages(__path__, 'awkward.'): pass\n";
  const cwd = projectWith({ "awkward/__init__.py": `from glob import glob\nglob('**/*.py', recursive=True)\n${walk}` });
  for (const [name, target] of Object.entries({ a: ".", b: ".", up: ".." }))
    symlinkSync(target, join(cwd, "awkward", name));
  expect(outcomeOf(cwd).status).not.toBe("error");
  expectCheckToGoOn(cwd);
});

test.each(["pyproject.toml", "requirements.txt", ".gitignore", "setup.py", "conftest.py"])(
  "a FIFO named %s",
  (name) => {
    const cwd = projectWith({ "awkward.py": "", "test_it.py": "" });
    runOrThrow("mkfifo", [join(cwd, name)]);
    expect(outcomeOf(cwd).status).toBe("ok");
    expectCheckToGoOn(cwd);
  },
);

test("a FIFO as the script", () => {
  const cwd = projectWith({});
  runOrThrow("mkfifo", [join(cwd, "pipe.py")]);
  const { stdout, stderr } = runCli(["explain", "pipe.py", "--python", defaultPython().executable], { cwd });
  expect(stdout + stderr).toContain("not a regular file");
});

describe.skipIf(!canBeDenied)("without permission to read", () => {
  test.each([
    ["a file", "awkward.py", "awkward.py"],
    ["a package's folder", "awkward/part.py", "awkward"],
  ])("%s", (_, file, denied) => {
    const cwd = projectWith({ [file]: "", "main.py": `import ${file.slice(0, -3).replace("/", ".")}\n` });
    chmodSync(join(cwd, denied), 0);
    onTestFinished(() => chmodSync(join(cwd, denied), 0o700));
    expectToFailAsPythonDoes(cwd, AS_PLAIN_USER);
  });
});

describe("a zip on sys.path", () => {
  test.each([
    ["that is cut short", ARCHIVE.subarray(0, ARCHIVE.length - 30)],
    ["that is no zip", Buffer.from("PK\x03\x04 and nothing more")],
  ])("%s", (_, bytes) => {
    expectToFailAsPythonDoes(projectWith({ ...FROM_ZIP, "lib.zip": bytes }));
  });

  test.each([
    ["whose member is damaged", () => ARCHIVE.slice().fill(0xff, 40, 50)],
    ["whose member unpacks past the limit", () => zipSync({ "awkward.py": Buffer.alloc(70 << 20, " ") }, { level: 1 })],
  ])("%s", (_, bytes) => {
    const cwd = projectWith({ ...FROM_ZIP, "lib.zip": bytes() });
    expect(outcomeOf(cwd).status).toBe("unknown");
    expectCheckToGoOn(cwd);
  });
});

test("escape codes in file names and sources reach the terminal as text", () => {
  const name = "\x1b[2J\x1b]0;title\x07\u009b.py";
  const cwd = projectWith({ [name]: "import nowhere_else  # \x1b[31m\n", "awkward.py": "" });
  for (const words of [["explain", name], ["check"], ["check", "--format", "concise"], ["graph"]]) {
    const { stdout, stderr } = pyimport(cwd, words);
    if (words[0] !== "graph") expect(stdout).toContain("\\x1b[2J");
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
  }
});
