import { describe, expect, it } from "vitest";
import { ONE_SIDED, project } from "./support.js";

const LAYERS = {
  "main.py": "import app.web.views\n",
  "app/__init__.py": "",
  "app/web/__init__.py": "",
  "app/web/views.py": "from app.web import forms\nfrom app.db import query\n",
  "app/web/forms.py": "from app.db import query\n",
  "app/db/__init__.py": "",
  "app/db/query.py": "from app.db import driver\n",
  "app/db/driver.py": "",
};

describe("a view of the graph", () => {
  it("focuses on what a module imports and what imports it, as far as --depth", () => {
    const { names } = project(LAYERS);
    expect(names("--focus", "app.web.forms")).toEqual([
      "app.db.driver",
      "app.db.query",
      "app.web.forms",
      "app.web.views",
      "main",
    ]);
    expect(names("--focus", "app/web/forms.py", "--depth", "1")).toEqual([
      "app.db.query",
      "app.web.forms",
      "app.web.views",
    ]);
    expect(names("--focus", "app.db", "--depth", "0")).toEqual(["app.db", "app.db.driver", "app.db.query"]);
  });

  it("folds packages by depth or by name, and drops the imports inside them", () => {
    const { edges, graph } = project(LAYERS);
    expect(edges("--fold", "2")).toEqual(["app.web:1 app.db", "app.web:2 app.db", "main:1 app.web"]);
    const folded = graph("--fold", "app.db").modules.filter(({ members }) => members);
    expect(folded).toMatchObject([{ name: "app.db", members: ["app.db", "app.db.driver", "app.db.query"] }]);
  });

  it("shows the imports of the given paths only", () => {
    expect(project(LAYERS).edges("app/web/forms.py")).toEqual(["app.web.forms:1 app.db.query"]);
  });

  it("judges a cycle whole, though only a part of it is asked for", () => {
    const { graph } = project({ ...ONE_SIDED, ...LAYERS });
    expect(graph("shop/customers.py").cycles).toMatchObject([
      { modules: ["shop.customers", "shop.orders"], crashes: true },
    ]);
    expect(graph("app").cycles).toEqual([]);
  });

  it("keeps only the modules in cycles under --cycles", () => {
    expect(project({ ...ONE_SIDED, ...LAYERS }).names("--cycles")).toEqual(["shop.customers", "shop.orders"]);
  });

  it.each([
    [["--focus", "app.web.froms"], "did you mean `app.web.forms`?"],
    [["--fold", "db"], "did you mean `app.db`?"],
    [["--depth", "2"], "add --focus MODULE"],
    [["--fold", "0"], "--fold 1"],
    [["nowhere"], "there is no file or folder"],
  ])("refuses %j and says why", (words, hint) => {
    const { status, stdout, stderr } = project(LAYERS).cli("graph", ...words);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain(hint);
  });
});
