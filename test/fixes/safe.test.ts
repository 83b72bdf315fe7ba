import { describe, expect, test } from "vitest";
import { describeEachPython } from "../support/pythons.js";
import { mend } from "./support.js";

const PACKAGE = { "pkg/__init__.py": "", "pkg/sub.py": "VALUE = 1\n" };

describe("a missing submodule import", () => {
  test.each([
    [
      "beside the package's",
      "import pkg  # ours\nimport os\nprint(pkg.sub.VALUE)\n",
      "import pkg  # ours\nimport pkg.sub\nimport os\nprint(pkg.sub.VALUE)\n",
    ],
    [
      "in the function that imports the package",
      "def f():\n\timport pkg\n\tprint(pkg.sub.VALUE)\nf()\n",
      "def f():\n\timport pkg\n\timport pkg.sub\n\tprint(pkg.sub.VALUE)\nf()\n",
    ],
    ["on a shared line", "import pkg; print(pkg.sub.VALUE)", "import pkg; import pkg.sub; print(pkg.sub.VALUE)"],
  ])("is added %s", (_, before, after) => {
    const { tree, output } = mend("safe", { ...PACKAGE, "main.py": before });
    expect(tree["main.py"]).toBe(after);
    expect(output).toBe("1\n");
  });

  test("joins an optional import", () => {
    const main = (added: string) =>
      `try:\n    import pkg\n${added}except ImportError:\n    pkg = None\npkg.sub.VALUE\n`;
    expect(mend("safe", { ...PACKAGE, "main.py": main("") }).tree["main.py"]).toBe(main("    import pkg.sub\n"));
  });

  test("reaches as deep as the use", () => {
    const { tree } = mend("safe", { "main.py": "import xml\nxml.etree.ElementTree.Element('a')\n" });
    expect(tree["main.py"]).toContain("import xml.etree.ElementTree\n");
  });

  test("is added for each use in turn", () => {
    const files = {
      ...PACKAGE,
      "pkg/two.py": "VALUE = 2\n",
      "main.py": "import pkg\nprint(pkg.sub.VALUE)\nprint(pkg.two.VALUE)\n",
    };
    expect(mend("safe", files).output).toBe("1\n2\n");
  });
});

describe("a sibling's bare name", () => {
  const files = { "main.py": "import pkg.user\n", "pkg/__init__.py": "", "pkg/helper.py": "VALUE = 1\n" };
  test.each([
    ["import helper\nprint(helper.VALUE)\n", "from . import helper\nprint(helper.VALUE)\n"],
    ["import helper as h\nprint(h.VALUE)\n", "from . import helper as h\nprint(h.VALUE)\n"],
    [
      "from helper import (\n    VALUE,  # why\n)\nprint(VALUE)\n",
      "from .helper import (\n    VALUE,  # why\n)\nprint(VALUE)\n",
    ],
    [
      "import os, helper, sys\nprint(helper.VALUE)\n",
      "import os\nfrom . import helper\nimport sys\nprint(helper.VALUE)\n",
    ],
  ])("is made explicit in %j", (before, after) => {
    const { tree, output } = mend("safe", { ...files, "pkg/user.py": before });
    expect(tree["pkg/user.py"]).toBe(after);
    expect(output).toBe("1\n");
  });

  test("is made explicit all along a chain", () => {
    const chain = {
      "pkg/user.py": "import a\nprint(a.b.helper.VALUE)\n",
      "pkg/a.py": "import b\n",
      "pkg/b.py": "import helper\n",
    };
    expect(mend("safe", { ...files, ...chain }).output).toBe("1\n");
  });

  test("is made explicit with the uses of a dotted name", () => {
    const nested = {
      "pkg/user.py": "import deep.leaf\nprint(deep.leaf.VALUE)\n",
      "pkg/deep/__init__.py": "",
      "pkg/deep/leaf.py": "VALUE = 1\n",
    };
    expect(mend("safe", { ...files, ...nested }).output).toBe("1\n");
  });
});

test.each([
  ["import shapes.Circle\nprint(Circle.SIDES)\n", "from shapes import Circle\nprint(Circle.SIDES)\n"],
  ["import shapes.Circle as C\nprint(C.SIDES)\n", "from shapes import Circle as C\nprint(C.SIDES)\n"],
  ["import shapes.Circle\nprint(shapes.Circle.SIDES)\n", "import shapes\nprint(shapes.Circle.SIDES)\n"],
])("a class that is imported as a module is taken from its module in %j", (before, after) => {
  const { tree, output } = mend("safe", { "shapes.py": "class Circle:\n    SIDES = 0\n", "main.py": before });
  expect(tree["main.py"]).toBe(after);
  expect(output).toBe("0\n");
});

describeEachPython(["3.11"], "a name that has moved in the standard library", (python) => {
  test.each([
    ["from collections import Mapping\n", "from collections.abc import Mapping\n"],
    [
      "from collections import OrderedDict, Mapping\n",
      "from collections import OrderedDict\nfrom collections.abc import Mapping\n",
    ],
    ["from fractions import gcd\nprint(gcd(4, 6))\n", "from math import gcd\nprint(gcd(4, 6))\n"],
  ])("is followed in %j", (before, after) => {
    expect(mend("safe", { "main.py": before }, { python }).tree["main.py"]).toBe(after);
  });

  test.each([
    "import collections\nprint(isinstance({}, collections.Mapping))\n",
    "from collections import Mapping, Sequence\nprint(isinstance({}, Mapping))\n",
    "import ConfigParser\nprint(ConfigParser.ConfigParser().sections() == [])\n",
  ])("is followed in %j", (source) => {
    expect(mend("safe", { "main.py": source }, { python }).output).toBe("True\n");
  });
});

test.each([
  ["import Helper\nprint(Helper.VALUE)\n"],
  ["from Helper import VALUE\nprint(VALUE)\n"],
  ["import Pkg.Sub\nprint(Pkg.Sub.VALUE)\n"],
  ["from pkg import Sub\nprint(Sub.VALUE)\n"],
])("the letter case is put right in %j", (source) => {
  expect(mend("safe", { ...PACKAGE, "helper.py": "VALUE = 1\n", "main.py": source }).output).toBe("1\n");
});

test("a missing comma is put into __all__", () => {
  const library = (comma: string) => `__all__ = [\n    "a"${comma}  # first\n    "b",\n]\na = 1\nb = 2\n`;
  const { tree, output } = mend("safe", { "lib.py": library(""), "main.py": "from lib import *\nprint(a, b)\n" });
  expect(tree["lib.py"]).toBe(library(","));
  expect(output).toBe("1 2\n");
});

test("a package from Python 2 is mended throughout, but for an import that a handler guards", () => {
  const guarded = "try:\n    import c\nexcept ImportError:\n    from . import c\n";
  const { tree, output } = mend("safe", {
    "pkg/__init__.py": `from a import A\nimport os\nimport b\n${guarded}`,
    "pkg/a.py": "class A:\n    def one(self):\n        from c import C\n        return C\n",
    "pkg/b.py": "def two():\n    from c import C\n    return C\n",
    "pkg/c.py": "C = 3\n",
    "main.py": "import pkg\nprint(list(map(pkg.A.one, [None])), pkg.b.two())\n",
  });
  expect(tree["pkg/__init__.py"]).toBe(`from .a import A\nimport os\nfrom . import b\n${guarded}`);
  expect(output).toBe("[3] 3\n");
});
