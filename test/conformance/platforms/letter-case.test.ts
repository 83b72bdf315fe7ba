// The expected results follow FileFinder and _make_relax_case in importlib/_bootstrap_external.py.
import { describe, expect, it } from "vitest";
import { explainOn, MACOS, WINDOWS } from "./machines.js";

const missing = (name: string) => `ModuleNotFoundError: No module named '${name}'`;

describe.for([WINDOWS, MACOS])("folders that ignore letter case, on $system", (machine) => {
  it.for([
    ["module", "import helper", "Helper.py", "helper"],
    ["package", "import shop", "Shop/__init__.py", "shop"],
    ["submodule", "import shop.orders", "shop/Orders.py", "shop.orders"],
  ])("a %s must still be spelt as it is on disk", ([, code, file, name]) => {
    const result = explainOn(machine, { "main.py": code!, [file!]: "" });
    expect(result).toMatchObject({ outcome: missing(name!), rules: ["wrong-case"] });
  });

  it("a file in another case hides nothing of the standard library", () => {
    const result = explainOn(machine, { "main.py": "from keyword import kwlist", "Keyword.py": "" });
    expect([result.outcome, result.files, result.rules]).toEqual(["ok", {}, []]);
  });

  it("a module and a package that differ in case are two things", () => {
    const files = {
      "main.py": "from shop import a\nfrom Shop import b",
      "shop.py": "a = 1",
      "Shop/__init__.py": "b = 1",
    };
    expect(explainOn(machine, files).outcome).toBe("ok");
  });

  it("__init__.py may be in any case, since it is opened and not looked up in a listing", () => {
    const files = { "main.py": "from shop import VERSION", "shop/__INIT__.py": "VERSION = 1" };
    expect(explainOn(machine, files).outcome).toBe("ok");
  });

  it("a folder on sys.path may be in any case", () => {
    const files = { "main.py": "import sys\nsys.path.append('LIB')\nimport helper", "lib/helper.py": "" };
    expect(explainOn(machine, files).outcome).toBe("ok");
  });

  it("the script may be in any case, but a module after -m may not", () => {
    const files = { "main.py": "import helper", "helper.py": "" };
    expect(Object.keys(explainOn(machine, files, ["MAIN.PY"]).files)).toEqual(["helper"]);
    expect(explainOn(machine, files, ["-m", "Main"]).outcome).toBe(": No module named Main");
  });

  it("PYTHONCASEOK accepts a file in any case, unless -E is given", () => {
    const files = { "main.py": "import helper", "Helper.py": "" };
    expect(explainOn(machine, files, ["main.py"], { PYTHONCASEOK: "1" }).outcome).toBe("ok");
    expect(explainOn(machine, files, ["-E", "main.py"], { PYTHONCASEOK: "1" }).outcome).toBe(missing("helper"));
  });
});

it.for(["helper.PY", "helper.Py"])("the suffix of %s counts on Windows alone", (file) => {
  const files = { "main.py": "import helper", [file]: "" };
  expect(explainOn(WINDOWS, files).outcome).toBe("ok");
  expect(explainOn(MACOS, files).outcome).toBe(missing("helper"));
});
