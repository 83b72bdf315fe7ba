import { expect, test } from "vitest";
import { mend, workspace } from "./support.js";

test("a file that hides the standard library is renamed, and each import keeps its meaning", () => {
  const { tree, output } = mend("unsafe", {
    "random.py": "def roll():\n    return 4\n",
    "game.py": "import random\n\ndef play():\n    return random.roll()\n",
    "both.py": "from random import roll, choice\n",
    "main.py": "import random\nimport game, both\nprint(random.randint(1, 1), game.play(), both.roll())\n",
  });
  expect(Object.keys(tree)).toEqual(["app_random.py", "both.py", "game.py", "main.py"]);
  expect(tree["game.py"]).toBe("import app_random\n\ndef play():\n    return app_random.roll()\n");
  expect(tree["both.py"]).toBe("from random import choice\nfrom app_random import roll\n");
  expect(output).toBe("1 4 4\n");
});

test("a script that imports its own name is renamed, and the report says how to start it", () => {
  const files = { "json.py": "import json\nprint(json.dumps([1]))\n" };
  const { tree, output, report } = mend("unsafe", files, { launch: ["json.py"], relaunch: ["app_json.py"] });
  expect(tree).toEqual({ "app_json.py": files["json.py"] });
  expect(output).toBe("[1]\n");
  expect(report).toContain("start it with: python app_json.py");
});

test("a package that the standard library hides is renamed, with its importers and their uses", () => {
  const { tree, output } = mend("unsafe", {
    "io/__init__.py": "",
    "io/foo.py": "from io.bar import VALUE\nfrom . import bar\n",
    "io/bar.py": "VALUE = 1\n",
    "io/data.txt": "kept\n",
    "buffer.py": "import io\nBUFFER = io.StringIO('text')\n",
    "main.py":
      "import io.foo\nimport buffer\n\ndef show(io=None):\n    return io\n\nprint(io.foo.VALUE, f'{io.foo.VALUE}', buffer.BUFFER.read())\n",
  });
  expect(tree["app_io/data.txt"]).toBe("kept\n");
  expect(tree["buffer.py"]).toBe("import io\nBUFFER = io.StringIO('text')\n");
  expect(tree["main.py"]).toContain("def show(io=None):\n    return io\n");
  expect(output).toBe("1 1 text\n");
});

test("a file that hides an installed package is renamed", () => {
  const installed = { "fetcher/__init__.py": "def get():\n    return 'got'\n" };
  const files = {
    "fetcher.py": "import fetcher\nRESULT = fetcher.get()\n",
    "main.py": "from fetcher import RESULT\nprint(RESULT)\n",
  };
  const { tree, output } = mend("unsafe", files, { installed });
  expect(tree["app_fetcher.py"]).toBe(files["fetcher.py"]);
  expect(output).toBe("got\n");
});

test("a file that breaks a library's import of the standard library is renamed", () => {
  const files = {
    "email.py": "def send():\n    return 'sent'\n",
    "main.py": "import smtplib\nimport email\nprint(email.send())\n",
  };
  expect(mend("unsafe", files).output).toBe("sent\n");
});

test("the new name is one that nothing has", () => {
  const files = { "random.py": "", "app_random.py": "MINE = 1\n", "main.py": "from random import randint\n" };
  expect(mend("unsafe", files).tree).toEqual({
    "app_random2.py": "",
    "app_random.py": "MINE = 1\n",
    "main.py": files["main.py"],
  });
});

test("strings and configuration that mention a renamed module are listed, and left alone", () => {
  const files = {
    "email.py": "def send(): pass\n",
    "main.py": "import smtplib\nHANDLER = 'email.send'\nTEXT = 'check your email today'\n",
    "pyproject.toml": '[project]\nname = "x"\n[project.scripts]\nsend = "email:send"\n',
    ".env": "SECRET=email:hunter2\n",
  };
  const { tree, report } = mend("unsafe", files);
  expect(report).toContain("main.py:2 mentions `email`");
  expect(report).toContain("pyproject.toml:4 mentions `email`");
  expect(report).toContain(".env:1 mentions `email`");
  expect(report).not.toMatch(/main\.py:3|hunter2/);
  expect(tree).toMatchObject({ "main.py": files["main.py"], "pyproject.toml": files["pyproject.toml"] });
});

test("a stub goes with its module", () => {
  const { tree } = mend("unsafe", { "random.py": "", "random.pyi": "", "main.py": "from random import randint\n" });
  expect(Object.keys(tree)).toEqual(["app_random.py", "app_random.pyi", "main.py"]);
});

test.each(["__init.py__", "init.py", "_init_.py"])("a misspelt %s is renamed", (name) => {
  const { tree, output } = mend("unsafe", {
    [`pkg/${name}`]: "VALUE = 1\n",
    "main.py": "from pkg import VALUE\nprint(VALUE)\n",
  });
  expect(Object.keys(tree)).toEqual(["main.py", "pkg/__init__.py"]);
  expect(output).toBe("1\n");
});

test("of two packages with a subpackage in common, an import means the one that has its module", () => {
  const installed = { "kit/__init__.py": "", "kit/utils/__init__.py": "", "kit/utils/theirs.py": "A = 1\n" };
  const files = {
    "kit/__init__.py": "",
    "kit/utils/__init__.py": "",
    "kit/utils/ours.py": "B = 2\n",
    "main.py": "from kit.utils.ours import B\nfrom kit.utils.theirs import A\nprint(A, B)\n",
  };
  expect(mend("unsafe", files, { installed }).output).toBe("1 2\n");
});

test("a module that hides a folder without __init__.py is renamed", () => {
  const files = {
    "utils.py": "A = 1\n",
    "utils/text.py": "B = 2\n",
    "main.py": "from utils import A\nfrom utils.text import B\nprint(A, B)\n",
  };
  expect(mend("unsafe", files).output).toBe("1 2\n");
});

test("the project's own package is not renamed for an installed release of it", () => {
  const files = {
    "pyproject.toml": '[project]\nname = "shop"\n',
    "shop/__init__.py": "",
    "main.py": "import shop\nshop.OLD\n",
  };
  const space = workspace(files, { installed: { "shop/__init__.py": "OLD = 1\n" } });
  expect(space.json(["fix", "main.py", "--unsafe-fixes"])).toMatchObject({
    diff: "",
    diagnostics: [{ rule: "shadows-package" }],
  });
});

test("a submodule counts as mentioned only with its package", () => {
  const { report } = mend("unsafe", {
    "pkg/__init__.py": "",
    "pkg/fields.py": "A = 1\n",
    "pkg/fields/__init__.py": "",
    "main.py": "from pkg.fields import A\nKEY = 'fields'\nPATH = 'pkg.fields.A'\n",
  });
  expect(report).toContain("main.py:3 mentions");
  expect(report).not.toContain("main.py:2 mentions");
});

test("a call of import_module follows the rename", () => {
  const main =
    'import importlib, smtplib\nprint(importlib.import_module("email").send(), importlib.import_module("email.utils").__name__)\n';
  expect(mend("unsafe", { "email.py": "def send():\n    return 1\n", "main.py": main }).output).toBe("1 email.utils\n");
});

test("an importer keeps its name for the module where another file goes through it", () => {
  const { tree, output } = mend("unsafe", {
    "random.py": "def roll():\n    return 4\n",
    "game.py": "import random\nDIE = random.roll\n",
    "main.py": "from random import randint\nimport game\nprint(game.random.roll())\n",
  });
  expect(tree["game.py"]).toBe("import app_random as random\nDIE = random.roll\n");
  expect(output).toBe("4\n");
});

test("a file is renamed for a warning, but not where the program has put it first on purpose", () => {
  const fixed = (files: Record<string, string>) =>
    workspace(files, { installed: { "lib.py": "" } }).json(["fix", "main.py", "--unsafe-fixes"]);
  const use = "import lib\nlib.patched()\n";
  const lib = "def patched(): ...\n";
  expect(fixed({ "main.py": use, "lib.py": lib }).diff).toContain("rename to app_lib.py");
  expect(fixed({ "main.py": `import sys\nsys.path.insert(0, "vendor")\n${use}`, "vendor/lib.py": lib })).toMatchObject({
    diff: "",
    diagnostics: [{ rule: "shadows-package", severity: "info" }],
  });
});
