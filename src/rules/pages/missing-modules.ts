/** A module that is not found, or is found and cannot be loaded. */
import { lines, type RulePage } from "./page.js";

export const MISSING_MODULE_PAGES = {
  "not-a-package": {
    what: "`import a.b` fails with \"'a' is not a package\", and no other `a` is being hidden.",
    why: "Every part of a dotted name in an import has to be a module, and only a package (a folder) has submodules. A class, a function or the suffix `.py` cannot be a part.",
    cure: "Write `from a import b` for a name inside a module, and leave out `.py`.",
    example: {
      files: { "main.py": lines("import models.User"), "models.py": lines("class User: ...") },
      launch: ["main.py"],
      fails: "ModuleNotFoundError: No module named 'models.User'; 'models' is not a package",
      cure: { files: { "main.py": lines("from models import User") } },
    },
  },
  "not-on-path": {
    what: "Python finds no module of that name, though the file is in your project. The same import may work in an editor, under pytest, or from another folder.",
    why: "Python looks only directly inside the entries of `sys.path`. For `python scripts/report.py` the first entry is `scripts/`, not the working folder. With `-m` it is the working folder. A `src/` folder is on the path only once the project is installed.",
    cure: "Run the file with `-m` from the folder that holds the top-level package, or install the project with `pip install -e .`.",
    hints: [
      "`-I`, `-P`, `-E` or `PYTHONSAFEPATH` keeps the folder off the path",
      "an edit of `sys.path` comes too late, counts from the working folder, or adds a `Path` object",
      "`PYTHONPATH` names the package itself, or a folder that does not exist",
      "the project is installed, but in an environment that this launch does not use",
      "the script is a link, so its target's folder is on the path",
    ],
    example: {
      files: { "scripts/report.py": lines("from shop import orders"), "shop/__init__.py": "", "shop/orders.py": "" },
      launch: ["scripts/report.py"],
      fails: "ModuleNotFoundError: No module named 'shop'",
      cure: { launch: ["-m", "scripts.report"] },
    },
  },
  "module-not-found": {
    what: "No module of that name is built in, on `sys.path` or anywhere in the project.",
    why: "Each interpreter and each virtual environment has its own site-packages. Most often the library is not installed, or is installed for another Python than the one that runs the program. pyimport looks through the other environments on the machine, without running them.",
    cure: "Follow the help line, which depends on the cause. To install for a given interpreter, use `python -m pip install`: a bare `pip` may belong to another.",
    hints: [
      "the name has a typo, or the module has moved within the project",
      "the distribution is not installed, and may have another name (`yaml` comes from PyYAML)",
      "it is installed for another interpreter, or `-S` or `-s` keeps it off the path",
      "it left the standard library in some version, joined it in a later one, or is a Python 2 name",
      "it belongs to another platform, or was left out of this build of Python",
      "it was built for another Python version or platform",
      "there is only a stub, a notebook, Cython source, or a file such as `my-tools.py`",
      "the project declares it, or a library needs it as an extra",
      "a folder of that name, with no package in it, answers in its place",
      "a `.pth` file points to a folder that has been moved or deleted",
    ],
    example: {
      files: { "main.py": lines("import helpres"), "helpers.py": "" },
      launch: ["main.py"],
      fails: "ModuleNotFoundError: No module named 'helpres'",
      cure: { files: { "main.py": lines("import helpers") } },
    },
  },
  "wrong-case": {
    what: "The module is not found, and a file differs from its name only in upper and lower case.",
    why: "Python compares the name with the folder's listing letter for letter. It does so on Windows and macOS too, where opening the file under either spelling would work.",
    cure: "Spell the import as the file is spelt, or rename the file.",
    example: {
      files: { "main.py": lines("from Orders import Order"), "orders.py": lines("class Order: ...") },
      launch: ["main.py"],
      fails: "ModuleNotFoundError: No module named 'Orders'",
      cure: { files: { "main.py": lines("from orders import Order") } },
    },
  },
  "misnamed-init": {
    what: 'The package imports, but has none of the names that you put into it. The message may say "unknown location".',
    why: "Python runs only a file called exactly `__init__.py`. A folder with `_init_.py`, `init.py` or `__init.py__` instead is imported, without complaint, as an empty namespace package.",
    cure: "Rename the file to `__init__.py`, with two underscores on each side.",
    example: {
      files: { "main.py": lines("from shop import VERSION"), "shop/_init_.py": lines('VERSION = "1.0"') },
      launch: ["main.py"],
      fails: "ImportError: cannot import name 'VERSION' from 'shop'",
      cure: { renames: { "shop/_init_.py": "shop/__init__.py" } },
    },
  },
  "implicit-relative-import": {
    what: "A module inside a package imports the file beside it by its bare name, and Python does not find it, or finds another module of that name. Running the same file as a script works.",
    why: "Python 2 looked beside the importing file first. Python 3 looks only on `sys.path`, unless the name starts with a dot. A script's own folder is on `sys.path`; an imported module's is not.",
    cure: "Put a dot in front, as in `from . import prices` or `from .prices import total`, or use the full name.",
    example: {
      files: {
        "main.py": lines("import shop"),
        "shop/__init__.py": lines("from prices import total"),
        "shop/prices.py": lines("def total(): ..."),
      },
      launch: ["main.py"],
      fails: "ModuleNotFoundError: No module named 'prices'",
      cure: { files: { "shop/__init__.py": lines("from .prices import total") } },
    },
  },
  "syntax-error": {
    what: "Importing the file fails before its first line runs.",
    why: "Python decodes and compiles the whole file first. The interpreter confirms each error that pyimport reports, by compiling the file without running it.",
    cure: "Correct the line. For an installed library, find a release that suits this version of Python.",
    hints: [
      "the file is Python 2 code",
      "it uses syntax from a newer Python",
      "it is not UTF-8 and has no coding line",
      "a module's name has a hyphen, starts with a digit or is a keyword",
    ],
    example: {
      files: { "main.py": lines("import legacy"), "legacy.py": lines('print "loaded"') },
      launch: ["main.py"],
      fails: "SyntaxError: Missing parentheses in call to 'print'",
      cure: { files: { "legacy.py": lines('print("loaded")') } },
    },
  },
  "unloadable-file": {
    what: "Python finds a file for the module, and fails to load it.",
    why: "The file may not be read, is a damaged member of a zip archive, or is bytecode that another version of Python wrote. A `.pyc` file outside `__pycache__` counts as a module even when its source is gone.",
    cure: "Delete the leftover file, bring its source back, or make it readable.",
    example: {
      files: { "main.py": lines("import settings"), "settings.pyc": lines("bytecode from another Python") },
      launch: ["main.py"],
      fails: "ImportError: bad magic number in 'settings'",
      cure: { files: { "settings.py": lines("DEBUG = False") } },
    },
  },
} satisfies Record<string, RulePage>;
