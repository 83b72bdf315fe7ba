/** Each trap leaves a file when it runs. A test ends by springing its traps, to show that they work. */
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeFiles, writeScript, type Files } from "../support/files.js";
import { createInstallation } from "../support/installation.js";
import { tempProject } from "../support/project.js";
import { ALL_VERSIONS, defaultPython, describeEachPython } from "../support/pythons.js";
import { run, runCli } from "../support/run.js";
import { createVenv } from "../support/venv.js";

/** Modules that the probe imports, directly or not. */
const SHADOWED = ["json", "_json", "enum", "struct", "keyword", "operator", "collections", "functools"];

class Tripwires {
  private readonly folder = tempProject();

  /** One line, which a .pth file runs too. */
  python(name: string): string {
    return `import sys; open('${this.folder}/${name}', 'w').close()\n`;
  }

  program(path: string): string {
    return writeScript(path, `: >'${this.folder}/program'`);
  }

  /** All that Python runs unasked from a site folder, and modules named like the standard library's. */
  siteFiles(place: string): Files {
    const files = [
      "trap.pth",
      "sitecustomize.py",
      "usercustomize.py",
      "trap.py",
      ...SHADOWED.map((name) => `${name}.py`),
    ];
    return Object.fromEntries(files.map((file) => [file, this.python(`${place}-${file}`)]));
  }

  sprung(): string[] {
    return readdirSync(this.folder);
  }
}

describeEachPython(ALL_VERSIONS, "explain runs nothing", (python) => {
  test("from site-packages, the user site, PYTHONPATH or the working folder", () => {
    const traps = new Tripwires();
    const cwd = tempProject({
      ...traps.siteFiles("project"),
      // The interpreter is asked to describe _csv and to compile broken.py.
      "main.py": `${traps.python("main")}import trap, _csv\nimport broken\n`,
      "broken.py": `${traps.python("broken")}def (\n`,
    });
    const base = createInstallation(join(cwd, "../base"), python);
    const HOME = tempProject();
    writeFiles(base.sitePackages, traps.siteFiles("site"));
    writeFiles(join(HOME, `.local/lib/python${python.version}/site-packages`), traps.siteFiles("user"));
    const PYTHONPATH = tempProject(traps.siteFiles("path"));
    const env = { HOME, PYTHONPATH, PYTHONSTARTUP: join(cwd, "trap.py"), PYTHONWARNINGS: "ignore::trap.Warning" };

    // With PYTHONHOME set, the probe does without -I.
    for (const PYTHONHOME of [undefined, base.root]) {
      const words = ["explain", "--no-cache", "--python", base.python, "main.py"];
      const { stdout, stderr } = runCli(words, { cwd, env: { ...env, PYTHONHOME } });
      expect(stderr).toBe("");
      expect(stdout).toContain("error[syntax-error]");
    }
    expect(traps.sprung()).toEqual([]);

    run(base.python, ["main.py"], { cwd, env: { ...env, PYTHONWARNINGS: undefined } });
    const expected = ["site-trap.pth", "user-trap.pth", "path-sitecustomize.py", "project-trap.py", "main"];
    expect(traps.sprung()).toEqual(expect.arrayContaining(expected));
  });
});

describe("a stranger's checkout, with a committed .venv", () => {
  function checkout(traps: Tripwires) {
    const cwd = tempProject({
      ".git/": "",
      "json.py": traps.python("json"),
      "broken.py": "import absent\n",
      "setup.py": traps.python("setup"),
      "conftest.py": traps.python("conftest"),
      "test_main.py": traps.python("test"),
      "main.py": `${traps.python("main")}import trap\nimport json.decoder\n`,
    });
    const venv = createVenv(join(cwd, ".venv"));
    writeFiles(venv.sitePackages, traps.siteFiles("site"));
    rmSync(venv.python);
    traps.program(venv.python);
    return { cwd, venv };
  }

  test.each([
    ["explain main.py", 1],
    [`explain main.py --compare ${defaultPython().executable}`, 1],
    ["explain -m pytest", undefined],
    ["check", 1],
    ["fix main.py --write --unsafe-fixes", undefined],
    ["graph --third-party", undefined],
    ["inspect trap", 0],
  ])("%s uses the environment and runs none of it", (line, exitCode) => {
    const traps = new Tripwires();
    const { cwd, venv } = checkout(traps);
    const { status, stderr } = runCli(line.split(" "), { cwd });
    expect(exitCode === undefined ? [0, 1] : [exitCode], stderr).toContain(status);
    expect(traps.sprung()).toEqual([]);

    run(venv.python, []);
    run(defaultPython().executable, ["main.py"], { cwd, env: { PYTHONPATH: venv.sitePackages } });
    expect(traps.sprung()).toEqual(expect.arrayContaining(["program", "site-sitecustomize.py", "main"]));
  });

  test.each<[string, Files, number]>([
    ["pyvenv.cfg names a base in the project", { ".venv/pyvenv.cfg": "home = {root}/tools\n" }, 2],
    ["pyproject.toml names a program", { "pyproject.toml": '[tool.pyimport]\npython = "tools/python"\n' }, 2],
    ["pyimport.toml names the environment's program", { "pyimport.toml": 'python = ".venv/bin/python"\n' }, 1],
  ])("%s", (_, files, exitCode) => {
    const traps = new Tripwires();
    const { cwd } = checkout(traps);
    const program = traps.program(join(cwd, "tools/python"));
    for (const [name, text] of Object.entries(files)) writeFiles(cwd, { [name]: `${text}`.replace("{root}", cwd) });
    const { status, stderr } = runCli(["explain", "main.py"], { cwd });
    expect([status, stderr.includes("if you trust it, name it with --python")]).toEqual([exitCode, exitCode === 2]);
    expect(traps.sprung()).toEqual([]);

    runCli(["explain", "main.py", "--python", program], { cwd });
    expect(traps.sprung()).toEqual(["program"]);
  });
});

test("a python that PATH finds in the project is passed over", () => {
  const traps = new Tripwires();
  const cwd = tempProject({ "main.py": "" });
  const { python } = createInstallation(join(cwd, "../base"));
  traps.program(join(cwd, "python"));
  mkdirSync(join(cwd, ".git"));
  const env = { PATH: [".", "", cwd, dirname(python)].join(delimiter) };
  expect(runCli(["explain", "main.py"], { cwd, env }).status).toBe(0);
  expect(traps.sprung()).toEqual([]);

  run("python", [], { cwd, env });
  expect(traps.sprung()).toEqual(["program"]);
});

test("another environment is searched for a missing package, and never started", () => {
  const traps = new Tripwires();
  const cwd = tempProject({ "main.py": "import trap\n" });
  const { python } = createInstallation(join(cwd, "../base"));
  const other = createVenv(join(cwd, "env"));
  writeFiles(other.sitePackages, traps.siteFiles("site"));
  const { stdout } = runCli(["explain", "main.py", "--python", python], { cwd });
  expect(stdout).toContain("env/bin/");
  expect(traps.sprung()).toEqual([]);

  run(other.python, ["-c", ""]);
  expect(traps.sprung()).toContain("site-trap.pth");
});
