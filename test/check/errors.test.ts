import { relative } from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "./support.js";
import { PACKAGE } from "./world.js";

/** `import shop.orders` crashes, and `import shop.users` works. */
const ONE_SIDED = {
  "shop/__init__.py": "",
  "shop/users.py": "class User: pass\nimport shop.orders\n",
  "shop/orders.py": "from shop.base import Base\nclass Order: pass\n",
  "shop/base.py": "from shop.users import User\nclass Base: pass\n",
};
const MAIN = 'if __name__ == "__main__":\n    pass\n';

describe("cycles", () => {
  test("one that crashes from one side is an error, launched from that side", async () => {
    const { found, diagnostics, crashes, root } = await check(ONE_SIDED);
    expect(found).toEqual(["error circular-import shop/orders.py:1"]);
    expect(diagnostics[0]!.launch).toEqual(["-c", "import shop.base"]);
    expect(crashes.map(({ subject }) => relative(root, subject.file))).toEqual(["shop/base.py"]);
  });

  test("one that crashes from both sides is still one cause", async () => {
    const files = {
      "shop/__init__.py": "",
      "shop/a.py": "from shop.b import B\nA = 1\n",
      "shop/b.py": "from shop.a import A\nB = 1\n",
    };
    expect((await check(files)).found).toEqual([expect.stringMatching(/^error circular-import shop\/[ab]\.py:1$/)]);
  });

  test("a harmless one is no finding", async () => {
    const files = { "shop/__init__.py": "", "shop/a.py": "import shop.b\n", "shop/b.py": "import shop.a\n" };
    expect((await check(files)).found).toEqual([]);
  });
});

describe("one diagnostic a cause", () => {
  test("a broken __init__.py is reported once, not for each module below it", async () => {
    const modules = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`shop/m${n}.py`, ""]));
    const { found, diagnostics, crashes } = await check({ ...modules, "shop/__init__.py": "from .gone import x\n" });
    expect(found).toEqual(["error module-not-found shop/__init__.py:1"]);
    expect(diagnostics[0]!.launch).toEqual(["-c", "import shop"]);
    expect(crashes).toHaveLength(31);
  });

  test("an undeclared module is one error, which names its other importers", async () => {
    const { found, diagnostics } = await check({
      "a.py": "import nowhere\n",
      "b.py": "\nimport nowhere.sub\n",
      "c.py": "def f():\n    import nowhere\n",
    });
    expect(found).toEqual(["error module-not-found a.py:1"]);
    expect(diagnostics[0]!.notes).toContain("the same cause shows at b.py:2 and c.py:2");
  });

  test("what lies behind a missing module is a warning, as no launch gets there yet", async () => {
    const { found } = await check({ "a.py": "import first_gone\nimport second_gone\nfrom os import nope\n" });
    expect(found).toEqual([
      "error module-not-found a.py:1",
      "warning module-not-found a.py:2",
      "warning name-not-found a.py:3",
    ]);
  });

  test("a file that does not compile stops nothing else", async () => {
    const { found } = await check({ "a.py": "def f(:\n", "b.py": "import a\n", "c.py": "from os import nope\n" });
    expect(found).toEqual(["error syntax-error a.py:1", "error name-not-found c.py:1"]);
  });

  test("a package that the standard library hides is reported in the project", async () => {
    const { found } = await check({ "io/__init__.py": "", "io/a.py": "", "io/b.py": "" });
    expect(found).toEqual([expect.stringMatching(/^error shadowed-by-stdlib io\/\w+\.py:1$/)]);
  });
});

describe("the launch reproduces the error from where the user stands", () => {
  const files = {
    "pyproject.toml": PACKAGE,
    "src/shop/__init__.py": "",
    "src/shop/a.py": "from shop import nope\n",
    "docs/": "",
  };
  test.each([
    [".", "import sys; sys.path[:0] = ['src']; import shop.a"],
    ["src", "import shop.a"],
    ["docs", "import sys; sys.path[:0] = ['..', '../src']; import shop.a"],
  ])("in %s", async (cwd, code) => {
    expect((await check(files, { cwd })).diagnostics.map(({ launch }) => launch)).toEqual([["-c", code]]);
  });

  test("a script that needs the project installed", async () => {
    const { found } = await check({ ...files, "src/shop/a.py": "", "tools/it's.py": "from shop import nope\n" });
    expect(found).toEqual(["error name-not-found tools/it's.py:1"]);
  });

  test("a test, where pytest is not installed", async () => {
    const { found } = await check({
      "tests/test_a.py": "import helper\nfrom helper import nope\n",
      "tests/helper.py": "",
    });
    expect(found).toEqual(["error name-not-found tests/test_a.py:2"]);
  });

  test("the checkout, not an installed release of it", async () => {
    const { found } = await check(files, { installed: { "shop/__init__.py": "nope = 1\n", "shop/a.py": "" } });
    expect(found).toEqual(["error name-not-found src/shop/a.py:1"]);
  });
});

describe("a file that works under a launch that it is meant for is fine", () => {
  test("a script inside a package, which imports its sibling", async () => {
    const files = { "shop/__init__.py": "", "shop/util.py": "", "shop/tool.py": `import util\n${MAIN}` };
    expect((await check(files)).found).toEqual([]);
    expect((await check({ ...files, "shop/tool.py": "import util\n" })).found).toEqual([
      "error implicit-relative-import shop/tool.py:1",
    ]);
  });

  test("a module that counts on the sys.path of the script that imports it", async () => {
    const main = 'import os, sys\nsys.path.insert(0, os.path.join(os.path.dirname(__file__), "lib"))\nimport shop.a\n';
    const files = { "shop/__init__.py": "", "shop/a.py": "import extra\n", "lib/extra.py": "" };
    expect((await check({ ...files, "main.py": main })).found).toEqual([]);
    expect((await check(files)).found).toEqual(["error not-on-path shop/a.py:1"]);
  });

  test("where every launch fails, the one that gets furthest is reported", async () => {
    const files = {
      "shop/__init__.py": "",
      "shop/util.py": "",
      "shop/tool.py": `import util\nfrom util import nope\n${MAIN}`,
    };
    expect((await check(files)).found).toEqual(["error name-not-found shop/tool.py:2"]);
  });

  test("a script in a subfolder does not see a project that cannot be installed", async () => {
    const files = { "shop/__init__.py": "", "tools/seed.py": `import shop\n${MAIN}` };
    expect((await check(files)).found).toEqual(["error not-on-path tools/seed.py:1"]);
    expect((await check({ ...files, "pyproject.toml": PACKAGE })).found).toEqual([]);
  });

  test("code that stops of its own accord is no broken import", async () => {
    const files = {
      "a.py": 'import sys\nif len(sys.argv) < 2:\n    sys.exit("usage")\n',
      "b.py": 'raise RuntimeError("no settings")\n',
    };
    expect((await check(files)).found).toEqual([]);
  });

  test("the configuration names a launch outright", async () => {
    const files = { "shop/__init__.py": "", "tools/seed.py": `import shop\n${MAIN}` };
    expect((await check({ ...files, "pyimport.toml": 'entry-points = ["-m tools.seed"]\n' })).found).toEqual([]);
    expect((await check({ ...files, "pyimport.toml": 'roots = ["."]\n' })).found).toEqual([]);
  });
});

describe("entry points", () => {
  test.each([
    ["shop.cli:main", []],
    ["shop.cli:mian", ["error name-not-found pyproject.toml:5"]],
    ["shop.gone:main", ["error module-not-found pyproject.toml:5"]],
  ])("%s", async (target, expected) => {
    const manifest = `${PACKAGE}[project.scripts]\nshop = "${target}"\n`;
    const { found } = await check({
      "pyproject.toml": manifest,
      "src/shop/__init__.py": "",
      "src/shop/cli.py": "def main(): pass\n",
    });
    expect(found).toEqual(expected);
  });
});

describe("other platforms", () => {
  test.each([
    ["its modules", { "shop/registry.py": "import winreg\n", "shop/console.py": "def f():\n    import msvcrt\n" }],
    ["its names", { "shop/console.py": "from ctypes import windll\n" }],
    ["a file named after it", { "shop/_macos.py": "import LaunchServices\n" }],
    [
      "a file imported only on it",
      { "shop/a.py": 'import os\nif os.name == "nt":\n    from . import b\n', "shop/b.py": "import wexpect\n" },
    ],
  ])("%s", async (_, files) => {
    expect((await check({ "shop/__init__.py": "", ...files })).found).toEqual([]);
  });

  test("a file for this platform gets no such grace", async () => {
    const files = {
      "shop/__init__.py": 'import os\nif os.name == "posix":\n    from . import b\n',
      "shop/b.py": "import nowhere\n",
    };
    expect((await check(files)).found).toEqual(["error module-not-found shop/b.py:1"]);
  });
});

describe("paths", () => {
  const files = { "a/x.py": "import gone_a\n", "b/y.py": "import gone_b\ndef f():\n    import gone_c\n" };
  test("only what they name is checked", async () => {
    expect((await check(files, { paths: ["a"] })).found).toEqual(["error module-not-found a/x.py:1"]);
  });

  test("a failure elsewhere is reported where it breaks a named file", async () => {
    const { found } = await check({ "main.py": "import lib\n", "lib.py": "import gone\n" }, { paths: ["main.py"] });
    expect(found).toEqual(["error module-not-found lib.py:1"]);
  });

  test("test data is checked only on request", async () => {
    const data = { "tests/test_a.py": "", "tests/data/bad.py": "import gone\n" };
    expect((await check(data)).found).toEqual([]);
    expect((await check(data, { paths: ["tests/data"] })).found).toEqual([
      "error module-not-found tests/data/bad.py:1",
    ]);
  });
});

test.skipIf(process.platform === "win32")("a line break in a name does not hide the file", async () => {
  const { found } = await check({ "old\nwork/two\rlines.py": "import gone\n" });
  expect(found).toEqual(["error module-not-found old\nwork/two\rlines.py:1"]);
});
