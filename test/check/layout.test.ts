import { relative, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { defaultConfig } from "../../src/project/config.js";
import { Dependencies } from "../../src/project/dependencies.js";
import { Launches } from "../../src/project/launches/index.js";
import { Project } from "../../src/project/project.js";
import { launchWords } from "../../src/simulator/launch.js";
import type { Files } from "../support/files.js";
import { tempProject } from "../support/project.js";
import { PACKAGE, worldAt } from "./world.js";

function open(files: Files, paths: string[] = []) {
  const root = tempProject(files);
  return new Project(
    worldAt(root),
    defaultConfig(root),
    paths.map((path) => resolve(root, path)),
  );
}

function filesOf(files: Files, paths: string[] = []) {
  const project = open(files, paths);
  return project.selected.map((file) => relative(project.root, file));
}

/** Each subject as the command that launches it. */
function launchesOf(files: Files) {
  const project = open(files);
  const show = (path: string) => relative(project.root, path) || ".";
  const subjects = new Launches(project, new Dependencies(project), { cwd: project.root, env: {} }).subjects();
  return subjects.map(({ launch }) => {
    const move = launch.cwd === project.root ? [] : [`cd ${show(launch.cwd)};`];
    const path = launch.roots.length > 0 ? [`PYTHONPATH=${launch.roots.map(show).join(":")}`] : [];
    return [...move, ...path, ...launchWords(launch)].join(" ");
  });
}

describe("discovery", () => {
  test("honours .gitignore at every level, with its exceptions", () => {
    const files = { ".gitignore": "gen/\n*_old.py\n", "a.py": "", "a_old.py": "", "gen/b.py": "" };
    expect(
      filesOf({ ...files, "sub/.gitignore": "!keep_old.py\n/c.py\n", "sub/keep_old.py": "", "sub/c.py": "" }),
    ).toEqual(["a.py", "sub/keep_old.py"]);
  });

  test("skips environments under any name, and build output, but not a package named build", () => {
    const skipped = {
      "myenv/pyvenv.cfg": "",
      "myenv/x.py": "",
      "build/lib/x.py": "",
      ".tox/x.py": "",
      "node_modules/x.py": "",
    };
    expect(filesOf({ ...skipped, "shop/__init__.py": "", "shop/build/x.py": "" })).toEqual([
      "shop/__init__.py",
      "shop/build/x.py",
    ]);
  });

  test("takes a file with no extension only for a Python shebang", () => {
    const files = {
      "bin/a": "#!/usr/bin/env python3\n",
      "bin/b": "#!/bin/sh\npython x\n",
      "bin/c": "#!/usr/bin/env -S uv run --script\n",
      LICENSE: "python",
    };
    expect(filesOf(files)).toEqual(["bin/a", "bin/c"]);
  });

  test("takes an ignored file or folder that is named outright", () => {
    const files = { ".gitignore": "gen/\nx.py\n", "gen/a.py": "", "x.py": "", "y.py": "" };
    expect(filesOf(files, ["gen", "x.py"])).toEqual(["gen/a.py", "x.py"]);
  });

  test("refuses a path that does not exist", () => {
    expect(() => open({}, ["nowhere"])).toThrow(/there is no file or folder .*nowhere/);
  });

  test("passes over a broken pyproject.toml, and says why", () => {
    const project = open({ "pyproject.toml": "[project\n", "a.py": "" });
    expect([...project.problems.values()]).toEqual([expect.stringMatching(/^line 1: /)]);
    expect(project.files).toHaveLength(1);
  });
});

describe("launches", () => {
  test("a package's module is imported, its __main__ is run, and a loose file is a script", () => {
    expect(
      launchesOf({ "shop/__init__.py": "", "shop/__main__.py": "", "shop/cart.py": "", "tools/seed.py": "" }),
    ).toEqual(["-c import shop", "-m shop", "-c import shop.cart", "tools/seed.py"]);
  });

  test("a loose file that is imported, and has no main guard, is a module", () => {
    expect(launchesOf({ "main.py": "import util\n", "util.py": "" })).toEqual(["main.py", "-c import util"]);
  });

  test("a name that no import statement can spell is imported by a call", () => {
    const files = { "app/__init__.py": "", "app/0001_initial.py": "" };
    expect(launchesOf(files)).toContain("-c __import__('app.0001_initial')");
  });

  test.each([
    ["src/ by convention", { "pyproject.toml": PACKAGE }, "src"],
    ["setuptools", { "pyproject.toml": `${PACKAGE}[tool.setuptools.packages.find]\nwhere = ["code"]\n` }, "code"],
    ["hatch", { "pyproject.toml": `${PACKAGE}[tool.hatch.build.targets.wheel]\npackages = ["code/acme"]\n` }, "code"],
    ["poetry", { "pyproject.toml": '[tool.poetry]\npackages = [{ include = "acme", from = "code" }]\n' }, "code"],
    ["setup.cfg", { "setup.cfg": "\uFEFF[options]\r\npackage_dir =\r\n    = code\r\n" }, "code"],
    ["setup.py", { "setup.py": 'from setuptools import setup\nsetup(package_dir={"": "code"})\n' }, "code"],
  ])("a namespace package is named from the source root: %s", (_, manifest, root) => {
    expect(launchesOf({ ...manifest, [`${root}/acme/tools/x.py`]: "" })).toContain(
      `PYTHONPATH=${root} -c import acme.tools.x`,
    );
  });

  test("a folder without __init__.py is a package where the code imports it as one", () => {
    expect(launchesOf({ "main.py": "from app import views\n", "app/views.py": "" })).toContain("-c import app.views");
  });

  test("the members of a uv workspace see each other", () => {
    const launches = launchesOf({
      "pyproject.toml": '[tool.uv.workspace]\nmembers = ["libs/*"]\n',
      "libs/a/pyproject.toml": '[project]\nname = "a"\n',
      "libs/a/src/a/__init__.py": "",
      "libs/b/pyproject.toml": '[project]\nname = "b"\n',
      "libs/b/src/b/__init__.py": "",
    });
    expect(launches).toContain("cd libs/a; PYTHONPATH=libs/a/src:libs/b/src -c import a");
  });

  test("an entry point is the import in its wrapper script", () => {
    const manifest = `${PACKAGE}[project.scripts]\nshop = "shop.cli:App.run"\n`;
    expect(launchesOf({ "pyproject.toml": manifest })).toEqual(["-c from shop.cli import App; App.run"]);
  });

  test("tests are collected by pytest, or imported where they use unittest; their data is left alone", () => {
    const files = {
      "tests/test_a.py": "",
      "tests/test_b.py": "import unittest\n",
      "tests/data/broken.py": "",
      "shop/_vendor/six.py": "",
    };
    expect(launchesOf(files)).toEqual(["-m pytest tests/test_a.py", "PYTHONPATH=tests -c import test_b"]);
  });
});

describe("declared dependencies", () => {
  const utf16 = Buffer.from("\uFEFFPyYAML==6.0\r\n", "utf16le");
  test.each<[string, Files]>([
    ["dependencies", { "pyproject.toml": `${PACKAGE}dependencies = ["PyYAML>=6; python_version > '3'"]\n` }],
    ["an extra", { "pyproject.toml": `${PACKAGE}[project.optional-dependencies]\nx = ["pyyaml[all]"]\n` }],
    ["a group", { "pyproject.toml": '[dependency-groups]\ndev = ["pyyaml", { include-group = "x" }]\n' }],
    ["poetry", { "pyproject.toml": '[tool.poetry.group.dev.dependencies]\npython = "^3"\nPyYAML = "*"\n' }],
    ["setup.cfg", { "setup.cfg": "[options]\ninstall_requires =\n  PyYAML\n" }],
    ["setup.py", { "setup.py": 'import setuptools\nNEEDS = ["PyYAML"]\nsetuptools.setup(install_requires=NEEDS)\n' }],
    [
      "an included file",
      { "requirements-dev.txt": "# tools\n-r more/base.txt\n-e .\n", "more/base.txt": "PyYAML  # why\n" },
    ],
    ["UTF-16 from PowerShell", { "requirements.txt": utf16 }],
    ["a lock file", { "uv.lock": '[[package]]\nname = "pyyaml"\n' }],
    [
      "a workflow",
      { ".github/workflows/ci.yml": "steps:\n  - run: pip install -U -r dev.txt 'PyYAML>=6' -e . && make\n" },
    ],
    ["a Dockerfile", { Dockerfile: "RUN pip install --no-cache-dir \\\n  pyyaml\n" }],
    [
      "a hook's list",
      { ".pre-commit-config.yaml": "- id: a\n  additional_dependencies:\n    - pyyaml>=6\n- id: toml\n" },
    ],
    [
      "a hook's inline list",
      { ".pre-commit-config.yaml": "  additional_dependencies: ['pyyaml[all]>=6,<7']\n  args: [toml]\n" },
    ],
    ["Pipfile", { Pipfile: '[packages]\npyyaml = "*"\n' }],
  ])("are read from %s", (_, files) => {
    const dependencies = new Dependencies(open(files));
    expect([...dependencies.declared()]).toEqual(["pyyaml"]);
    expect([dependencies.accountsFor("yaml"), dependencies.accountsFor("toml")]).toEqual([true, false]);
  });
});
