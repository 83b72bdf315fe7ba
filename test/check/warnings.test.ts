import { describe, expect, test } from "vitest";
import { check } from "./support.js";
import { PACKAGE } from "./world.js";

describe("imports that are not certain to run", () => {
  test.each([
    ["in a function", "def f():\n    from shop import gone\n"],
    ["under TYPE_CHECKING", "import typing\nif typing.TYPE_CHECKING: from shop import gone\n"],
  ])("%s", async (_, source) => {
    const { found, diagnostics } = await check({
      "shop/__init__.py": "",
      "shop/a.py": source,
      "shop/b.py": "import shop.a\n",
    });
    expect(found).toEqual(["warning name-not-found shop/a.py:2"]);
    expect(diagnostics[0]!.launch).toBeUndefined();
  });

  test("a handled one is no finding", async () => {
    expect((await check({ "a.py": "try:\n    import gone\nexcept ImportError:\n    gone = None\n" })).found).toEqual(
      [],
    );
  });
});

describe("files that would hide another module", () => {
  test.each([
    ["beside a script", { "tools/run.py": "", "tools/random.py": "" }, "shadows-stdlib tools/random.py:1"],
    [
      "in the working folder",
      { "shop/__init__.py": "", "email/__init__.py": "" },
      "shadows-stdlib email/__init__.py:1",
    ],
    ["beside a test", { "tests/test_a.py": "", "tests/queue.py": "" }, "shadows-stdlib tests/queue.py:1"],
    ["an installed package", { "main.py": "", "lib.py": "" }, "shadows-package lib.py:1"],
  ])("%s", async (_, files, expected) => {
    expect((await check(files, { installed: { "lib/__init__.py": "" } })).found).toEqual([`warning ${expected}`]);
  });

  test("a script that a library imports in place of its namesake is an error", async () => {
    const { found } = await check({ "tools/email.py": "import smtplib\n" });
    expect(found).toEqual(["error shadows-stdlib tools/email.py:1"]);
  });

  test("one that breaks a launch is an error, and not a warning too", async () => {
    const { found } = await check({ "main.py": "from random import choice\n", "random.py": "" });
    expect(found).toEqual([expect.stringMatching(/^error shadows-stdlib /)]);
  });

  test.each([
    [
      "inside a package",
      { "shop/__init__.py": "", "shop/types.py": "", "shop/cli.py": 'import enum\nif __name__ == "__main__": pass\n' },
    ],
    [
      "inside a namespace package",
      { "pyproject.toml": PACKAGE, "src/shop/types.py": "", "src/shop/cli.py": "import enum\n" },
    ],
    ["named test.py", { "test.py": "" }],
    [
      "the checkout of an installed package",
      { "pyproject.toml": '[project]\nname = "lib"\n', "lib/__init__.py": "", "run.py": "import lib\n" },
    ],
  ])("no finding: %s", async (_, files) => {
    expect((await check(files, { installed: { "lib/__init__.py": "" } })).found).toEqual([]);
  });
});

describe("ignore comments", () => {
  test("silence one line, and hide nothing after it", async () => {
    const { found } = await check({
      "a.py": "import gone  # pyimport: ignore[module-not-found]\nfrom os import nope\n",
    });
    expect(found).toEqual(["error name-not-found a.py:2"]);
  });

  test("do not silence the same cause elsewhere", async () => {
    const { found } = await check({
      "a.py": "import gone  # pyimport: ignore\n",
      "b.py": "import gone\n",
      "c.py": "import gone  # pyimport: ignore\n",
    });
    expect(found).toEqual(["error module-not-found b.py:1"]);
  });

  test("get a note where they silence nothing", async () => {
    const { found, diagnostics } = await check({ "a.py": "import os  # pyimport: ignore[circular-imports]\n" });
    expect(found).toEqual(["info unused-ignore a.py:1"]);
    expect(diagnostics[0]!.notes.join()).toContain('did you mean "circular-import"?');
  });
});

test("a broken import that the program may not get to is a warning under its own rule", async () => {
  const { found } = await check({ "a.py": 'import os\nkey = os.environ["SHOP_KEY"]\nimport gone\n' });
  expect(found).toEqual(["warning module-not-found a.py:3"]);
});

test("an import that only running could decide is a note", async () => {
  const { found } = await check({ "a.py": "import random, sys\nsys.path.append(str(random.random()))\nimport gone\n" });
  expect(found).toEqual(["info import-unknown a.py:3"]);
});

test("a line that crashes one launch and is lucky in another is one finding", async () => {
  const files = {
    "shop/__init__.py": "",
    "shop/a.py": "import xml.dom\nimport shop.b\n",
    "shop/b.py": "import xml\nxml.dom\n",
  };
  expect((await check(files)).found).toEqual(["error submodule-not-imported shop/b.py:2"]);
});
