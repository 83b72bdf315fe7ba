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

test.each([
  ["a submodule", "werkzeug", "werkzeug.local"],
  ["a part of a namespace", "google-cloud-storage", "google.cloud.storage.blob"],
  ["a name that is cut short", "PyDispatcher", "pydispatch"],
  ["what an extra is named after", "celery[redis]", "redis"],
  ["what a plug-in is named after", "pytest-factoryboy", "factory"],
])("a requirement accounts for %s", async (_, requirement, module) => {
  const { found } = await check({ "requirements.txt": `${requirement}\n`, "a.py": `import ${module}\n` });
  expect(found).toEqual(["info dependency-not-installed requirements.txt:1"]);
});

test.each([
  ['python_version < "3"', false],
  ["python_version >= '3.1' and sys_platform == 'plan9'", false],
  ['python_version < "3" or os_name != "java"', true],
  ['python_full_version >= "3.1.2"', true],
  ['platform_machine == "vax"', true],
])("one with the marker %s is missed: %s", async (marker, isMissed) => {
  const { found } = await check({ "requirements.txt": `lib; ${marker}\n`, "a.py": "def f():\n    import lib\n" });
  expect(found).toEqual(isMissed ? ["info dependency-not-installed requirements.txt:1"] : []);
});

test("a common library behind one that is absent may come with it", async () => {
  const files = { "requirements.txt": "lib\n", "a.py": "import lib\nimport six\n" };
  expect((await check(files)).found).toContain("warning module-not-found a.py:2");
  expect((await check({ ...files, "a.py": "import six\n" })).found).toEqual(["error module-not-found a.py:1"]);
});

test("an error says so where the interpreter is too old for the project", async () => {
  const notesFor = async (bound: string) =>
    (
      await check({ "pyproject.toml": `${PACKAGE}requires-python = "${bound}"\n`, "a.py": "from os import nope\n" })
    ).diagnostics[0]!.notes.join();
  expect(await notesFor(">=3.99")).toContain("the project requires Python >=3.99");
  expect(await notesFor(">=3.1")).not.toContain("requires Python");
});

test("behind many that are absent, a module that is nowhere may come with them, but a typo is an error", async () => {
  const many = { "requirements.txt": Array.from({ length: 20 }, (_, n) => `lib${n}x\n`).join(""), "helpers.py": "" };
  expect((await check({ ...many, "a.py": "import lib1x\nimport other\n" })).found).toContain(
    "warning module-not-found a.py:2",
  );
  expect((await check({ ...many, "a.py": "import lib1x\nimport helprs\n" })).found).toContain(
    "error module-not-found a.py:2",
  );
});

test("one that is absent may be what imports a submodule of the standard library", async () => {
  const { found } = await check({ "requirements.txt": "lib\n", "a.py": "import lib, xml\nxml.dom\n" });
  expect(found).toContain("warning submodule-not-imported a.py:2");
});

test("a crash that only those who install an optional library can reach is a warning", async () => {
  const source =
    "try:\n    import yaml\nexcept ImportError:\n    raise RuntimeError('needs yaml')\nfrom shop import nope\n";
  expect((await check({ ...DECLARING, "shop/a.py": source })).found).toContain("warning name-not-found shop/a.py:5");
});
