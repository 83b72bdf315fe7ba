/** Each case has a project that is fine, and a small change that makes it a finding. */
import { describe, expect, test } from "vitest";
import type { Files } from "../support/files.js";
import { check } from "./support.js";
import { PACKAGE } from "./world.js";

const MAIN = 'if __name__ == "__main__":\n    pass\n';
const SHOP = { "shop/__init__.py": "" };

async function findingsIn(files: Files) {
  return (await check(files)).found.filter((one) => !one.includes("dependency-not-installed"));
}

async function expectOnlyAfter(_: string, fine: Files, change: Files, expected: string) {
  expect(await findingsIn(fine)).toEqual([]);
  expect(await findingsIn({ ...fine, ...change })).toEqual([expected]);
}

describe("layouts", () => {
  test.each<[string, Files, Files, string]>([
    [
      "settings that put a folder on sys.path",
      {
        ...SHOP,
        "shop/settings.py": 'import sys\nsys.path.append("apps")\n',
        "shop/urls.py": "import blog\n",
        "apps/blog/__init__.py": "",
      },
      { "shop/settings.py": "" },
      "error not-on-path shop/urls.py:1",
    ],
    [
      "the same, where what is in that folder is broken",
      {
        ...SHOP,
        "shop/settings.py": 'import sys\nsys.path.append("apps")\n',
        "shop/urls.py": "import blog\n",
        "apps/blog.py": "",
      },
      { "apps/blog.py": "import gone\n" },
      "error module-not-found apps/blog.py:1",
    ],
    [
      "src/ with no manifest",
      { "src/shop/__init__.py": "x = 1\n", "tests/test_a.py": "from shop import x\n" },
      { "src/shop/__init__.py": "" },
      "error name-not-found tests/test_a.py:1",
    ],
    [
      "services with requirements of their own, and no manifest",
      {
        "a/requirements.txt": "pytest\n",
        "a/app/main.py": "a = 1\n",
        "a/tests/test_main.py": "from app.main import a\n",
        "b/requirements.txt": "pytest\n",
        "b/app/main.py": "b = 1\n",
        "b/tests/test_main.py": "from app.main import b\n",
      },
      { "b/tests/test_main.py": "from app.main import nope\n" },
      "error name-not-found b/tests/test_main.py:1",
    ],
    [
      "fixtures with a pytest.ini of their own",
      {
        "pytest.ini": "[pytest]\nnorecursedirs = cases\n",
        "tests/cases/pytest.ini": "",
        "tests/cases/test_a.py": "import gone\n",
      },
      { "pytest.ini": "" },
      "error module-not-found tests/cases/test_a.py:1",
    ],
    [
      "a fixture that is named as broken",
      { "tests/test_a.py": "", "tests/broken_tag.py": "import gone\n" },
      { "tests/tag.py": "from os import nope\n" },
      "warning name-not-found tests/tag.py:1",
    ],
  ])("%s", expectOnlyAfter);

  test("a broken __init__.py is not blamed on running a module by its path", async () => {
    const files = { "shop/__init__.py": "import gone\n", "shop/cli.py": `from . import a\n${MAIN}`, "shop/a.py": "" };
    expect(await findingsIn(files)).toEqual(["error module-not-found shop/__init__.py:1"]);
  });
});

describe("names", () => {
  test.each<[string, Files, Files, string]>([
    [
      "that a tool supplies",
      { "docs/conf.py": 'tags.add("x")\n' },
      { "docs/conf.py": "os.getcwd()\n" },
      "error unbound-import-name docs/conf.py:1",
    ],
    [
      "that the author vouches for",
      { ...SHOP, "shop/a.py": "x = spark  # noqa: F821\n" },
      { "shop/a.py": "x = spark\n" },
      "error unbound-import-name shop/a.py:1",
    ],
    [
      "that a cycle of star imports loses",
      { ...SHOP, "shop/a.py": "from shop.b import *\nA = 1\n", "shop/b.py": "from shop.a import *\n" },
      { "shop/b.py": "from shop.a import *\nB = A\n" },
      "error circular-import shop/b.py:2",
    ],
    [
      "in __all__",
      { "shop/__init__.py": '__all__ = ["a"]\n', "shop/a.py": "" },
      { "shop/__init__.py": '__all__ = ["a", "gone"]\n' },
      "warning bad-all shop/__init__.py:1",
    ],
    [
      "that a submodule overwrites",
      {
        ...SHOP,
        "shop/fields.py": "",
        "forms/__init__.py": "from shop import *\nimport forms.fields\n",
        "forms/fields.py": "",
        "a.py": "import shop.fields, forms\n",
      },
      { "forms/__init__.py": "from shop import fields\nimport forms.fields\n" },
      "warning submodule-rebinds-name forms/__init__.py:2",
    ],
  ])("%s", expectOnlyAfter);
});

describe("imports that are meant to be absent", () => {
  const later = "def f():\n    import extra\n";
  test.each<[string, Files, Files, string]>([
    [
      "a test's fixture may supply the module",
      { "tests/test_a.py": "def test_a(tmp_modules):\n    import made\n" },
      { "tests/test_a.py": "def test_a():\n    import made\n" },
      "warning module-not-found tests/test_a.py:2",
    ],
    [
      "the project tries it elsewhere",
      { "a.py": later, "b.py": "try:\n    import extra\nexcept ImportError:\n    pass\n" },
      { "b.py": "" },
      "warning module-not-found a.py:2",
    ],
    [
      "a caller handles the failure",
      { "a.py": `${later}class A:\n  def g(h):\n    try:\n        h()\n    except ImportError:\n        pass\n` },
      { "a.py": later },
      "warning module-not-found a.py:2",
    ],
    [
      "it comes with a dependency that is not installed",
      {
        "requirements.txt": "lib\n",
        "a.py": "import lib\ntry:\n    from lib import tls\nexcept ImportError:\n    pass\nelse:\n    import extra\n",
      },
      { "a.py": "import lib\nimport extra\n" },
      "error module-not-found a.py:2",
    ],
    [
      "a folder has the name of a dependency that is not installed",
      { "requirements.txt": "redis\n", "redis/redis.conf": "", "a.py": "from redis import Redis\n" },
      { "requirements.txt": "" },
      "error module-not-found a.py:1",
    ],
  ])("%s", expectOnlyAfter);
});

test("a program that imports itself matters only where it has state", () =>
  expectOnlyAfter(
    "",
    { "main.py": `import util\ndef f(): pass\n${MAIN}`, "util.py": "import main\n" },
    { "main.py": `import util\nclass Error(Exception): pass\n${MAIN}` },
    "warning duplicate-module util.py:1",
  ));

test("a plug-in that is not installed is no excuse for a module of the project", async () => {
  const files = {
    "pyproject.toml": `${PACKAGE}dependencies = ["shop-extras"]\n`,
    "src/shop/a.py": "import shop.gone\n",
  };
  expect(await findingsIn(files)).toEqual(["error module-not-found src/shop/a.py:1"]);
});

test("a module that is met in a loop over values is not taken to be used", () => {
  const loop = "import json, random\nfor one in [json]:\n    if random.random() > 2:\n";
  return expectOnlyAfter(
    "",
    { "a.py": `${loop}        one.nope\n` },
    { "a.py": `${loop}        json.nope\n` },
    "warning name-not-found a.py:4",
  );
});

test("a hook of pytest's takes no fixtures, so nothing arranges its imports", async () => {
  const conftest = (name: string) => ({ "conftest.py": `def ${name}(config):\n    import gone\n`, "test_a.py": "" });
  await expectOnlyAfter("", conftest("loaded"), conftest("pytest_configure"), "warning module-not-found conftest.py:2");
});
