import { describe, expect, test } from "vitest";
import { workspace } from "./support.js";

const SUBMODULE = {
  "pkg/__init__.py": "",
  "pkg/sub.py": "VALUE = 1\n",
  "main.py": "import pkg\nprint(pkg.sub.VALUE)\n",
};

test.each([
  [["explain", "main.py"], "main.py --write"],
  [["check"], "--write"],
])("%j says that a fix is verified, and how to apply it", (words, how) => {
  const space = workspace(SUBMODULE);
  const [{ fixes }] = space.json(words).diagnostics;
  expect(fixes).toMatchObject([
    { applicability: "safe", verified: true, diff: expect.stringContaining("+import pkg.sub\n") },
  ]);
  const { stdout } = space.pyimport(words);
  expect(stdout).toContain("verified");
  expect(stdout).toContain(`pyimport fix ${how}`);
});

test("a fix that brings a new failure is not offered, and `fix` says why", () => {
  const space = workspace({ ...SUBMODULE, "pkg/sub.py": "import absent\nVALUE = 1\n" });
  expect(space.json(["explain", "main.py"]).diagnostics[0].fixes).toEqual([]);
  const { status, stdout } = space.pyimport(["fix", "main.py", "--write"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/not offered.*No module named 'absent'/);
  expect(space.tree()["main.py"]).toBe(SUBMODULE["main.py"]);
});

test("a fix is offered though another failure waits further on", () => {
  const space = workspace({ ...SUBMODULE, "main.py": `${SUBMODULE["main.py"]}import absent\n` });
  const report = space.json(["fix", "main.py", "--write"]);
  expect(report).toMatchObject({
    status: 1,
    fixed: [{ rule: "submodule-not-imported" }],
    diagnostics: [{ rule: "module-not-found" }],
  });
  expect(space.python("main.py")).toMatchObject({ stdout: "1\n", stderr: expect.stringContaining("'absent'") });
});

test("a fix that would break a script that works is not offered", () => {
  const space = workspace({
    "pkg/__init__.py": "",
    "pkg/helper.py": "",
    "pkg/tool.py": "import helper\n\nif __name__ == '__main__':\n    print('works')\n",
    "main.py": "import pkg.tool\n",
  });
  space.pyimport(["fix", "main.py", "--write", "--unsafe-fixes"]);
  expect(space.python("pkg/tool.py").stdout).toBe("works\n");
});

test("a silenced finding is left alone", () => {
  const main = "import pkg\nprint(pkg.sub.VALUE)  # pyimport: ignore[submodule-not-imported]\n";
  const space = workspace({ ...SUBMODULE, "main.py": main });
  expect(space.json(["fix", "main.py", "--write"])).toMatchObject({ status: 0, written: false });
  expect(space.tree()["main.py"]).toBe(main);
});

test("an unsafe fix that was not asked for is shown, outside the patch", () => {
  const { stdout } = workspace({ "random.py": "", "main.py": "from random import randint\n" }).pyimport([
    "fix",
    "main.py",
  ]);
  expect(stdout).toMatch(/^ {4}rename to app_random\.py$[^]*--unsafe-fixes/m);
  expect(stdout).not.toMatch(/^diff/m);
});

describe("where the launch is at fault", () => {
  const tool = (top: string) => ({
    [`${top}pkg/__init__.py`]: "",
    [`${top}pkg/util.py`]: "",
    [`${top}pkg/tool.py`]: "from . import util\nprint('ran')\n",
  });

  test.each([
    ["", "python -m pkg.tool"],
    ["src/", "cd src && python -m pkg.tool"],
  ])("the command for %spkg/tool.py works, and no file changes", (top, command) => {
    const space = workspace(tool(top));
    const before = space.tree();
    const report = space.json(["fix", `${top}pkg/tool.py`, "--write", "--unsafe-fixes"]);
    expect(report.diagnostics[0].fixes[0]).toMatchObject({ applicability: "command", verified: true, command });
    expect(report.status).toBe(1);
    expect(space.tree()).toEqual(before);
    expect(space.shell(command).stdout).toBe("ran\n");
  });

  test.each([
    [{}, "python -m pip install PyYAML"],
    [{ "uv.lock": "" }, "uv add PyYAML"],
    [{ "poetry.lock": "" }, "poetry add PyYAML"],
  ])("the install command suits a project with %j, and is not called verified", (lock, command) => {
    const space = workspace({ ...lock, "main.py": "import yaml\n" });
    const [{ fixes }] = space.json(["fix", "main.py"]).diagnostics;
    expect(fixes).toContainEqual(expect.objectContaining({ verified: false, command }));
  });
});

describe("with no launch", () => {
  test("a fix that would break a file which it does not touch is dropped, and the others are kept", () => {
    const space = workspace({
      ...SUBMODULE,
      "lib/_init_.py": "from settings import DEBUG\nVALUE = 1\n",
      "lib/part.py": "",
      "settings.py": "DEBUG = True\n",
      "needs_value.py": "from lib import VALUE\n",
      "tools/settings.py": "",
      "tools/run.py": "import os, sys\nsys.path.append(os.path.dirname(sys.path[0]))\nimport lib.part\n",
    });
    const { stdout } = space.pyimport(["fix", "--write", "--unsafe-fixes"]);
    expect(stdout).toMatch(/not offered: rename lib.*would break tools\/run\.py/);
    for (const script of ["main.py", "tools/run.py"]) expect(space.python(script).stderr).toBe("");
  });

  const files = {
    "pyproject.toml": '[project]\nname = "shop"\nversion = "1"\n',
    "shop/__init__.py": "",
    "shop/money.py": "CENT = 1\n",
    "shop/cart.py": "import money\nimport xml\nPARSE = xml.dom.minidom.parse\n",
    "shop/tax.py": "from shop.Money import CENT\n",
    "shop/a.py": "from shop.b import g\n\ndef f():\n    return g\n",
    "shop/b.py": "from shop.a import f\n\ndef g():\n    return f\n",
  };

  test("all of check's findings are mended, the unsafe ones on request", () => {
    const space = workspace(files);
    expect(space.json(["fix", "--write"])).toMatchObject({
      status: 1,
      diagnostics: [{ rule: "circular-import", fixes: [{ applicability: "unsafe" }] }],
    });
    expect(space.python("-c", "import shop.cart, shop.tax").stderr).toBe("");
    expect(space.json(["fix", "--write", "--unsafe-fixes"])).toMatchObject({ status: 0, diagnostics: [] });
    for (const module of ["a", "b"]) expect(space.python("-c", `import shop.${module}`).stderr).toBe("");
    expect(space.pyimport(["check"]).status).toBe(0);
    expect(space.json(["fix", "--write", "--unsafe-fixes"])).toMatchObject({ status: 0, written: false });
  });

  test("a finding behind a missing module is mended", () => {
    const space = workspace({ ...SUBMODULE, "main.py": `import absent\n${SUBMODULE["main.py"]}` });
    space.pyimport(["fix", "--write"]);
    expect(space.shell("touch absent.py && python main.py").stdout).toBe("1\n");
  });

  test("a name that clashes is mended before anything trips over it", () => {
    const space = workspace({ "main.py": "print('hello')\n", "queue.py": "JOBS = []\n" });
    space.pyimport(["fix", "--write", "--unsafe-fixes"]);
    expect(Object.keys(space.tree())).toEqual(["app_queue.py", "main.py"]);
  });
});
