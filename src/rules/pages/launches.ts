/** The code may be right, and the way that it is started wrong. */
import { lines, type RulePage } from "./page.js";

export const LAUNCH_PAGES = {
  "relative-import-no-parent": {
    what: 'An import with a leading dot fails with "attempted relative import with no known parent package".',
    why: "The dots count from the module's name, not from its folder. A file that is run by its path is called `__main__`, and one that is imported by a bare name has no package in its name. An `__init__.py` beside it changes neither.",
    cure: "Run the file with `-m` and its dotted name, from the folder above the package. If the files are loose scripts, drop the dots.",
    example: {
      files: {
        "shop/__init__.py": "",
        "shop/cli.py": lines("from .orders import Order"),
        "shop/orders.py": lines("class Order: ..."),
      },
      launch: ["shop/cli.py"],
      fails: "ImportError: attempted relative import with no known parent package",
      cure: { launch: ["-m", "shop.cli"] },
    },
  },
  "relative-import-beyond-top": {
    what: 'An import with two or more dots fails with "attempted relative import beyond top-level package".',
    why: "Each dot after the first takes one part off the package's name, and one part has to remain. The folder that is on `sys.path` is no package, so the dots cannot reach it or anything above it.",
    cure: "Use an absolute import for what lies outside the package. Or start from a higher folder, so that the module's name has more parts.",
    example: {
      files: { "settings.py": "", "shop/__init__.py": "", "shop/cli.py": lines("from .. import settings") },
      launch: ["-m", "shop.cli"],
      fails: "attempted relative import beyond top-level package",
      cure: { files: { "shop/cli.py": lines("import settings") } },
    },
  },
  "nothing-to-run": {
    what: "Python gives up with one line and no traceback, before the program starts.",
    why: "The script does not exist, the folder or package has no `__main__.py`, or the name after `-m` is a path or starts with a dot.",
    cure: "Name the file or the module that starts the program, or give the package a `__main__.py`.",
    example: {
      files: { "shop/__init__.py": "", "shop/cli.py": lines('if __name__ == "__main__":', '    print("open")') },
      launch: ["-m", "shop"],
      fails: "No module named shop.__main__; 'shop' is a package and cannot be directly executed",
      cure: { launch: ["-m", "shop.cli"] },
    },
  },
} satisfies Record<string, RulePage>;
