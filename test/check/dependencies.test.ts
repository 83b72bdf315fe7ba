import { expect, test } from "vitest";
import { check } from "./support.js";
import { PACKAGE } from "./world.js";

const DECLARING = {
  "pyproject.toml": `${PACKAGE}dependencies = [\n  "PyYAML",\n  "flask",\n  "unused",\n]\n`,
  "shop/__init__.py": "",
};

test("all that is declared and absent makes one note", async () => {
  const { found, diagnostics } = await check({
    ...DECLARING,
    "shop/a.py": "import yaml\nfrom werkzeug.utils import redirect\n",
    "shop/b.py": "from yaml import safe_load\ndef f():\n    import yaml.nodes\n",
  });
  expect(found).toEqual(["info dependency-not-installed pyproject.toml:6"]);
  expect(diagnostics[0]!.message).toMatch(/: flask and pyyaml$/);
});

test("the check goes on past it, and says what keeps the launch from getting there", async () => {
  const { found, diagnostics } = await check({ ...DECLARING, "shop/a.py": "import yaml\nfrom shop import nope\n" });
  expect(found).toEqual(["info dependency-not-installed pyproject.toml:5", "error name-not-found shop/a.py:2"]);
  expect(diagnostics[1]!.notes).toContain("in this environment Python stops earlier, for want of `yaml`");
});

test("what fails only once it is installed is a warning, as the launch works today", async () => {
  const source = "try:\n    import yaml\nexcept ModuleNotFoundError:\n    pass\nelse:\n    from shop import nope\n";
  const { found } = await check({ ...DECLARING, "shop/a.py": source });
  expect(found).toEqual(["info dependency-not-installed pyproject.toml:5", "warning name-not-found shop/a.py:6"]);
});

test("a library that needs it is no error either", async () => {
  const { found } = await check(
    { ...DECLARING, "shop/a.py": "import lib\n" },
    { installed: { "lib.py": "import yaml\n" } },
  );
  expect(found).toEqual(["info dependency-not-installed pyproject.toml:5"]);
});

test("once it is installed, its names are checked", async () => {
  const installed = { "yaml/__init__.py": "load = 1\n", "PyYAML-6.0.dist-info/METADATA": "" };
  const files = { ...DECLARING, "shop/a.py": "from yaml import lod\n", "shop/b.py": "import yaml.gone\n" };
  expect((await check(files, { installed })).found).toEqual([
    "error name-not-found shop/a.py:1",
    "error module-not-found shop/b.py:1",
  ]);
});

test("a script's own block declares for that script alone", async () => {
  const script = '# /// script\n# dependencies = ["rich"]\n# ///\nimport rich\n';
  const { found } = await check({ "a.py": script, "b.py": "import rich\n" });
  expect(found).toEqual(["info dependency-not-installed a.py:1", "error module-not-found b.py:1"]);
});

test("the tool that runs a file is there when it runs", async () => {
  const files = {
    "noxfile.py": "import nox\n",
    "docs/conf.py": "import sphinx\n",
    "tests/test_a.py": "import pytest\n",
  };
  expect((await check(files)).found).toEqual([]);
});

test("a module that a build writes may be absent from a checkout", async () => {
  const { found } = await check({
    "pyproject.toml": `${PACKAGE}[tool.setuptools_scm]\nversion_file = "shop/_version.py"\n`,
    ".gitignore": "local_settings.py\n",
    "shop/__init__.py": "from ._version import version\nfrom ._fast import go\nfrom .local_settings import *\n",
    "shop/_fast.pyx": "",
  });
  expect(found).toEqual([]);
});
