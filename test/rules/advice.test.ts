/** Help lines word for word, where advice that is nearly right would mislead. */
import { describe, expect, it } from "vitest";
import { workspace } from "../fixes/support.js";
import type { Files } from "../support/files.js";

function diagnosisOf(main: string, files: Files = {}, installed: Files = {}) {
  return workspace({ "main.py": main, ...files }, { installed }).json(["explain", "main.py"]).diagnostics[0];
}

function distribution(name: string, module: string): Files {
  return {
    [`${module}.py`]: "",
    [`${name}-1.0.dist-info/METADATA`]: `Name: ${name}\nVersion: 1.0\n`,
    [`${name}-1.0.dist-info/RECORD`]: `${module}.py,,\n`,
  };
}

describe("what to install", () => {
  it.each(["typing_extensions", "psycopg2"])("takes the distribution %s for the real one", (name) => {
    const { help } = diagnosisOf(`from ${name} import Newer\n`, {}, distribution(name, name));
    expect(help).toMatch(new RegExp(`pip install --upgrade ${name}$`));
  });

  it.each([
    ["import google.cloud.secretmanager", "google-cloud-secret-manager"],
    ["import google.cloud.bigquery_storage_v1.types", "google-cloud-bigquery-storage"],
    ["from google.cloud import storage", "google-cloud-storage"],
  ])("knows who supplies `%s`", (line, name) => {
    expect(diagnosisOf(`${line}\n`).help).toMatch(new RegExp(`^install it.*: python -m pip install ${name}(;|$)`));
  });

  it.each(["google.cloud.storag", "--user"])("makes up no command for %s", (name) => {
    expect(diagnosisOf(`import importlib\nimportlib.import_module("${name}")\n`).help).toBe(
      `if it is part of a library, look up which distribution provides \`${name}\`, and install that`,
    );
  });
});

describe("what to write", () => {
  it.each([
    ["from urllib2 import HTTPError, urlopen", "from urllib.request import HTTPError, urlopen"],
    ["from urllib2 import HTTPError, URLError", "from urllib.error import HTTPError, URLError"],
    ["import string as s; s.letters", "s.ascii_letters"],
    ["import datetime as dt; dt.now()", "dt.datetime.now"],
    ["from shop import prices as p", "import prices as p"],
  ])("for `%s`", (line, mended) => {
    expect(diagnosisOf(`${line}\n`, { "shop/__init__.py": "", "prices.py": "" }).help).toBe(`write \`${mended}\``);
  });

  it("reads names beyond ASCII whole", () => {
    expect(diagnosisOf("import données\ndonnées()\n", { "données.py": "def données(): ...\n" }).help).toContain(
      "write `données.données(…)`",
    );
    const files = { "pkg/__init__.py": "", "pkg/sub/__init__.py": "", "pkg/sub/données.py": "x = 1\n" };
    expect(diagnosisOf("import pkg\npkg.sub.données.x\n", files).help).toContain("add `import pkg.sub.données`");
  });

  it.each([
    ['if "it’s: x"', 'end the line with a colon: `if "it’s: x":`'],
    ["if 1  # why: it’s so", "end the line with a colon: `if 1:`"],
    ['print(“it\'s #1”, "l’eau")', 'use straight quotes: `print("it\'s #1", "l’eau")`'],
    ['print("hello”)', 'use straight quotes: `print("hello")`'],
    ["import my-tools  # well-known", "write `import my_tools`"],
  ])("looks past strings and comments in `%s`", (line, help) => {
    expect(diagnosisOf(`${line}\n`).help).toContain(help);
  });

  it("moves an import only into the functions that mean it", () => {
    const files = {
      "a.py": "from b import B\nclass A: ...\ndef other(B): return B\ndef make(): return B\n",
      "b.py": "from a import A\nclass B(A): ...\n",
    };
    expect(diagnosisOf("import a\n", files).help).toBe("move `from b import B` (a.py:1) into `make()`, which uses it");
  });
});

describe("what to run", () => {
  it.each([
    ["shop/__init__.py", "python -m shop.__init__"],
    ["shop/api/__init__.py", "python -m shop.api.__init__"],
    ["-old/shop/cli.py", "cd ./-old && python -m shop.cli"],
  ])("for %s", (script, command) => {
    const folder = script.replace(/[^/]+$/, "");
    const files = { [`${folder}__init__.py`]: "", [`${folder}prices.py`]: "", [script]: "from . import prices\n" };
    const space = workspace({ "pyimport.toml": "", "shop/__init__.py": "", ...files });
    expect(space.json(["explain", `./${script}`]).diagnostics[0].help).toContain(`run it as a module: ${command}`);
    expect(space.shell(command)).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("notes", () => {
  it.each([
    ["except ModuleNotFoundError:\n    pass", true],
    ["except (ImportError, ModuleNotFoundError):\n    raise", false],
    ["except ModuleNotFoundError:\n    pass\nexcept ImportError:\n    raise", false],
  ])("blame a handler only where it is too narrow: %j", (handlers, isNarrow) => {
    const { notes } = diagnosisOf(`try:\n    from os import nothing_here\n${handlers}\n`);
    expect(notes.join().includes("catches only ModuleNotFoundError")).toBe(isNarrow);
  });

  it.each([
    ["sys.platform == 'plan9'", "", "is in a block that does not run here"],
    ["sys.platform != 'plan9'", "__all__ = []", "takes only the names in `__all__`"],
  ])("say why a star import under `%s` leaves a name out", (test, exports, reason) => {
    const files = {
      "impl.py": `thing = 1\n${exports}\n`,
      "api.py": `import sys\nif ${test}:\n    from impl import *\n`,
    };
    expect(diagnosisOf("from api import thing\n", files).notes).toContain(
      `\`api\` imports * from there, but that ${reason}`,
    );
    expect(diagnosisOf(`import impl\n${files["api.py"]}thing\n`, files).notes).toContain(
      `\`from impl import *\` ${reason}`,
    );
  });
});

describe("words that are no script", () => {
  it.each([
    [["shop.orders"], "run: python -m shop.orders"],
    [["poetry", "run", "python", "main.py"], "let it start pyimport: poetry run pyimport explain python main.py"],
  ])("%j", (words, help) => {
    const project = workspace({ "main.py": "", "shop/__init__.py": "", "shop/orders.py": "" });
    expect(project.json(["explain", ...words]).diagnostics[0].help).toBe(help);
  });
});

it("does not let a file lose to itself where its folder is on sys.path twice", () => {
  const project = workspace({ "main.py": "import sys\nsys.path.append(sys.path[0])\nimport a\n", "a.py": "" });
  const { stdout } = project.pyimport(["explain", "main.py", "--trace", "a"]);
  expect(stdout).toContain("found: a.py");
  expect(stdout).not.toContain("loses");
});
