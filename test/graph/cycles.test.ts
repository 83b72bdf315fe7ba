import { describe, expect, it } from "vitest";
import type { Files } from "../support/files.js";
import { ONE_SIDED, project } from "./support.js";

/** The cycles of a project. CPython confirms each crash, and that no module of a harmless cycle fails. */
function cyclesOf(files: Files) {
  const { graph, python } = project(files);
  const { cycles } = graph();
  for (const { failures, verdict, modules } of cycles) {
    for (const { launch, exception } of failures) {
      expect(python(...launch).stderr).toContain(`${exception.type}: ${exception.message}`);
    }
    if (verdict === "harmless") for (const name of modules) expect(python("-c", `import ${name}`).stderr).toBe("");
  }
  return cycles;
}

describe("a cycle", () => {
  it("that crashes from one side names that side and the line", () => {
    expect(cyclesOf(ONE_SIDED)).toMatchObject([
      {
        modules: ["shop.customers", "shop.orders"],
        crashes: true,
        failures: [
          {
            file: "shop/customers.py",
            line: 1,
            entries: ["shop.orders"],
            launch: ["-c", "import shop.orders"],
            steps: [{ module: "shop.orders" }, { module: "shop.customers" }],
          },
        ],
        cuts: [{ from: "shop.customers", to: "shop.orders", how: "defer" }],
      },
    ]);
  });

  it("that needs no name early is harmless", () => {
    const cycles = cyclesOf({ ...ONE_SIDED, "shop/customers.py": "import shop.orders\n" });
    expect(cycles).toMatchObject([{ modules: ["shop.customers", "shop.orders"], crashes: false, verdict: "harmless" }]);
  });

  it.each([
    ["a function", "def newest():\n    from shop.orders import Order\n"],
    ["TYPE_CHECKING", "import typing\nif typing.TYPE_CHECKING:\n    from shop.orders import Order\n"],
  ])("is none where %s breaks it", (_, customers) => {
    expect(cyclesOf({ ...ONE_SIDED, "shop/customers.py": customers })).toEqual([]);
  });

  it("is one after all where the function is called while the module loads", () => {
    const customers = "def setup():\n    from shop.orders import Order\nsetup()\n";
    expect(cyclesOf({ ...ONE_SIDED, "shop/customers.py": customers })).toMatchObject([
      { modules: ["shop.customers", "shop.orders"], crashes: true, failures: [{ file: "shop/customers.py", line: 2 }] },
    ]);
  });

  it("may run through a package's __init__ that no import names", () => {
    const cycles = cyclesOf({
      "base.py": "from models.fields import Field\nclass Base: pass\n",
      "models/__init__.py": "from base import Base\n",
      "models/fields.py": "class Field: pass\n",
    });
    expect(cycles).toMatchObject([{ modules: ["base", "models"], failures: [{ entries: ["base"] }] }]);
  });

  it("is not made by a package and its submodules importing each other's submodules", () => {
    expect(
      cyclesOf({ "app/__init__.py": "from . import a\n", "app/a.py": "from . import b\n", "app/b.py": "" }),
    ).toEqual([]);
  });

  it("crashes where a dotted name is used before its package has finished loading", () => {
    const cycles = cyclesOf({
      "app/__init__.py": "",
      "app/db/__init__.py": "import app.db.query\n",
      "app/db/query.py": "import app.db.base\nclass Query(app.db.base.Base): pass\n",
      "app/db/base.py": "class Base: pass\n",
    });
    expect(cycles).toMatchObject([
      { modules: ["app.db", "app.db.query"], failures: [{ file: "app/db/query.py", line: 2 }] },
    ]);
  });

  it("crashes where a star import copies too little", () => {
    const cycles = cyclesOf({
      ...ONE_SIDED,
      "shop/customers.py": "from shop.orders import *\nclass Big(Order): pass\n",
    });
    expect(cycles).toMatchObject([{ crashes: true, failures: [{ line: 2, exception: { type: "NameError" } }] }]);
  });

  it("is fragile where a handler hides its error", () => {
    const customers = "try:\n    from shop.orders import Order\nexcept ImportError:\n    Order = None\n";
    expect(cyclesOf({ ...ONE_SIDED, "shop/customers.py": customers })).toMatchObject([
      { crashes: false, verdict: "fragile", reservations: [{ kind: "swallowed", entry: "shop.orders" }] },
    ]);
  });

  it("is not called harmless where something else stops Python first", () => {
    expect(cyclesOf({ ...ONE_SIDED, "shop/__init__.py": "import absent\n" })).toMatchObject([
      {
        verdict: "unknown",
        reservations: [{ kind: "stopped", detail: "ModuleNotFoundError: No module named 'absent'" }],
      },
    ]);
  });

  it("is judged past a declared dependency that is not installed", () => {
    const { graph } = project({ ...ONE_SIDED, "requirements.txt": "absent\n", "shop/__init__.py": "import absent\n" });
    expect(graph().cycles).toMatchObject([{ verdict: "crashes" }]);
  });
});

describe("the imports to cut", () => {
  it("leave no cycle behind", () => {
    const files: Record<string, string> = { "app/__init__.py": "" };
    for (let index = 0; index < 12; index++) {
      const targets = [index + 1, index * 5 + 2, index + 9]
        .map((other) => other % 12)
        .filter((other) => other !== index);
      files[`app/m${index}.py`] = targets.map((other) => `import app.m${other}\n`).join("");
    }
    const [tangle] = project(files).graph().cycles;
    expect(tangle!.modules).toHaveLength(12);
    expect(new Set(tangle!.cuts.map(({ how }) => how))).toEqual(new Set(["drop"]));
    for (const { from, line } of tangle!.cuts) {
      const file = `${from.replace(".", "/")}.py`;
      files[file] = files[file]!.split("\n")
        .with(line - 1, "")
        .join("\n");
    }
    expect(project(files).graph().cycles).toEqual([]);
  });

  it("spare a package's own exports and what a module needs while it loads", () => {
    const [cycle] = cyclesOf({
      "app/__init__.py": "from app.child import Child\n",
      "app/child.py": "from app.base import Base\nclass Child(Base): pass\n",
      "app/base.py": "import app\nclass Base:\n    def make(self):\n        return app.Child()\n",
    });
    expect(cycle!.cuts).toMatchObject([{ from: "app.base", to: "app", how: "defer" }]);
  });

  it("go round a package that only passes a name on", () => {
    const [cycle] = cyclesOf({
      "app/__init__.py": "from app.base import Base\nfrom app.child import Child\n",
      "app/child.py": "from app import Base\nclass Child(Base): pass\n",
      "app/base.py": "class Base: pass\n",
    });
    expect(cycle!.cuts).toMatchObject([{ from: "app.child", to: "app", how: "bypass" }]);
  });
});
