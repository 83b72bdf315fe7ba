import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type Setting, workspace } from "../fixes/support.js";
import { type Files, writeFiles } from "../support/files.js";
import { tempVenv } from "../support/project.js";
import { describeEachPython, PYTHON3_VERSIONS } from "../support/pythons.js";

const SHOP = {
  "pyproject.toml": "",
  "main.py": "import shop.cart\n",
  "shop/__init__.py": "",
  "shop/cart.py": "import os\nimport money\n",
  "shop/money.py": "",
};

/** Runs a command for real, and explains what it printed, after `edit`. */
function explained(files: Files, command: string, edit = (text: string, _root: string) => text, setting?: Setting) {
  const space = workspace(files, setting);
  const printed = edit(space.shell(`${command} 2>&1`).stdout, space.root);
  return { ...space, printed, report: space.json(["explain", "--traceback", "-"], printed) };
}

function reproduced(launch: readonly string[], rule: string, launchFolder = ".") {
  return {
    status: 1,
    traceback: { status: "reproduced", launch, launchFolder },
    diagnostics: expect.arrayContaining([expect.objectContaining({ rule, severity: "error" })]),
  };
}

describeEachPython(PYTHON3_VERSIONS, "the launch is worked out", (python) => {
  test.each([
    ["python main.py", ["main.py"]],
    ["python -m shop.cart", ["-m", "shop.cart"]],
    ["python -c 'import shop.cart'", ["-c", "import shop.cart"]],
  ])("for %s", (command, launch) => {
    const { report } = explained(SHOP, command, undefined, { python });
    expect(report).toMatchObject(reproduced(launch, "implicit-relative-import"));
    expect(report.traceback.differences).toEqual([]);
  });
});

test.each<[string, Files, string, string[], string, string?]>([
  [
    "a script inside a package",
    { ...SHOP, "shop/tool.py": "from . import money\n" },
    "python shop/tool.py",
    ["shop/tool.py"],
    "relative-import-no-parent",
  ],
  [
    "-m in another folder",
    { "pyproject.toml": "", "src/app/__init__.py": "", "src/app/__main__.py": "import absent\n" },
    "cd src && python -m app",
    ["-m", "app"],
    "module-not-found",
    "src",
  ],
  [
    "-m where the package fails",
    { "app/__init__.py": "import absent\n", "app/cli.py": "" },
    "python -m app.cli",
    ["-m", "app"],
    "module-not-found",
  ],
  ["-m of what is not there", SHOP, "python -m shop.carts", ["-m", "shop.carts"], "module-not-found"],
  [
    "unittest",
    { ...SHOP, "test_cart.py": "import shop.cart\n" },
    "python -m unittest",
    ["-c", "import test_cart"],
    "implicit-relative-import",
  ],
  [
    "a chain",
    { "main.py": "try:\n    import absent\nexcept ImportError as e:\n    raise RuntimeError('no') from e\n" },
    "python main.py",
    ["main.py"],
    "module-not-found",
  ],
  [
    "a logged exception",
    { "main.py": "import logging\ntry:\n    import absent\nexcept ImportError:\n    logging.exception('failed')\n" },
    "python main.py",
    ["main.py"],
    "module-not-found",
  ],
  [
    "a branch that only running decides",
    { "main.py": "import time\nif time.time():\n    import absent\n" },
    "python main.py",
    ["main.py"],
    "module-not-found",
  ],
  [
    "a thread",
    { "main.py": "import threading\ndef work():\n    import absent\nthreading.Thread(target=work).start()\n" },
    "python main.py",
    ["-c", "import main"],
    "module-not-found",
  ],
  [
    "a computed import",
    { ...SHOP, "main.py": "import importlib, codecs\nimportlib.import_module(codecs.decode('fubc.pneg', 'rot13'))\n" },
    "python main.py",
    ["-c", "import shop.cart"],
    "implicit-relative-import",
  ],
  [
    "a hidden stdlib module",
    { "random.py": "", "main.py": "import random\nrandom.randint(1, 2)\n" },
    "python main.py",
    ["main.py"],
    "shadows-stdlib",
  ],
  [
    "a cycle",
    { "a.py": "from b import Y\nX = 1\n", "b.py": "from a import X\nY = 1\n", "main.py": "import a\n" },
    "python main.py",
    ["main.py"],
    "circular-import",
  ],
  [
    "a syntax error",
    { "main.py": "import old\n", "old.py": "print 'x'\n" },
    "python main.py",
    ["main.py"],
    "syntax-error",
  ],
  [
    "an unbound name",
    { "main.py": "import os.path as p\nos.getcwd()\n" },
    "python main.py",
    ["main.py"],
    "unbound-import-name",
  ],
])("the failure is explained for %s", (_, files, command, launch, rule, folder) => {
  expect(explained(files, command).report).toMatchObject(reproduced(launch, rule, folder));
});

describe("another machine's paths", () => {
  const files = { ...SHOP, "examples/main.py": "print()\n", "legacy/shop/cart.py": "" };

  test("are mapped from a container", () => {
    const { report } = explained(files, "python main.py", (text, root) => text.replaceAll(root, "/srv/code"));
    expect(report).toMatchObject(reproduced(["main.py"], "implicit-relative-import"));
    expect(report.traceback.paths).toEqual([{ there: "/srv/code", here: "." }]);
  });

  test("are mapped from Windows, in a log that PowerShell saved", () => {
    const toWindows = (text: string, root: string) =>
      text.replaceAll(root, "C:/Users/Jo Doe/shop").replaceAll("/", "\\");
    const { root, printed, json } = explained(files, "python main.py", toWindows);
    writeFileSync(join(root, "crash.log"), `\ufeff${printed.replaceAll("\n", "\r\n")}`, "utf16le");
    expect(json(["explain", "--traceback", "crash.log"])).toMatchObject(
      reproduced(["main.py"], "implicit-relative-import"),
    );
  });

  test("are mapped where a server loads the installed project", () => {
    const text = `Traceback (most recent call last):
  File "/usr/local/bin/serve", line 8, in <module>
    sys.exit(run())
  File "/usr/local/lib/python3.4/site-packages/server/util.py", line 70, in load
    importlib.import_module(name)
  File "/usr/local/lib/python3.4/site-packages/shop/cart.py", line 2, in <module>
    import money
ImportError: No module named 'money'`;
    const report = workspace(files).json(["explain", "--traceback", "-"], text);
    expect(report).toMatchObject(reproduced(["-c", "import shop.cart"], "implicit-relative-import"));
    expect(report.traceback.differences).toMatchObject([{ kind: "version" }, { kind: "environment" }]);
  });
});

test("pytest's collection error is explained, though pytest is not installed", () => {
  const text = `2026-03-01T10:00:01Z ______ ERROR collecting tests/test_cart.py ______
2026-03-01T10:00:01Z tests/test_cart.py:1: in <module>
2026-03-01T10:00:01Z     import shop.cart
2026-03-01T10:00:02Z shop/cart.py:2: in <module>
2026-03-01T10:00:02Z     import money
2026-03-01T10:00:02Z E   ModuleNotFoundError: No module named 'money'`;
  const report = workspace({ ...SHOP, "tests/test_cart.py": "import shop.cart\n" }).json(
    ["explain", "--traceback", "-"],
    text,
  );
  expect(report).toMatchObject(reproduced(["-m", "pytest", "tests/test_cart.py"], "implicit-relative-import"));
});

test("a launch that the user names is taken, and so is one that the log echoes", () => {
  const { json, printed } = explained({ ...SHOP, "other.py": "import shop.cart\n" }, "python main.py");
  expect(json(["explain", "other.py", "--traceback", "-"], printed).traceback).toMatchObject({
    status: "reproduced",
    launch: ["other.py"],
  });
  expect(json(["explain", "--traceback", "-"], `$ python -s main.py up\n${printed}`).traceback.launch).toEqual([
    "-s",
    "main.py",
    "up",
  ]);
});

test("of several errors, the newest that still happens is explained and the others are listed", () => {
  const space = workspace({ ...SHOP, "new.py": "import absent\n" });
  const printed = space.shell("python main.py 2>&1; python new.py 2>&1; echo > new.py").stdout;
  const report = space.json(["explain", "--traceback", "-"], printed);
  expect(report).toMatchObject(reproduced(["main.py"], "implicit-relative-import"));
  expect(report.traceback.others).toMatchObject([{ message: "No module named 'absent'" }]);
});

describe("where the replay does not reproduce it", () => {
  test("the report says that the module is installed for this Python", () => {
    const { pyimport, printed, report } = explained(
      { "main.py": "import fetcher\n" },
      `${tempVenv().python} main.py`,
      undefined,
      { installed: { "fetcher.py": "" } },
    );
    expect(report).toMatchObject({
      status: 0,
      traceback: { status: "not-reproduced", differences: [{ kind: "module" }] },
    });
    expect(pyimport(["explain", "--traceback", "-"], printed).stdout).toMatch(
      /not reproduced.*\n.*`fetcher` is installed.*another Python/,
    );
  });

  test("the report names the interpreter that the paths show", () => {
    const other = tempVenv({ "fetcher.py": "import absent\n" });
    const { report } = explained({ "main.py": "import fetcher\n" }, `${other.python} main.py`, undefined, {
      installed: { "fetcher.py": "" },
    });
    expect(report.traceback.differences).toEqual([
      {
        kind: "environment",
        message: expect.stringContaining(other.sitePackages),
        help: expect.stringMatching(/--python \S+venv/),
      },
    ]);
  });

  test("the report shows the line that has changed", () => {
    const { root, json, printed } = explained(SHOP, "python main.py");
    writeFiles(root, { "shop/cart.py": "import os\nfrom . import money\n" });
    const [first] = json(["explain", "--traceback", "-"], printed).traceback.differences;
    expect(first.message).toBe("shop/cart.py:2 is `import money` in the traceback, and `from . import money` here");
  });

  test("the report says that the files are not this project's", () => {
    const { printed } = explained({ "far.py": "import os.absent\n" }, "python far.py", (text, root) =>
      text.replaceAll(root, "/srv/code"),
    );
    const { stdout } = workspace({ "main.py": "" }).pyimport(["explain", "--traceback", "-"], printed);
    expect(stdout).toContain("this project has no file that answers to /srv/code/far.py");
  });
});

test.each([
  ["another exception", "1 / 0\n", "Its last exception is ZeroDivisionError"],
  ["a misspelt variable", "total = 1\ndef f(x): return totl\nlist(map(f, [1]))\n", "Its last exception is NameError"],
  ["no traceback", "print('fine')\n", "It holds no traceback"],
])("with %s, the report says that there is no import error", (_, source, detail) => {
  const { report, pyimport, printed } = explained({ "main.py": source }, "python main.py");
  expect(report).toMatchObject({ status: 0, traceback: { status: "no-import-error" }, diagnostics: [] });
  expect(pyimport(["explain", "--traceback", "-"], printed).stdout).toContain(
    `There is no import error in this text.\n${detail}`,
  );
});

test("a log that can't be read is named", () => {
  const { status, stderr } = workspace({}).pyimport(["explain", "--traceback", "absent.log"]);
  expect(status).toBe(2);
  expect(stderr).toContain("cannot read the traceback in absent.log");
});

test("a module that a setting names is explained, with the place of the setting", () => {
  const files = {
    "settings.py": "APPS = [\n    'os',\n    'blogs',\n]\n",
    "main.py": "import importlib, random, settings\nimportlib.import_module(random.choice(settings.APPS[1:]))\n",
  };
  const { report } = explained(files, "python main.py");
  expect(report).toMatchObject(reproduced(["-c", "import blogs"], "module-not-found"));
  expect(report.traceback.mentions).toEqual([{ file: "settings.py", line: 3 }]);
});

test("a console script does not see the working folder", () => {
  const { report } = explained({ "shop/__init__.py": "", "../bin/serve": "import shop\n" }, "python ../bin/serve");
  expect(report).toMatchObject(reproduced(["../bin/serve"], "not-on-path"));
});

test("a Python that cannot start is explained", () => {
  const space = workspace({ "encodings/__init__.py": "" }, { env: { PYTHONPATH: "." } });
  const report = space.json(["explain", "--traceback", "-"], space.python("-c", "pass").stderr);
  expect(report).toMatchObject(reproduced(["-c", "pass"], "shadows-stdlib"));
});

test("a library that the system cannot load is said to be beyond a replay", () => {
  const text = "ImportError: libGL.so.1: cannot open shared object file: No such file or directory";
  const traceback = `  File "main.py", line 1, in <module>\n    import os\n${text}`;
  const report = workspace({ "main.py": "import os\n" }).json(["explain", "--traceback", "-"], traceback);
  expect(report.traceback).toMatchObject({ status: "not-reproduced", differences: [{ kind: "compiled" }] });
});
