import { describe, expect, it } from "vitest";
import type { Files } from "../support/files.js";
import { tempProject, tempVenv } from "../support/project.js";
import { type Environment, runCli } from "../support/run.js";

interface Setting {
  readonly installed?: Files;
  readonly env?: Environment;
}

function explain(files: Files, words: string[], { installed, env }: Setting = {}) {
  const venv = tempVenv(installed);
  const ran = runCli(["explain", ...words], { cwd: tempProject(files), env: { VIRTUAL_ENV: venv.root, ...env } });
  expect(ran.stderr).toBe("");
  return { ...ran, paragraphs: ran.stdout.trimEnd().split("\n\n") };
}

const IO_PACKAGE = { "main.py": "import io.foo\n", "io/__init__.py": "", "io/foo.py": "" };
const LIBRARY = { "webkit/__init__.py": "from . import db\n", "webkit/db.py": "import rowkit\n", "rowkit.py": "" };

describe("the text report", () => {
  it("gives the launch, sys.path, the failing lookups and last the diagnosis", () => {
    const { status, paragraphs } = explain(IO_PACKAGE, ["main.py"]);
    const [heading, sysPath, ...rest] = paragraphs;
    expect(status).toBe(1);
    expect(heading).toMatch(/^python main\.py · CPython 3\.\d+\.\d+ \(.*python, from VIRTUAL_ENV\)$/);
    expect(sysPath).toMatch(/^sys\.path\n {2}\[0\] \. +the script's folder\n[^]*site-packages +virtual environment$/);
    expect(rest.join("\n\n")).toBe(`main.py:1  import io.foo
  io       1. sys.modules   found: the standard library's io, loaded while Python starts
              sys.path      never searched, though [0] holds io/__init__.py
  io.foo   2. io.__path__   absent: io is a plain module

error[shadowed-by-stdlib]: your package io/ cannot be imported as \`io\`: the standard library has that name
 --> main.py:1:8
  |
1 | import io.foo
  |        ^^^^^^ \`io\` is the standard library's here
  |
  = Python raises ModuleNotFoundError: No module named 'io.foo'; 'io' is not a package
  = note: \`io\` is in sys.modules before your code starts, so sys.path is not searched and io/__init__.py is never seen
  = help: rename io/ to app_io/ and update 1 import
          this fix is verified, but unsafe: read the diff first
          to apply it: pyimport fix main.py --write --unsafe-fixes`);
  });

  it("shows which entry won, and the later candidates that lost", () => {
    const { stdout } = explain({ "main.py": "import rowkit\n", "rowkit.py": "" }, ["main.py"], { installed: LIBRARY });
    expect(stdout).toMatch(/sys\.path\[0\] +found: rowkit\.py\n +sys\.path\[4\] +rowkit\.py loses/);
  });

  it("traces only the entry file's imports where nothing fails, and says which misses are caught", () => {
    const main = "import webkit\ntry:\n    import fastjson\nexcept ImportError:\n    pass\n";
    const { status, stdout, paragraphs } = explain({ "main.py": main }, ["main.py"], { installed: LIBRARY });
    expect(status).toBe(0);
    expect(stdout.match(/^\S+:\d+ {2}.*/gm)).toEqual(["main.py:1  import webkit", "main.py:3  import fastjson"]);
    expect(stdout).toContain("not found; main.py:4 catches the error");
    expect(paragraphs.at(-1)).toMatch(/^ok: no import fails \(\d+ modules loaded, 1 from the project\)$/);
  });

  it("folds what libraries do on the way to a failure", () => {
    const installed = { ...LIBRARY, "rowkit.py": "import absent\n" };
    const { stdout } = explain({ "main.py": "import webkit\n" }, ["main.py"], { installed });
    expect(stdout).toMatch(
      /failure\n {2}main\.py:1 +import webkit\n {2}… 2 lines in webkit\n.*rowkit\.py:1 +import absent/,
    );
  });

  it("puts the error below the warnings, next to the prompt", () => {
    const { stdout } = explain({ "main.py": "import secrets\nimport absent\n", "secrets.py": "" }, ["main.py"]);
    expect(stdout.match(/^\w+(?=\[)/gm)).toEqual(["warning", "error"]);
  });

  it("still says that the run fails when a comment silences the error", () => {
    const { status, paragraphs } = explain({ "main.py": "import absent  # pyimport: ignore\n" }, ["main.py"]);
    expect(status).toBe(0);
    expect(paragraphs.at(-1)).toMatch(/^fails: ModuleNotFoundError: No module named 'absent' \(an ignore comment/);
  });

  it("keeps escape codes in names and source out of the terminal, and colours only on request", () => {
    const files = { "a\x1b[2J.py": "import absent  # \x1b[31m\n" };
    const { stdout } = explain(files, ["a\x1b[2J.py"]);
    expect(stdout).not.toContain("\x1b");
    expect(stdout).toContain(" --> a\\x1b[2J.py:1:8");
    const coloured = explain(files, ["a\x1b[2J.py"], { env: { NO_COLOR: undefined, FORCE_COLOR: "1" } }).stdout;
    expect(coloured).toContain("\x1b[31m\x1b[1merror[module-not-found]");
    expect(coloured).not.toContain("\x1b[2J");
  });

  it("copes with a name of 50,000 letters", () => {
    expect(explain({}, ["-c", `import ${"m".repeat(50_000)}`]).status).toBe(1);
  });
});

describe("--trace", () => {
  const trace = (name: string) =>
    explain({ "main.py": "import webkit\n" }, ["main.py", "--trace", name], { installed: LIBRARY }).stdout;

  it("follows one module, with the chain that first imported it", () => {
    expect(trace("rowkit")).toMatch(
      /webkit\/db\.py:1 {2}import rowkit\n {2}imported by .*webkit\/__init__\.py:1 .*\n {2}imported by main\.py:1 .*\n {2}rowkit +1\. sys\.modules/,
    );
  });

  it("follows all of them", () => {
    expect(
      trace("all")
        .match(/^ {2}[\w.]+(?= +\d\. )/gm)
        ?.join(""),
    ).toBe("  webkit  webkit.db  rowkit");
  });

  it("says so where the module is never looked up", () => {
    expect(trace("csv")).toContain("this launch never looks up csv: nothing imports it");
  });
});

describe("the JSON", () => {
  it("has the documented fields", () => {
    const report = JSON.parse(explain(IO_PACKAGE, ["main.py", "--format", "json"]).stdout);
    expect(report).toMatchObject({
      schemaVersion: 1,
      python: { version: expect.stringMatching(/^3\.\d+\.\d+$/), executable: expect.stringMatching(/bin\/python$/) },
      outcome: {
        status: "error",
        exception: {
          type: "ModuleNotFoundError",
          message: "No module named 'io.foo'; 'io' is not a package",
          frames: [{ file: "main.py", line: 1 }],
        },
      },
      diagnostics: [
        {
          rule: "shadowed-by-stdlib",
          severity: "error",
          file: "main.py",
          line: 1,
          column: 8,
          fixes: [{ verified: true }],
        },
      ],
      trace: [
        { kind: "lookup", name: "io", answeredBy: "sys.modules" },
        { kind: "lookup", name: "io.foo", answeredBy: "nobody", reason: "plain-parent" },
      ],
    });
    expect(report.sysPath[0]).toMatchObject({ path: expect.stringMatching(/project$/), origin: "the script's folder" });
    expect(report.modules).toContainEqual(expect.objectContaining({ name: "sys", kind: "builtin", file: null }));
    expect(Object.keys(report.diagnostics[0])).not.toContain("remedies");
  });

  it("says what an unknown outcome depends on, and where", () => {
    const main = "import sys, uuid\nsys.path.append(uuid.uuid4().hex)\nimport absent\n";
    const { status, stdout } = explain({ "main.py": main }, ["main.py", "--format", "json"]);
    expect(status).toBe(0);
    expect(JSON.parse(stdout).outcome).toMatchObject({
      status: "unknown",
      reason: { kind: "path-entry", file: "main.py", line: 2 },
      otherwise: { message: "No module named 'absent'" },
    });
  });
});

describe("-m pytest", () => {
  const installed = { "pytest/__init__.py": "" };
  const helpFor = (files: Files) =>
    JSON.parse(explain(files, ["-m", "pytest", "--format", "json"], { installed }).stdout).diagnostics[0].help;

  it("names the setting that puts src/ on the path", () => {
    const files = { "src/shop/__init__.py": "", "tests/test_shop.py": "import shop\n" };
    expect(helpFor(files)).toContain("add `pythonpath = src` under [pytest] in pytest.ini");
    expect(helpFor({ ...files, "pyproject.toml": "" })).toContain(
      '`pythonpath = ["src"]` under [tool.pytest.ini_options]',
    );
  });

  it.each([
    ["setup.cfg", "[tool:pytest]\n", "add `pythonpath = src` under [tool:pytest] in setup.cfg"],
    ["tox.ini", "[pytest]\npythonpath = lib\n", "add `src` to `pythonpath` under [pytest] in tox.ini"],
    ["pytest.toml", "", 'add `pythonpath = ["src"]` under [pytest] in pytest.toml'],
    ["pyproject.toml", '[tool.pytest]\npythonpath = ["lib"]\n', 'add `"src"` to `pythonpath` under [tool.pytest] in'],
  ])("puts the setting beside those in %s", (file, settings, help) => {
    const files = { "src/shop/__init__.py": "", "tests/test_shop.py": "import shop\n", "pyproject.toml": "" };
    expect(helpFor({ ...files, [file]: settings })).toContain(help);
  });

  it("names the __init__.py that a relative import needs", () => {
    const files = { "tests/fakes.py": "", "tests/test_shop.py": "from . import fakes\n" };
    expect(helpFor(files)).toBe("create an empty tests/__init__.py; or write `import fakes`");
  });

  it("gives up as Python does where pytest is not installed", () => {
    const { outcome } = JSON.parse(explain({ "test_a.py": "" }, ["-m", "pytest", "--format", "json"]).stdout);
    expect(outcome.exception).toMatchObject({ type: "", message: "No module named pytest" });
  });
});
