import { expect, test } from "vitest";
import { compareVersions, defaultPython } from "../support/interpreters.js";
import { mend, workspace } from "./support.js";

test("a name is imported from the module that defines it", () => {
  const { tree, output } = mend("unsafe", {
    "shop/__init__.py": "from .orders import Order\nfrom .base import Model\n",
    "shop/base.py": "class Model: pass\n",
    "shop/orders.py": "from shop import Model\n\nclass Order(Model): pass\n",
    "main.py": "import shop\nprint(shop.Order.__name__)\n",
  });
  expect(tree["shop/orders.py"]).toBe("from shop.base import Model\n\nclass Order(Model): pass\n");
  expect(output).toBe("Order\n");
});

test("an import moves into the functions that use it, with its comment", () => {
  const { tree, output } = mend("unsafe", {
    "a.py": "from b import g\n\ndef f():\n    return 1\n\nRESULT = g\n",
    "b.py": 'from a import f  # why\n\ndef g():\n    """Doc."""\n    return f()\n\ndef h(f):\n    return f\n',
    "main.py": "import a\nprint(a.RESULT())\n",
  });
  expect(tree["b.py"]).toBe(
    'def g():\n    """Doc."""\n    from a import f  # why\n    return f()\n\ndef h(f):\n    return f\n',
  );
  expect(output).toBe("1\n");
});

test("an import that only annotations use goes under TYPE_CHECKING", () => {
  const { tree, output } = mend("unsafe", {
    "user.py": "from post import Post\n\nclass User:\n    posts = [Post()]\n",
    "post.py": "from user import User\n\nclass Post:\n    def by(self, user: User) -> bool:\n        return True\n",
    "main.py": "from user import User\nprint(User.posts[0].by(User()))\n",
  });
  expect(tree["post.py"]).toBe(
    'from typing import TYPE_CHECKING\n\nif TYPE_CHECKING:\n    from user import User\n\nclass Post:\n    def by(self, user: "User") -> bool:\n        return True\n',
  );
  expect(output).toBe("True\n");
});

test("an import moves below the definition that the other module needs", () => {
  const { tree, output } = mend("unsafe", {
    "app/__init__.py": "from app import routes\n\napp = []\n",
    "app/routes.py": "from app import app\n\napp.append('index')\n",
    "main.py": "from app import app\nprint(app)\n",
  });
  expect(tree["app/__init__.py"]).toBe("app = []\n\nfrom app import routes\n");
  expect(output).toBe("['index']\n");
});

test("a cycle of `import` statements is broken", () => {
  const { output } = mend("unsafe", {
    "a.py": "import b\n\nX = 1\n\ndef f():\n    return b.Y\n",
    "b.py": "import a\n\nY = a.X + 1\n",
    "main.py": "import a\nprint(a.f())\n",
  });
  expect(output).toBe("2\n");
});

test("a name that another module takes from this one stays importable", () => {
  const { output } = mend("unsafe", {
    "a.py": "from b import g\n\ndef f():\n    return g\n",
    "b.py": "from a import f\n\ndef g():\n    return f\n",
    "main.py": "import a\nfrom b import f\nprint(f().__name__)\n",
  });
  expect(output).toBe("g\n");
});

test("a cycle that no move can break gets no fix", () => {
  const space = workspace({
    "a.py": "from b import B\n\nclass A(B): pass\n",
    "b.py": "from a import A\n\nclass B(A): pass\n",
    "main.py": "import a\n",
  });
  const before = space.tree();
  const report = space.json(["fix", "main.py", "--write", "--unsafe-fixes"]);
  expect(report).toMatchObject({
    status: 1,
    written: false,
    diff: "",
    diagnostics: [{ rule: "circular-import", fixes: [] }],
  });
  expect(space.tree()).toEqual(before);
});

test("a moved import leaves the blank lines and the comments where they belong", () => {
  const { tree } = mend("unsafe", {
    "a.py": "from b import g\n\ndef f():\n    return 1\n\nRESULT = g\n",
    "b.py": "import os\n\nfrom a import f\n\n\ndef g():\n    # About the result.\n    return f()\n",
    "main.py": "import a\na.RESULT()\n",
  });
  expect(tree["b.py"]).toBe("import os\n\n\ndef g():\n    from a import f\n    # About the result.\n    return f()\n");
});

// From 3.14, Python puts annotations off by itself.
test.skipIf(compareVersions(defaultPython().version, "3.14") >= 0)(
  "an annotation that reaches into a half-loaded module is quoted",
  () => {
    const { tree } = mend("unsafe", {
      "a.py": "import b\n\nclass A: pass\n\nMAKE = b.make\n",
      "b.py": "import a\n\ndef make() -> a.A:\n    return a.A()\n",
      "main.py": "import a\na.MAKE()\n",
    });
    expect(tree["b.py"]).toContain('def make() -> "a.A":');
  },
);

test("a module's import of itself is removed", () => {
  const { tree } = mend("unsafe", {
    "models.py": "from models import Order\n\nclass Order: pass\n",
    "main.py": "import models\n",
  });
  expect(tree["models.py"]).toBe("class Order: pass\n");
});
