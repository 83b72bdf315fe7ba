import { describe, expect, it } from "vitest";
import { ONE_SIDED, project } from "./support.js";

const FILES = { ...ONE_SIDED, "main.py": "def run():\n    import shop.orders\n" };
const AWKWARD = { "tools/lib.py": "", 'tools/a"] --> <b>&amp;\\N\u001b[31m.v2.py': "import lib\n" };

describe("the text report", () => {
  it("lists a small graph's imports, and tells how its cycle crashes", () => {
    const text = project(FILES).output("graph").replace(/ +/g, " ");
    expect(text).toContain("4 modules, 3 imports (2 eager, 1 deferred)");
    expect(text).toContain("main → shop.orders line 2, deferred");
    expect(text).toContain(
      [
        " Entered from shop.orders:",
        " shop/orders.py:1 import shop.customers",
        " shop/customers.py:1 from shop.orders import Order",
        " ImportError: cannot import name 'Order' from partially initialized module 'shop.orders'",
      ].join("\n"),
    );
    expect(text).toContain('to reproduce: python -c "import shop.orders"');
    expect(text).toContain("shop/customers.py:1 → shop.orders move it into the functions that use it");
    expect(text).toContain("1 cycle: 1 crashes.");
  });

  it("ranks the modules of a large graph", () => {
    const users = Object.fromEntries([...Array(50).keys()].map((index) => [`user${index}.py`, "import core\n"]));
    const text = project({ ...users, "core.py": "" }).output("graph");
    expect(text).toMatch(/Most imported\n +core +imported by 50 modules/);
    expect(text).toContain("No import cycles.");
  });

  it("says so where there is no Python file", () => {
    expect(project({}).output("graph")).toContain("0 modules, 0 imports");
  });
});

describe("dot", () => {
  it("marks the kind of each import and the way of a crash", () => {
    const dot = project(FILES).output("graph", "--format", "dot");
    expect(dot).toContain('"main" -> "shop.orders" [style=dashed];');
    expect(dot).toContain('"shop.customers" -> "shop.orders" [color="#cf222e", penwidth=2];');
    expect(dot).toContain('"shop.orders" [fillcolor="#ffd8d3", color="#cf222e"];');
  });

  it("draws the package whose __init__ closes a cycle", () => {
    const files = {
      "base.py": "import models.fields\n",
      "models/__init__.py": "import base\n",
      "models/fields.py": "",
    };
    expect(project(files).output("graph", "--format", "dot")).toMatch(/"base" -> "models" \[.*label="__init__"/);
  });
});

describe("mermaid", () => {
  it("marks the kind of each import and the way of a crash", () => {
    expect(project(FILES).output("graph", "--format", "mermaid").split("\n")).toEqual([
      "flowchart LR",
      '  m0["main"]',
      '  m1["shop"]',
      '  m2["shop.customers"]:::crashing',
      '  m3["shop.orders"]:::crashing',
      "  m0 -.->|deferred| m3",
      "  m2 --> m3",
      "  m3 --> m2",
      "  classDef crashing fill:#ffd8d3,stroke:#cf222e,color:#000",
      "  linkStyle 1,2 stroke:#cf222e,stroke-width:2px",
      "",
    ]);
  });
});

describe("a file's name stays text", () => {
  it.each([
    ["text", String.raw`tools/a"] --> <b>&amp;\N\x1b[31m.v2.py`],
    ["json", String.raw`"tools/a\"] --> <b>&amp;\\N\u001b[31m.v2.py"`],
    ["dot", String.raw`[label="tools/a\"] --> <b>&amp;amp;\\N\\x1b[31m.v2.py"]`],
    ["mermaid", '["tools/a#34;#93; #45;#45;#62; #60;b#62;#38;amp#59;#92;N#92;x1b#91;31m.v2.py"]'],
  ])("in %s", (format, expected) => {
    const output = project(AWKWARD).output("graph", "--format", format);
    expect(output).toContain(expected);
    expect(output).not.toContain("\u001b");
  });
});
