import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { folderForFile } from "../support/distribution.js";
import type { Files } from "../support/files.js";
import { tempProject } from "../support/project.js";
import { run, runCli } from "../support/run.js";
import { installVenv, type Venv } from "../support/venv.js";

const folder = folderForFile();
let venv: Venv;
beforeAll(() => void (venv = installVenv(join(folder, "venv"), ["pytest"])));

const SHOP = { "pyproject.toml": "", "shop/__init__.py": "", "shop/cart.py": "import money\n", "shop/money.py": "" };
const COLLECTED = { ...SHOP, "tests/test_cart.py": "import shop.cart\n" };

test.each<[string, Files, string]>([
  ["python -m pytest", COLLECTED, "implicit-relative-import"],
  ["python -m pytest --color=yes -q", COLLECTED, "implicit-relative-import"],
  ["python -m pytest --tb=native", COLLECTED, "implicit-relative-import"],
  ["pytest", COLLECTED, "not-on-path"],
  ["python -m pytest", { ...SHOP, "tests/conftest.py": "import shop.cart\n" }, "implicit-relative-import"],
  ["python -m pytest", { ...SHOP, "tests/test_cart.py": "def test_it():\n    import absent\n" }, "module-not-found"],
  [
    "python -m pytest --tb=long",
    { ...SHOP, "tests/test_cart.py": "import shop\nshop.money.x\n" },
    "submodule-not-imported",
  ],
  ["python -m pytest", { ...COLLECTED, "shop/cart.py": "def f(:\n" }, "syntax-error"],
  ["python -m pytest", { ...SHOP, "one/test_it.py": "", "two/test_it.py": "" }, "test-name-clash"],
])("the output of `%s` is explained (%#)", (command, files, rule) => {
  const options = {
    cwd: tempProject(files),
    env: { VIRTUAL_ENV: venv.root, PATH: `${venv.root}/bin:${process.env.PATH}` },
  };
  const input = run("sh", ["-c", `${command} 2>&1`], options).stdout;
  const report = JSON.parse(runCli(["explain", "--traceback", "-", "--format", "json"], { ...options, input }).stdout);
  expect(report.traceback.status, input).toBe("reproduced");
  expect(report.diagnostics[0]).toMatchObject({ rule, severity: "error" });
});
