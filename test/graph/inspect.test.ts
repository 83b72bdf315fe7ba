import { describe, expect, it } from "vitest";
import { project } from "./support.js";

interface InspectJson {
  modules: { name: string; startup: boolean }[];
  bytes: number;
  onDisk: { files: number; bytes: number };
  distributions: {
    name: string;
    version: string | null;
    modules: number;
    bytes: number;
    loadedBy: { line: number } | null;
  }[];
  submodules: { name: string; state: string; hidden: boolean; loadedBy: { file: string; line: number } | null }[];
  star: { names: string[]; complete: boolean };
}

const KIT = {
  "kit/__init__.py": [
    "import heavy",
    "from . import core",
    "from .solve import solve",
    "def __getattr__(name):",
    '    if name == "plots":',
    "        import importlib",
    '        return importlib.import_module("kit." + name)',
    "    raise AttributeError(name)",
    "",
  ].join("\n"),
  "kit/core.py": "",
  "kit/solve.py": "def solve(): pass\n",
  "kit/plots.py": "",
  "kit/_private.py": "",
  "kit/extra/__init__.py": "",
  "kit/extra/gpu.py": "import cuda\n",
  "kit/extra/tests/test_gpu.py": "",
  "kit/data/table.csv": "1,2\n",
};
const HEAVY = `# ${"x".repeat(5000)}\n`;
const INSTALLED = {
  ...KIT,
  "heavy.py": HEAVY,
  "Heavy_Lib-2.0.dist-info/METADATA": "Name: Heavy-Lib\nVersion: 2.0\n",
  "Heavy_Lib-2.0.dist-info/RECORD": "heavy.py,,\n",
};

function kit() {
  const one = project({}, INSTALLED);
  return {
    ...one,
    inspect: (name: string) => JSON.parse(one.output("inspect", name, "--format", "json")) as InspectJson,
  };
}

describe("inspect", () => {
  it.each(["kit", "os", "xml", "xml.etree.ElementTree", "json"])("predicts sys.modules after `import %s`", (name) => {
    const { inspect, python } = kit();
    const real = python("-c", `import sys, ${name}; print(*sys.modules)`).stdout.trim().split(" ");
    expect(
      inspect(name)
        .modules.map((module) => module.name)
        .sort(),
    ).toEqual(real.sort());
  });

  it("tells loaded, lazy and absent submodules apart, as CPython does", () => {
    const { inspect, python } = kit();
    const { submodules } = inspect("kit");
    expect(submodules.map(({ name, state, hidden, loadedBy }) => [name, state, hidden, loadedBy?.line])).toEqual([
      ["kit._private", "not-loaded", false, undefined],
      ["kit.core", "loaded", false, 2],
      ["kit.extra", "not-loaded", false, undefined],
      ["kit.extra.gpu", "not-loaded", false, undefined],
      ["kit.extra.tests", "not-loaded", false, undefined],
      ["kit.extra.tests.test_gpu", "not-loaded", false, undefined],
      ["kit.plots", "lazy", false, undefined],
      ["kit.solve", "loaded", true, 3],
    ]);
    for (const { name, state } of submodules) {
      expect([name, python("-c", `import kit; ${name}`).status === 0]).toEqual([name, state !== "not-loaded"]);
    }
  });

  it("weighs the import by distribution, heaviest first, beside the size on disk", () => {
    const { bytes, distributions, onDisk } = kit().inspect("kit");
    const own = KIT["kit/__init__.py"].length + KIT["kit/solve.py"].length;
    expect(distributions).toMatchObject([
      { name: "Heavy-Lib", version: "2.0", modules: 1, bytes: HEAVY.length, loadedBy: { line: 1 } },
      { name: "kit", modules: 3, bytes: own, loadedBy: null },
    ]);
    expect(bytes).toBe(HEAVY.length + own);
    expect(onDisk).toEqual({ files: Object.keys(KIT).length, bytes: Object.values(KIT).join("").length });
  });

  it.each(["kit", "xml", "os"])("knows what `from %s import *` binds", (name) => {
    const { inspect, python } = kit();
    const code = `scope = {}; exec("from ${name} import *", scope); del scope["__builtins__"]; print(*scope)`;
    expect(inspect(name).star.names.sort()).toEqual(python("-c", code).stdout.trim().split(" ").sort());
  });

  it("prints lines that run, and load every public submodule that can be loaded", () => {
    const { output, python } = kit();
    const lines = output("inspect", "kit", "--import-all");
    expect(lines.split("\n")).toEqual([
      "import kit",
      "import kit.core",
      "import kit.extra",
      "# import kit.extra.gpu  # ModuleNotFoundError: No module named 'cuda'",
      "import kit.plots",
      "import kit.solve",
      "",
    ]);
    expect(python("-c", lines)).toMatchObject({ status: 0, stderr: "" });
  });

  it("says in words why os.path works and kit.extra doesn't", () => {
    const { output } = kit();
    expect(output("inspect", "os")).toMatch(/os\.path +put into sys.modules as another name for posixpath/);
    const text = output("inspect", "kit");
    expect(text).toMatch(/kit\.core +by kit\/__init__\.py:2/);
    expect(text).toMatch(/Lazy: .*\n {2}kit\.plots\n/);
    expect(text).toContain("Not loaded: each needs its own import, such as `import kit.extra`");
  });

  it("explains an import that fails, and exits with 1", () => {
    const { status, stdout } = kit().cli("inspect", "kit.extra.gpu");
    expect(status).toBe(1);
    expect(stdout).toContain("error[module-not-found]");
  });

  it("says that it has no files for a module that is only assumed to be installed", () => {
    const { output } = project({ "pyproject.toml": '[tool.pyimport]\nassume-installed = ["cuda"]\n' });
    expect(output("inspect", "cuda")).toContain("No file of cuda was found");
  });

  it.each([
    ["kit/core.py", "kit.core"],
    ["import kit", "kit"],
    ["os; print(1)", "os.path"],
  ])("refuses %j, which is no module's name", (word, suggestion) => {
    const { status, stderr } = kit().cli("inspect", word);
    expect(status).toBe(2);
    expect(stderr).toContain(`\`pyimport inspect ${suggestion}\``);
  });
});
