/** Environments and editable installs as the real tools make them, with CPython as the judge. */
import { join } from "node:path";
import { beforeAll, describe, test } from "vitest";
import { expectAgreement, MISSING } from "../support/agreement.js";
import { folderForFile, install } from "../support/distribution.js";
import { removeFolder, writeFiles, type Files } from "../support/files.js";
import { tempProject, tempVenv } from "../support/project.js";
import { defaultPython, describeEachPython } from "../support/pythons.js";
import { installTools } from "../support/tools.js";
import { venvAt } from "../support/venv.js";

const tools = folderForFile();
const tool = (name: string) => join(tools, "bin", name);
const pipInstall = (python: string, ...words: string[]) =>
  install(tool("uv"), ["pip", "install", "--python", python, ...words]);

beforeAll(() => void installTools(tools, ["uv", "virtualenv", "flit"]));

test.each([
  ["virtualenv", ["--no-seed"]],
  ["uv", ["venv"]],
])("an environment from %s, which may bring an import hook", (name, words) => {
  const cwd = tempProject();
  const venv = venvAt(join(cwd, ".venv"), defaultPython());
  install(tool(name), [...words, "--python", defaultPython().executable, venv.root]);
  writeFiles(venv.sitePackages, { "present.py": "" });
  expectAgreement({ python: venv.python, cwd, isDefault: true }, { present: venv.sitePackages, absent: MISSING });
});

describeEachPython(["3.11", "3.13"], "with six and setuptools", (version) => {
  test("their hooks answer for their own names, and any other miss is an error", () => {
    const cwd = tempProject({ "app.py": "import six, setuptools\nfrom six.moves import urllib\nimport absent\n" });
    const { python } = tempVenv({}, version);
    pipInstall(python, "six==1.17.0", "setuptools==84.2.1");
    expectAgreement(
      { python, cwd },
      {
        absent: MISSING,
        app: `${MISSING} 'absent'`,
        "six.moves.urllib.parse": null,
        "six.moves.absent": MISSING,
        distutils: "setuptools/_distutils/__init__.py",
      },
    );
  });
});

describeEachPython(["3.8", "3.11"], "with the setuptools that venv brings", (python) => {
  test("setup.py develop, of a pkg_resources namespace package", () => {
    const source = tempProject({
      "setup.py": `from setuptools import setup
setup(name="east", packages=["acme", "acme.east"], namespace_packages=["acme"])\n`,
      "acme/__init__.py": "__import__('pkg_resources').declare_namespace(__name__)\n",
      "acme/east/__init__.py": "",
    });
    const cwd = tempProject({ "app.py": "import pkg_resources, setuptools, pip\nimport absent\n" });
    const venv = venvAt(join(cwd, ".venv"), python);
    install(python.executable, ["-m", "venv", venv.root]);
    install(venv.python, ["setup.py", "develop"], { cwd: source });
    expectAgreement(
      { python: venv.python, cwd, isDefault: true },
      {
        "acme.east": `${source}/acme/east`,
        absent: MISSING,
        app: `${MISSING} 'absent'`,
        distutils: "distutils/__init__.py",
      },
    );
  });
});

const BACK_ENDS = {
  setuptools: ["setuptools==84.2.1", "setuptools.build_meta"],
  hatchling: ["hatchling==1.33.0", "hatchling.build"],
  flit: ["flit_core==4.2.0", "flit_core.buildapi"],
  poetry: ["poetry-core==2.5.0", "poetry.core.masonry.api"],
  pdm: ["pdm-backend==2.5.0", "pdm.backend"],
};

/** The package `shop` under `root`, beside a module that is no part of the distribution. */
function shop(backEnd: keyof typeof BACK_ENDS, root: string, settings = ""): Files {
  const [requirement, name] = BACK_ENDS[backEnd];
  return {
    "pyproject.toml": `[build-system]\nrequires = ["${requirement}"]\nbuild-backend = "${name}"
[project]\nname = "shop"\nversion = "1.0"\ndescription = "A shop"\n${settings}\n`,
    [`${root}/shop/__init__.py`]: "",
    [`${root}/shop/orders.py`]: "from . import prices\n",
    [`${root}/shop/prices.py`]: "",
    [`${root}/shop/broken.py`]: "from shop.prices import absent\n",
    [`${root}/beside.py`]: "",
  };
}

const FINDER = '[tool.setuptools]\npackages = ["shop"]';
const STRICT = ["--config-settings", "editable_mode=strict"];
/** uv leaves out this dependency of an editable wheel, which pip installs. */
const EDITABLES = ["editables==0.6"];
const EXACT = '[tool.hatch.build.targets.wheel]\npackages = ["src/shop"]\ndev-mode-exact = true';

describe("an editable install", () => {
  // A path in a .pth file exposes all that lies beside the package. A finder, or a tree of links, does not.
  test.each<[string, Files, string[], string]>([
    ["setuptools, with a path", shop("setuptools", "src"), [], "src/beside.py"],
    ["setuptools, with a finder", shop("setuptools", ".", FINDER), [], MISSING],
    ["setuptools, strict", shop("setuptools", ".", FINDER), STRICT, MISSING],
    ["hatchling, with a path", shop("hatchling", "src"), [], "src/beside.py"],
    ["hatchling, exact", shop("hatchling", "src", EXACT), EDITABLES, MISSING],
    ["flit", shop("flit", "src"), [], "src/beside.py"],
    ["poetry", shop("poetry", "src"), [], "src/beside.py"],
    ["pdm, with a path", shop("pdm", "src"), [], "src/beside.py"],
    [
      "pdm, with editables",
      shop("pdm", ".", '[tool.pdm.build]\neditable-backend = "editables"\nincludes = ["shop"]'),
      EDITABLES,
      MISSING,
    ],
  ])("by %s", (_, files, words, beside) => {
    const source = tempProject(files);
    const { python } = tempVenv();
    pipInstall(python, "--editable", source, ...words);
    const setting = { python, cwd: tempProject() };
    expectAgreement(setting, {
      "shop.orders": `${source}/`,
      "shop.broken": "ImportError: cannot import name 'absent' from 'shop.prices'",
      "shop.absent": `${MISSING} 'shop.absent'`,
      absent: MISSING,
      beside,
    });
    removeFolder(source);
    expectAgreement(setting, { "shop.orders": "Error: " });
  });

  test("by flit install --symlink", () => {
    const source = tempProject(shop("flit", "src"));
    const { python, sitePackages } = tempVenv();
    const words = ["install", "--symlink", "--deps", "none", "--python", python];
    install(tool("flit"), words, { cwd: source, env: { FLIT_ROOT_INSTALL: "1" } });
    expectAgreement(
      { python, cwd: tempProject() },
      { "shop.orders": `${sitePackages}/shop/orders.py`, beside: MISSING },
    );
  });

  test("of two parts of a namespace package, by setuptools' finder", () => {
    const { python } = tempVenv();
    for (const part of ["east", "west"]) {
      const settings = `[tool.setuptools]\npackages = ["acme", "acme.${part}"]\npackage-dir = { acme = "lib" }`;
      const project = `${shop("setuptools", ".", settings)["pyproject.toml"]}`.replace('"shop"', `"${part}"`);
      pipInstall(python, "--editable", tempProject({ "pyproject.toml": project, [`lib/${part}/__init__.py`]: "" }));
    }
    expectAgreement(
      { python, cwd: tempProject() },
      { acme: null, "acme.east": "lib/east", "acme.west": "lib/west", "acme.north": MISSING, absent: MISSING },
    );
  });

  test("by setuptools' finder loses to a folder of that name in the working folder", () => {
    const source = tempProject(shop("setuptools", ".", FINDER));
    const { python } = tempVenv();
    pipInstall(python, "--editable", source);
    const cwd = tempProject();
    writeFiles(cwd, { "shop/notes.txt": "" });
    expectAgreement({ python, cwd }, { shop: null, "shop.orders": `${source}/shop/orders.py` });
  });
});
