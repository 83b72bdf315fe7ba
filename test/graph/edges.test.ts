import { describe, expect, it } from "vitest";
import { project } from "./support.js";

describe("the kind of an import", () => {
  it("follows where it stands", () => {
    const targets = Object.fromEntries([..."abcdefgh"].map((name) => [`${name}.py`, ""]));
    const main = [
      "import a",
      "try:",
      "    import b",
      "except ImportError:",
      "    import c",
      "def run():",
      "    import d",
      "from typing import TYPE_CHECKING",
      "if TYPE_CHECKING:",
      "    import e",
      "class Holder:",
      "    import f",
      "try:",
      "    import g",
      "except KeyError:",
      "    import h",
    ];
    expect(project({ ...targets, "main.py": main.join("\n") }).edges()).toEqual([
      "main:1 a",
      "main:3 b optional",
      "main:5 c optional",
      "main:7 d deferred",
      "main:10 e typing",
      "main:12 f",
      "main:14 g",
      "main:16 h",
    ]);
  });

  it("covers calls that spell the module out, and not strings that only look like them", () => {
    const code = [
      "import importlib",
      'importlib.import_module("app.a")',
      "def load():",
      '    """import_module("app.c")"""',
      '    return importlib.import_module(".b", __package__)',
    ];
    const files = {
      "app/__init__.py": "",
      "app/a.py": "",
      "app/b.py": "",
      "app/c.py": "",
      "app/load.py": code.join("\n"),
    };
    expect(project(files).edges()).toEqual(["app.load:2 app.a", "app.load:5 app.b deferred"]);
  });
});

describe("what an import leads to", () => {
  it("is the submodule, unless the package binds that name to something else", () => {
    const { edges, python } = project({
      "app/__init__.py": "from .solve import solve\nfrom . import kept\nVERSION = 1\n",
      "app/solve.py": "def solve(): pass\n",
      "app/kept.py": "",
      "app/fresh.py": "",
      "main.py": "from app import solve, VERSION\nfrom app import kept, fresh\nprint(type(solve).__name__)\n",
    });
    expect(edges()).toEqual(["app:1 app.solve", "app:2 app.kept", "main:1 app", "main:2 app.kept", "main:2 app.fresh"]);
    expect(python("main.py").stdout).toBe("function\n");
  });

  it("includes the submodules that a star import loads through __all__", () => {
    const files = {
      "app/__init__.py": '__all__ = ["a"]\n',
      "app/a.py": "",
      "app/b.py": "",
      "main.py": "from app import *\n",
    };
    expect(project(files).edges()).toEqual(["main:1 app", "main:1 app.a"]);
  });

  it("follows relative imports in a src layout and in namespace packages", () => {
    const { edges } = project({
      "pyproject.toml": '[project]\nname = "shop"\nversion = "1"\n',
      "src/shop/__init__.py": "",
      "src/shop/db.py": "",
      "src/shop/api/views.py": "from .. import db\nfrom .forms import Form\nfrom .... import nothing\n",
      "src/shop/api/forms.py": "class Form: pass\n",
      "tests/test_db.py": "import shop.db\n",
    });
    expect(edges()).toEqual(["shop.api.views:1 shop.db", "shop.api.views:2 shop.api.forms", "test_db:1 shop.db"]);
  });

  it("is each script's own neighbour, where two files share a name", () => {
    const files = {
      "util.py": "",
      "main.py": "import util\n",
      "tools/util.py": "",
      "tools/report.py": "import util\n",
    };
    expect(project(files).edges()).toEqual(["main:1 util", "report:1 tools/util.py"]);
  });

  it("is the standard library's module where that wins, and the project's where it doesn't", () => {
    const { edges } = project({ "io.py": "", "random.py": "", "main.py": "import io, random\n" });
    expect(edges()).toEqual(["main:1 random"]);
    expect(edges("--stdlib")).toEqual(["main:1 io (stdlib)", "main:1 random"]);
  });

  it("sees the folders that code puts on sys.path", () => {
    const { edges } = project({
      "bin/run.py": [
        "import os, sys",
        'sys.path.insert(0, os.path.join(os.path.dirname(__file__), "..", "lib"))',
        'sys.path.insert(0, os.path.join(os.path.dirname(__file__), "..", "plugins"))',
        "import engine",
      ].join("\n"),
      "lib/engine.py": "import extra\n",
      "plugins/extra.py": "",
    });
    expect(edges()).toEqual(["engine:1 extra", "run:4 engine"]);
  });

  it("is the package, where the submodule is missing", () => {
    expect(project({ "app/__init__.py": "", "main.py": "import app.gone\n" }).edges()).toEqual(["main:1 app"]);
  });

  it("is still found in a file with a syntax error", () => {
    expect(project({ "a.py": "", "b.py": "", "main.py": "import a\nx = = 1\nimport b\n" }).edges()).toEqual([
      "main:1 a",
      "main:3 b",
    ]);
  });
});

describe("modules from outside the project", () => {
  const files = { "main.py": "import os.path\nfrom web.client import get\nimport absent.part\n" };
  const installed = { "web/__init__.py": "", "web/client.py": "import json\ndef get(): pass\n" };

  it("are left out unless asked for, and then stand for their whole package", () => {
    const { edges, graph } = project(files, installed);
    expect(edges()).toEqual([]);
    expect(edges("--stdlib")).toEqual(["main:1 os"]);
    expect(graph("--third-party").modules.map(({ name, origin }) => `${name} ${origin}`)).toEqual([
      "main project",
      "web third-party",
      "absent missing",
    ]);
  });

  it("can be the focus", () => {
    expect(project({ ...files, "other.py": "" }, installed).names("--focus", "web")).toEqual(["main", "web"]);
  });
});
