// The expected results follow ntpath.py, site.py and importlib/_bootstrap_external.py.
import { describe, expect, it } from "vitest";
import { explainOn, MACOS, WINDOWS } from "./machines.js";

const NO_HELPER = "ModuleNotFoundError: No module named 'helper'";
const HELPER = "C:\\Users\\Ada\\shop\\lib\\helper.py";

function afterAppending(entry: string) {
  const script = `import os, sys\nfrom pathlib import Path\nsys.path.append(${entry})\nimport helper`;
  return explainOn(WINDOWS, { "bin/tool.py": script, "lib/helper.py": "" }, ["C:\\Users\\Ada\\shop\\bin\\tool.py"]);
}

describe("on Windows", () => {
  it.for(["bin\\tool.py", "bin/tool.py", ".\\bin\\tool.py", "C:/Users/Ada/shop/bin/tool.py"])(
    "the script %s puts its own folder first",
    (script) => {
      const { sysPath } = explainOn(WINDOWS, { "bin/tool.py": "" }, [script]);
      expect(sysPath[0]).toBe("C:\\Users\\Ada\\shop\\bin");
    },
  );

  it.for([
    String.raw`r"C:\Users\Ada\shop\lib"`,
    `"C:/Users/Ada/shop/lib"`,
    `"/Users/Ada/shop/lib"`,
    String.raw`"lib\\"`,
    `os.path.join(os.path.dirname(__file__), "..", "lib")`,
    `os.path.join("D:/elsewhere", "C:/Users/Ada/shop/lib")`,
    `os.path.dirname(os.path.dirname(os.path.abspath(__file__))) + os.sep + "lib"`,
    `os.path.abspath("lib").replace(os.sep, "/")`,
    `str(Path(__file__).resolve().parents[1] / "lib")`,
  ])("the entry %s leads to lib", (entry) => {
    const { outcome, files } = afterAppending(entry);
    expect([outcome, files]).toEqual(["ok", { helper: HELPER }]);
  });

  it.for([
    ["another drive", `"D:/Users/Ada/shop/lib"`],
    ["a tab in place of a separator", String.raw`"lib\tools"`],
    ["a path that was split at forward slashes", `__file__.rsplit("/", 2)[0] + "/lib"`],
    ["a rooted part, which drops all but the drive", `os.path.join(os.getcwd(), "/lib")`],
  ])("an entry with %s leads nowhere", ([, entry]) => {
    expect(afterAppending(entry!).outcome).toBe(NO_HELPER);
  });

  it("PYTHONPATH is split at semicolons, and may name drives and shares", () => {
    const files = { "main.py": "import a, b", "D:\\lib\\a.py": "", "\\\\server\\share\\b.py": "" };
    const result = explainOn(WINDOWS, files, ["main.py"], { PYTHONPATH: "D:\\lib;\\\\server\\share" });
    expect(result.files).toEqual({ a: "D:\\lib\\a.py", b: "\\\\server\\share\\b.py" });
  });

  it("PYTHONPATH is not split at colons", () => {
    const files = { "main.py": "import helper", "lib/helper.py": "" };
    expect(explainOn(WINDOWS, files, ["main.py"], { PYTHONPATH: "src:lib" }).outcome).toBe(NO_HELPER);
  });

  it("a .pth file adds a folder once, however it is spelt", () => {
    const pth = "C:\\Users\\Ada\\shop\\lib\r\nc:/users/ada/shop/LIB\r\n";
    const files = { "main.py": "import helper", "lib/helper.py": "", "C:\\Python\\Lib\\site-packages\\shop.pth": pth };
    const { sysPath, outcome } = explainOn(WINDOWS, files);
    expect(outcome).toBe("ok");
    expect(sysPath.filter((path) => /shop.lib$/i.test(path))).toEqual(["C:\\Users\\Ada\\shop\\lib"]);
  });

  it("an exception names its file with backslashes", () => {
    const { outcome } = explainOn(WINDOWS, { "main.py": "from lib.helper import x", "lib/helper.py": "" });
    expect(outcome).toBe(`ImportError: cannot import name 'x' from 'lib.helper' (${HELPER})`);
  });
});

describe("on macOS", () => {
  it("a backslash is no separator", () => {
    const main = String.raw`import sys; sys.path.append("src\\lib"); import helper`;
    expect(explainOn(MACOS, { "main.py": main, "src/lib/helper.py": "" }).outcome).toBe(NO_HELPER);
  });

  it("a linked script puts its target's folder first", () => {
    const files = { "main.py": { linkTo: "lib/tool.py" }, "lib/tool.py": "import helper", "lib/helper.py": "" };
    expect(explainOn(MACOS, files).files).toEqual({ helper: "/Users/ada/shop/lib/helper.py" });
  });
});

it.for([
  ["helper.pyw", "ok", NO_HELPER],
  ["helper.pyd", "ok", NO_HELPER],
  ["helper.cp311-win_amd64.pyd", "ok", NO_HELPER],
  ["helper.cpython-311-darwin.so", NO_HELPER, "ok"],
  ["helper.cpython-311-x86_64-linux-gnu.so", NO_HELPER, NO_HELPER],
])("%s is a module only where the interpreter knows its suffix", ([file, ...outcomes]) => {
  const files = { "main.py": "import helper", [file!]: "" };
  expect([WINDOWS, MACOS].map((machine) => explainOn(machine, files).outcome)).toEqual(outcomes);
});

it.for([
  ["sys.platform == 'win32'", "sys.platform == 'darwin'"],
  ["os.name == 'nt'", "os.name == 'posix'"],
  ["os.sep == '\\\\'", "os.pathsep == ':'"],
])("%s and %s pick each platform's module", ([onWindows, onMac]) => {
  const main = `import os, sys\nif ${onWindows}:\n    import win\nif ${onMac}:\n    import mac`;
  const files = { "main.py": main, "win.py": "import winreg", "mac.py": "" };
  expect([WINDOWS, MACOS].map((machine) => Object.keys(explainOn(machine, files).files))).toEqual([["win"], ["mac"]]);
});
