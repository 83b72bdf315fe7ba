/** The real pytest judges our model of its collection. */
import { relative } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { pytestLaunch } from "../../src/project/pytest/launch.js";
import { replay } from "../../src/simulator/replay.js";
import { check } from "../check/support.js";
import { PACKAGE, worldAt } from "../check/world.js";
import { makeTempFolder, removeFolder } from "../support/files.js";
import { tempProject } from "../support/project.js";
import { BARE_ENVIRONMENT, type Environment, run } from "../support/run.js";
import { installVenv, type Venv } from "../support/venv.js";

let venv: Venv;
beforeAll(() => void (venv = installVenv(makeTempFolder(), ["pytest"])));
afterAll(() => removeFolder(venv.root));

type Sources = Record<string, string>;

const ANNOUNCE = 'print("\\nLOADED", __name__, __file__)\n';
const empty = (...files: string[]): Sources => Object.fromEntries(files.map((file) => [file, ""]));
const ini = (...lines: string[]): Sources => ({ "pytest.ini": ["[pytest]", ...lines, ""].join("\n") });

/** What pytest loads up to its first failure, under which names and in what order, and how that failure reads. */
function expectSameAsPytest(sources: Sources, args: string[], env: Environment = {}, where: Venv = venv): void {
  const announcing = Object.entries(sources).map(([file, text]) => [
    file,
    file.endsWith(".py") ? ANNOUNCE + text : text,
  ]);
  const cwd = tempProject(Object.fromEntries(announcing));
  const real = run(where.python, ["-m", "pytest", "--collect-only", "-qsx", "-p", "no:cacheprovider", ...args], {
    cwd,
    env: { COLUMNS: "500", ...env },
  });
  const world = worldAt(cwd, where);
  const target = { kind: "module", name: "pytest" } as const;
  const launch = { target, flags: [], args, cwd, env: { ...BARE_ENVIRONMENT, ...env } };
  const { loaded, outcome } = replay(world, pytestLaunch(world, launch));

  const ours = loaded
    .filter(({ owner, file }) => owner === "project" && file)
    .map(({ name, file }) => `${name} ${relative(cwd, file!)}`);
  const theirs = [...real.stdout.matchAll(/^LOADED (\S+) (.+)/gm)].map(
    ([, name, file]) => `${name} ${relative(cwd, file!)}`,
  );
  expect(theirs).not.toEqual([]);
  expect(ours).toEqual(theirs);
  // 5 means that no test was found, and these files hold none.
  expect(outcome.status).toBe(real.status === 5 ? "ok" : "error");
  if (outcome.status === "error") expect(real.stdout + real.stderr).toContain(outcome.failure.message);
}

const IN_EVERY_MODE: Record<string, Sources> = {
  "a test imports its neighbour": { "tests/test_a.py": "import helper\n", "tests/helper.py": "" },
  "tests in packages": {
    ...empty("tests/__init__.py", "tests/conftest.py", "tests/util.py", "tests/unit/__init__.py"),
    "tests/unit/test_a.py": "from .. import util\n",
  },
  "a relative import outside any package": { "tests/test_a.py": "from . import helper\n", "tests/helper.py": "" },
  "two tests with one name": empty("a/test_x.py", "b/test_x.py"),
  "two packages with one name": empty(
    "a/tests/__init__.py",
    "a/tests/test_x.py",
    "b/tests/__init__.py",
    "b/tests/test_y.py",
  ),
  "two conftest.py in packages with one name": empty(
    "a/tests/__init__.py",
    "a/tests/conftest.py",
    "b/tests/__init__.py",
    "b/tests/conftest.py",
    "b/tests/test_y.py",
  ),
  "conftest.py at several levels": empty(
    "conftest.py",
    "a/conftest.py",
    "a/test_a.py",
    "tests/conftest.py",
    "tests/deep/conftest.py",
    "tests/deep/test_b.py",
    "tests/z_test.py",
  ),
  "a conftest.py with no test beside it": empty("a/conftest.py", "b/test_b.py"),
  pythonpath: {
    ...ini("pythonpath = src lib"),
    ...empty("src/shop.py", "lib/shop.py"),
    "tests/test_a.py": "import shop\n",
  },
  "a src layout that is not installed": { "src/shop/__init__.py": "", "tests/test_a.py": "import shop\n" },
  "a neighbour named like a module in the working folder": {
    ...empty("util.py", "tests/util.py"),
    "tests/test_a.py": "import util\n",
  },
  "a package named like the test beside it": empty("test_a.py", "test_a/__init__.py"),
  "a package of tests named like one in the working folder": empty(
    "tests/__init__.py",
    "tests/test_a.py",
    "z/tests/__init__.py",
    "z/tests/test_a.py",
  ),
  "a hook that edits sys.path": {
    "conftest.py": 'import sys\ndef pytest_configure(config):\n    sys.path.insert(0, "lib")\n',
    "lib/shop.py": "",
    "test_a.py": "import shop\n",
  },
  "namespace packages": {
    ...ini("consider_namespace_packages = true"),
    ...empty("ns/pkg/__init__.py", "ns/pkg/test_a.py", "ns/loose/test_b.py"),
  },
};

describe.each(["prepend", "append", "importlib"])("import mode %s", (mode) => {
  test.each(Object.entries(IN_EVERY_MODE))("%s", (_, sources) =>
    expectSameAsPytest(sources, [`--import-mode=${mode}`]),
  );
});

const TWO = empty("a/test_a.py", "b/test_b.py");
test.each<[string, Sources, string[]]>([
  ["testpaths in pyproject.toml", { ...TWO, "pyproject.toml": '[tool.pytest.ini_options]\ntestpaths = ["b"]\n' }, []],
  ["testpaths with a pattern", { ...ini("testpaths = */tests"), ...TWO, ...empty("c/tests/test_c.py") }, []],
  ["paths beat testpaths", { ...TWO, ...ini("testpaths = b") }, ["a"]],
  ["python_files in tox.ini", { ...TWO, "tox.ini": "[pytest]\npython_files = check_*.py\n", "a/check_it.py": "" }, []],
  [
    "addopts in setup.cfg",
    { ...TWO, "setup.cfg": "[tool:pytest]\naddopts = --ignore a --import-mode importlib\n" },
    [],
  ],
  ["the folders that are skipped by default", empty("build/test_a.py", ".hidden/test_b.py", "ok/test_c.py"), []],
  ["norecursedirs", { ...ini("norecursedirs = a"), ...TWO, "build/test_c.py": "" }, []],
  [
    "collect_ignore",
    { ...TWO, "test_c.py": "", "conftest.py": 'collect_ignore = ["a"]\ncollect_ignore_glob = ["*_c.py"]\n' },
    [],
  ],
  [
    "pytest_plugins",
    { ...TWO, "conftest.py": 'pytest_plugins = ["fixtures.db", "pytester"]\n', "fixtures/db.py": "" },
    [],
  ],
  ["a nested rootdir cuts off conftest.py", { ...TWO, "conftest.py": "", "a/pytest.ini": "" }, ["a"]],
  ["a named file of any name", empty("conftest.py", "a/other.py"), ["a/other.py"]],
  ["an overridden setting", { "lib/shop.py": "", "test_a.py": "import shop\n" }, ["-o", "pythonpath=lib"]],
  ["importorskip", { "test_a.py": 'import pytest\npytest.importorskip("gone")\nimport gone\n', "test_b.py": "" }, []],
  [
    "a skipped module",
    { "test_a.py": 'import pytest\npytest.skip("no", allow_module_level=True)\nimport gone\n', "test_b.py": "" },
    [],
  ],
  ["a group of short options", TWO, ["-vk", "slow", "b"]],
  ["an option's value that names a file", { ...TWO, "out.log": "" }, ["--log-file", "out.log"]],
  ["arguments in a file", { ...TWO, "args.txt": "--ignore\na\n" }, ["@args.txt"]],
  [
    "--pyargs",
    empty("shop/__init__.py", "shop/sub/__init__.py", "shop/sub/test_a.py", "test_b.py"),
    ["--pyargs", "shop.sub"],
  ],
  [
    "--pyargs with testpaths",
    {
      ...TWO,
      ...ini("addopts = --pyargs", "pythonpath = src", "testpaths = shop"),
      ...empty("src/shop/__init__.py", "src/shop/test_c.py"),
    },
    [],
  ],
  [
    "--doctest-modules",
    {
      ...empty("shop/__init__.py", "shop/__main__.py", "shop/a.py"),
      "shop/b.py": "import gone\n",
      "setup.py": "import setuptools\n",
    },
    ["--doctest-modules"],
  ],
  ["-c with a TOML file of any name", { ...TWO, "ci.toml": '[pytest]\ntestpaths = ["b"]\n' }, ["-c", "ci.toml"]],
  ["-c with no configuration", { ...TWO, ...ini("testpaths = b"), "conftest.py": "" }, ["-c", "/dev/null"]],
  ["[tool.pytest]", { ...TWO, "pyproject.toml": '[tool.pytest]\ntestpaths = ["b"]\n' }, []],
  ["plug-ins in one string", { ...empty("p/a.py", "p/b.py"), "conftest.py": 'pytest_plugins = "p.a,p.b"\n' }, []],
  [
    "plug-ins that a test and a plug-in ask for",
    { "test_a.py": 'pytest_plugins = ["one"]\n', "one.py": 'pytest_plugins = ["two"]\n', "two.py": "" },
    [],
  ],
  ["a plug-in that is not installed", { "conftest.py": 'pytest_plugins = ["pytest_gone"]\n' }, []],
  ["a blocked plug-in", { "conftest.py": 'pytest_plugins = ["gone.db"]\n' }, ["-p", "no:gone.db"]],
  [
    "a plug-in in a branch that is not taken",
    { "conftest.py": 'import os\nif "GONE" in os.environ:\n    pytest_plugins = ["gone.db"]\n' },
    [],
  ],
])("%s", (_, sources, args) => expectSameAsPytest(sources, args));

test.each<[Environment, Sources]>([
  [{ PYTEST_PLUGINS: "one,two" }, empty("one.py", "two.py")],
  [{ PY_IGNORE_IMPORTMISMATCH: "1" }, empty("a/test_x.py", "b/test_x.py")],
])("%o", (env, sources) => expectSameAsPytest(sources, [], env));

describe("pytest 8, with plug-ins installed", () => {
  let older: Venv;
  beforeAll(() => {
    older = installVenv(makeTempFolder(), ["pytest==8.4.2", "pytest-django==4.14.0", "pytest-mock==3.17.0"]);
  });
  afterAll(() => removeFolder(older.root));

  const NEEDS_SRC = { "src/shop.py": "", "test_a.py": "import shop\n" };
  const DJANGO = { ...empty("web/manage.py", "web/shop.py"), "web/tests/test_a.py": "import shop\n" };
  const NEEDS_MOCK = {
    "test_a.py": "import pytest_mock\n",
    "conftest.py": 'import sys\nif "pytest_mock" in sys.modules: import seen\n',
    "seen.py": "",
  };
  test.each<[string, Sources, string[]]>([
    ["[tool.pytest] is not read", { ...NEEDS_SRC, "pyproject.toml": '[tool.pytest]\npythonpath = ["src"]\n' }, []],
    ["pytest.toml is not read", { ...NEEDS_SRC, "pytest.toml": '[pytest]\npythonpath = ["src"]\n' }, []],
    ["they load before conftest.py", NEEDS_MOCK, []],
    ["unless that is turned off", NEEDS_MOCK, ["--disable-plugin-autoload"]],
    ["pytest-django adds the folder of manage.py", DJANGO, ["web/tests"]],
    ["unless it is blocked", DJANGO, ["-p", "no:django", "web/tests"]],
  ])("%s", (_, sources, args) => expectSameAsPytest(sources, args, {}, older));
});

describe("check, with each error confirmed by pytest", () => {
  test.each<[string, Sources, string[]]>([
    [
      "two tests with one name",
      empty("tests/a/test_x.py", "tests/b/test_x.py"),
      ["error test-name-clash tests/b/test_x.py:1"],
    ],
    [
      "the same in importlib mode",
      { ...ini("addopts = --import-mode=importlib"), ...empty("tests/a/test_x.py", "tests/b/test_x.py") },
      [],
    ],
    [
      "a broken conftest.py",
      { "tests/conftest.py": "import gone\n", ...empty("tests/test_a.py", "tests/test_b.py") },
      ["error module-not-found tests/conftest.py:1"],
    ],
    [
      "a src layout",
      { "pyproject.toml": PACKAGE, "src/shop/__init__.py": "", "tests/test_a.py": "from shop import nope\n" },
      ["error name-not-found tests/test_a.py:1"],
    ],
    [
      "a conftest.py that edits sys.path",
      {
        "conftest.py": 'import sys\nsys.path.insert(0, "lib")\n',
        "lib/shop.py": "",
        "tests/test_a.py": "import shop\n",
      },
      [],
    ],
    [
      "a hook that edits sys.path",
      { ...IN_EVERY_MODE["a hook that edits sys.path"], "test_b.py": "import shop\n" },
      [],
    ],
    [
      "a helper on the path of an earlier test",
      { ...empty("tests/a/test_a.py", "tests/a/helper.py"), "tests/b/test_b.py": "import helper\n" },
      [],
    ],
  ])("%s", async (_, sources, expected) => {
    expect((await check(sources, { venv })).found).toEqual(expected);
  });
});
