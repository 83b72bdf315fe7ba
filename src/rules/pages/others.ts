/** Findings that are no fault of the import system. */
import { lines, type RulePage } from "./page.js";

export const OTHER_PAGES = {
  "import-raises": {
    what: "A module raises an exception or exits, on purpose, while it is imported.",
    why: "Importing a module runs its code, and some modules check the Python version or the platform first. Where the exception only passes on a failed import, pyimport reports the cause of that failure instead.",
    cure: "Do what the message asks, or import the module only where its condition holds.",
    example: {
      files: {
        "main.py": lines("import old_driver"),
        "old_driver.py": lines(
          "import sys",
          "",
          "if sys.version_info[0] > 2:",
          '    raise ImportError("Python 2 only")',
        ),
      },
      launch: ["main.py"],
      fails: "ImportError: Python 2 only",
      cure: { files: { "main.py": lines("import sys", "", "if sys.version_info[0] == 2:", "    import old_driver") } },
    },
  },
  "import-unknown": {
    what: "pyimport cannot tell whether an import works. The outcome is `unknown`, and the exit code is 0.",
    why: "pyimport runs none of your code. The module was not found, but something that only running could decide may supply it: a computed entry of `sys.path`, an import hook, or `exec`. A replay that reaches one of its limits ends in the same way. The report names the place.",
    cure: "If the program works, nothing is wrong. To get a definite answer, build the path from `__file__` and constants, or list the module under `assume-installed` in the configuration.",
    example: {
      files: {
        "main.py": lines(
          "import base64, sys",
          "",
          'sys.path.append(base64.b64decode("bGli").decode())',
          "import tools",
        ),
        "lib/tools.py": "",
      },
      launch: ["main.py"],
      cure: { files: { "main.py": lines("import sys", "", 'sys.path.append("lib")', "import tools") } },
    },
  },
  "dependency-not-installed": {
    what: "`check` notes, once for the whole run, the dependencies that the project declares and this environment lacks.",
    why: "Hooks and CI jobs often run without the project's environment, and that is no fault of the code. The check goes on past each such import, but cannot tell whether the names taken from it exist.",
    cure: "Install the dependencies, or name the project's environment with `--python`.",
    example: {
      files: { "main.py": lines("import yaml"), "requirements.txt": lines("PyYAML") },
      launch: ["main.py"],
      fails: "ModuleNotFoundError: No module named 'yaml'",
      onlyInCheck: true,
      cure: { files: { "site-packages/yaml/__init__.py": "" } },
    },
  },
  "unused-ignore": {
    what: "`check` notes a `# pyimport: ignore` comment that silences nothing.",
    why: "The finding has been mended, or the rule's name is misspelt. Left in place, the comment could hide a real failure later.",
    cure: "Remove the comment, or correct the rule's name.",
    example: {
      files: { "main.py": lines("import json  # pyimport: ignore[module-not-found]") },
      launch: ["main.py"],
      onlyInCheck: true,
      cure: { files: { "main.py": lines("import json") } },
    },
  },
} satisfies Record<string, RulePage>;
