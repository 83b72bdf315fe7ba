/** Two providers of one name. */
import { lines, type RulePage } from "./page.js";

export const CLASH_PAGES = {
  "shadowed-by-stdlib": {
    what: "You import your own file or package, and get the standard library's module of the same name. Your submodules and names are then reported missing, though they are plainly there.",
    why: "Python looks in `sys.modules` first, then among its built-in and frozen modules, and only then on `sys.path`. Modules such as `io`, `os`, `abc`, `site` and `time` are loaded before your program starts, so no change to `sys.path` can put your file ahead of them. A folder without `__init__.py` loses to every other module of the standard library too.",
    cure: "Rename your file or package, and update the imports that mean it. Inside a package of your own the name is free: `shop.io` clashes with nothing.",
    example: {
      files: { "main.py": lines("import io.foo"), "io/__init__.py": "", "io/foo.py": "" },
      launch: ["main.py"],
      fails: "ModuleNotFoundError: No module named 'io.foo'; 'io' is not a package",
      cure: { renames: { "io/": "app_io/" }, files: { "main.py": lines("import app_io.foo") } },
    },
  },
  "shadows-stdlib": {
    what: "Your file takes the place of a module of the standard library, for your code and for every library in the process. The traceback often ends in code that you never wrote, and may not name your file at all.",
    why: "The script's folder (with `-m` or `-c`, the working folder) and `PYTHONPATH` come before the standard library on `sys.path`, and Python takes the first match. It is a warning where the run gets away with it: the next library that needs the real module will break.",
    cure: "Rename your file. If it lies inside a package, run the program with `-m` instead, which keeps the package's folder off `sys.path`.",
    example: {
      files: { "main.py": lines("import tempfile"), "random.py": lines("def roll():", "    return 4") },
      launch: ["main.py"],
      fails: "ImportError: cannot import name 'Random' from 'random'",
      cure: { renames: { "random.py": "dice.py" } },
    },
  },
  "shadows-package": {
    what: "You import an installed library, and get your own file or folder of the same name. A script that is named after the library it tries out imports itself.",
    why: "The script's folder and `PYTHONPATH` come before site-packages on `sys.path`. Python takes the first match and never goes back for a second, so it does not merge your package with the installed one. It is a warning where the run works, as when a checkout hides an installed copy of itself, and only an `info` where the program has put that folder first on `sys.path` itself.",
    cure: "Rename your file or folder. If the installed package is an old copy of yours, uninstall that.",
    example: {
      files: {
        "requests.py": lines("import requests", "", 'requests.get("/")'),
        "site-packages/requests/__init__.py": lines("def get(url): ..."),
      },
      launch: ["requests.py"],
      fails: "AttributeError",
      cure: { renames: { "requests.py": "fetch.py" }, launch: ["fetch.py"] },
    },
  },
  "shadowed-by-package": {
    what: "You import your own file or folder, and get an installed package of the same name. Some libraries install a top-level `tests` or `utils` by accident.",
    why: "Either your folder was appended to `sys.path`, which puts it after site-packages, or it has no `__init__.py`. Python uses such a folder only when no entry of `sys.path`, however late, holds a module or a regular package of that name.",
    cure: "Give your folder an `__init__.py`. If it has one, rename it, or uninstall the package that is in the way.",
    example: {
      files: {
        "main.py": lines("from tests.fakes import FakeBank"),
        "tests/fakes.py": lines("class FakeBank: ..."),
        "site-packages/tests/__init__.py": "",
      },
      launch: ["main.py"],
      fails: "ModuleNotFoundError: No module named 'tests.fakes'",
      cure: { files: { "tests/__init__.py": "" } },
    },
  },
  "module-clash": {
    what: "Two of your files or folders answer to one name, and the import gets the other one.",
    why: "A name stands for one module in the whole process. Within a folder, a package beats a module, and a module beats a folder without `__init__.py`. Between folders, the earlier entry of `sys.path` wins. A module that is already in `sys.modules` beats them all, whatever has happened to `sys.path` since.",
    cure: "Rename one of the two. For a script that is named like its own package, such as `shop/shop.py`, run it with `-m`.",
    example: {
      files: {
        "main.py": lines("from config import DEBUG"),
        "config.py": lines("DEBUG = True"),
        "config/__init__.py": "",
      },
      launch: ["main.py"],
      fails: "ImportError: cannot import name 'DEBUG' from 'config'",
      cure: { renames: { "config.py": "settings.py" }, files: { "main.py": lines("from settings import DEBUG") } },
    },
  },
  "duplicate-module": {
    what: "One file runs twice, and the program holds two copies of its classes and variables. `isinstance` and `except` fail to match, and a value set in one copy is missing from the other.",
    why: "`sys.modules` is keyed by name, not by file. The running script is called `__main__`, so importing it by its file's name loads it again. A file is also loaded twice when both a package's folder and its parent are on `sys.path`, as `orders` and as `shop.orders`.",
    cure: "Import each file by one name. Move whatever other modules need out of the script, into a module that both import.",
    example: {
      files: {
        "main.py": lines("HANDLERS = []", "", 'if __name__ == "__main__":', "    import plugin", "    print(HANDLERS)"),
        "plugin.py": lines("from main import HANDLERS", "", 'HANDLERS.append("csv")'),
      },
      launch: ["main.py"],
      cure: {
        files: {
          "registry.py": lines("HANDLERS = []"),
          "main.py": lines("import plugin", "from registry import HANDLERS", "", "print(HANDLERS)"),
          "plugin.py": lines("from registry import HANDLERS", "", 'HANDLERS.append("csv")'),
        },
      },
    },
  },
  "test-name-clash": {
    what: 'pytest stops collecting with "import file mismatch" or `ImportPathMismatchError`.',
    why: "By default pytest puts the first folder above a test file that has no `__init__.py` on `sys.path`, and imports the file by its name from there. Two files called `test_api.py` in two such folders get one name, and `sys.modules` holds only one module for it.",
    cure: "Give the files different names, make their folders packages, or run pytest with `--import-mode=importlib`.",
    example: {
      files: {
        "tests/unit/test_api.py": lines("def test_parse(): ..."),
        "tests/system/test_api.py": lines("def test_serve(): ..."),
      },
      launch: ["-m", "pytest"],
      fails: "import file mismatch",
      cure: { renames: { "tests/system/test_api.py": "tests/system/test_server.py" } },
    },
  },
} satisfies Record<string, RulePage>;
