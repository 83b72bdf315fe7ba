/** The module is there, and a name is not what the code expects. */
import { lines, type RulePage } from "./page.js";

export const NAME_PAGES = {
  "name-not-found": {
    what: "The module loads, and `from module import name` or `module.name` fails.",
    why: "A module has only the names that its code has bound by the time it ends. A package does not gain the names that its submodules define, unless its `__init__.py` imports them.",
    cure: "Import the name from the module that defines it, or correct its spelling. Where one library wants a name from another, install versions that fit together.",
    hints: [
      "the name has a typo, or lives in another module",
      "it moved within the standard library, left it, or joined it in a later version",
      'it is bound only in a function, under `if __name__ == "__main__":` or under `TYPE_CHECKING`',
      "it is deleted again, or only annotated",
      "another distribution with the same import name is installed",
    ],
    example: {
      files: {
        "main.py": lines("from shop import Order"),
        "shop/__init__.py": "",
        "shop/orders.py": lines("class Order: ..."),
      },
      launch: ["main.py"],
      fails: "ImportError: cannot import name 'Order' from 'shop'",
      cure: { files: { "main.py": lines("from shop.orders import Order") } },
    },
  },
  "bad-all": {
    what: "`from module import *` fails, though every other import of the module works.",
    why: "A star import fetches each name in `__all__`, and nothing else checks that list. Python joins two strings that have no comma between them, so a missing comma makes one name of two.",
    cure: "Make `__all__` a list of strings that name only what the module has.",
    example: {
      files: {
        "main.py": lines("from shapes import *"),
        "shapes.py": lines('__all__ = ["Circle" "Square"]', "", "class Circle: ...", "class Square: ..."),
      },
      launch: ["main.py"],
      fails: "AttributeError: module 'shapes' has no attribute 'CircleSquare'",
      cure: {
        files: { "shapes.py": lines('__all__ = ["Circle", "Square"]', "", "class Circle: ...", "class Square: ...") },
      },
    },
  },
  "circular-import": {
    what: "Modules import each other, and one needs a name from another that has not got that far yet. Whether it fails can depend on which of them is imported first.",
    why: "Python puts a module into `sys.modules` before it runs the module's code. An import that comes back round to it gets the half-loaded module, with only the names above the line where it is waiting. A cycle in which no name is needed that early is harmless, and pyimport does not report it.",
    cure: "Import from the module that defines the name and not through its package, move one import into the function that uses it, or put an import that only annotations need under `if TYPE_CHECKING:`. If both modules need the name while they load, move it into a third.",
    example: {
      files: {
        "main.py": lines("import orders"),
        "orders.py": lines("from customers import Customer", "", "class Order:", "    buyer = Customer"),
        "customers.py": lines(
          "from orders import Order",
          "",
          "class Customer:",
          "    def buy(self):",
          "        return Order()",
        ),
      },
      launch: ["main.py"],
      fails: "ImportError: cannot import name 'Order'",
      cure: {
        files: {
          "customers.py": lines(
            "class Customer:",
            "    def buy(self):",
            "        from orders import Order",
            "        return Order()",
          ),
        },
      },
    },
  },
  "submodule-not-imported": {
    what: "After `import pkg`, using `pkg.sub` raises AttributeError, though the file `pkg/sub.py` exists.",
    why: "Importing a package runs its `__init__.py` and nothing else. A submodule becomes an attribute of the package when something imports it. `os.path` works without that only because `os` imports it itself. `pyimport inspect pkg` lists the submodules that need their own import.",
    cure: "Import the submodule by its full name.",
    example: {
      files: { "main.py": lines("import xml", "", 'xml.etree.ElementTree.fromstring("<a/>")') },
      launch: ["main.py"],
      fails: "AttributeError: module 'xml' has no attribute 'etree'",
      cure: {
        files: { "main.py": lines("import xml.etree.ElementTree", "", 'xml.etree.ElementTree.fromstring("<a/>")') },
      },
    },
  },
  "submodule-loaded-elsewhere": {
    what: "`pkg.sub` works after a bare `import pkg`, by luck. It breaks when an unrelated module drops an import, or when the imports run in another order.",
    why: "There is one `pkg` in the process, so once any module has imported `pkg.sub`, every module sees it.",
    cure: "Import the submodule in each file that uses it.",
    example: {
      files: {
        "main.py": lines("import net", "import reports", "", "net.http.get()"),
        "reports.py": lines("import net.http"),
        "net/__init__.py": "",
        "net/http.py": lines("def get(): ..."),
      },
      launch: ["main.py"],
      cure: { files: { "main.py": lines("import net.http", "import reports", "", "net.http.get()") } },
    },
  },
  "submodule-rebinds-name": {
    what: "A name in a package's `__init__.py` changes its value, though no line assigns to it.",
    why: "When Python has loaded `pkg.utils`, it sets `utils` on `pkg`. The package's attributes are the global variables of its `__init__.py`, so this overwrites whatever that file called `utils`.",
    cure: "Bind the first value under another name, or rename the submodule.",
    example: {
      files: {
        "main.py": lines("import shop"),
        "shop/__init__.py": lines("import json", "from shop.json import Encoder", "", 'EMPTY = json.dumps("")'),
        "shop/json.py": lines("class Encoder: ..."),
      },
      launch: ["main.py"],
      fails: "AttributeError: module 'shop.json' has no attribute 'dumps'",
      cure: {
        renames: { "shop/json.py": "shop/encoding.py" },
        files: {
          "shop/__init__.py": lines("import json", "from shop.encoding import Encoder", "", 'EMPTY = json.dumps("")'),
        },
      },
    },
  },
  "unbound-import-name": {
    what: "The import works, and a later line raises NameError or UnboundLocalError for the name that you thought it gave you.",
    why: "`import a.b` binds only `a`. `from a import b` binds only `b`, and `import a as x` only `x`. `import *` skips names that start with an underscore or are left out of `__all__`. An import inside a function binds a local name, for the whole of that function.",
    cure: "Use the name that the import binds, or import the name that you use, above its first use.",
    example: {
      files: { "main.py": lines("import os.path", "", 'path.join("a", "b")') },
      launch: ["main.py"],
      fails: "NameError: name 'path' is not defined",
      cure: { files: { "main.py": lines("from os import path", "", 'path.join("a", "b")') } },
    },
  },
  "module-called": {
    what: "A call fails with \"'module' object is not callable\".",
    why: "`import pprint` binds the module. The function or class of the same name is inside it.",
    cure: "Call `module.name(…)`, or write `from module import name`.",
    example: {
      files: { "main.py": lines("import pprint", "", "pprint([1, 2])") },
      launch: ["main.py"],
      fails: "TypeError: 'module' object is not callable",
      cure: { files: { "main.py": lines("from pprint import pprint", "", "pprint([1, 2])") } },
    },
  },
} satisfies Record<string, RulePage>;
