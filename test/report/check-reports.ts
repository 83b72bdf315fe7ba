import type { CheckReport } from "../../src/report/check/index.js";
import type { Diagnostic } from "../../src/rules/diagnostic.js";

export const TRAP: Diagnostic = {
  rule: "shadows-stdlib",
  severity: "warning",
  message: "random.py hides random",
  file: "/repo/app/random.py",
  line: 1,
  column: 1,
  notes: [],
  fixes: [],
  causeKey: "random",
};

export const CYCLE: Diagnostic = {
  ...TRAP,
  rule: "circular-import",
  severity: "error",
  message: "Order is needed too early",
  file: "/repo/app/shop/cart.py",
  line: 2,
  column: 25,
  excerpt: { text: "from shop.orders import Order", length: 5, label: "not bound yet" },
  exception: { type: "ImportError", message: "cannot import name 'Order'" },
  help: "import it later",
  causeKey: "cycle",
  launch: ["-c", "import shop.orders"],
};

export const HOSTILE: Diagnostic = {
  ...TRAP,
  severity: "info",
  file: "/repo/app/a,b: 100%0A #é\n::error::\x1b[2J.py",
  message: "{0} [here](1) %0A\r\n::error::\x1b[2J\x9b",
  notes: ["\x07"],
};

export function reportOf(diagnostics: readonly Diagnostic[]): CheckReport {
  return {
    interpreter: { version: [3, 11, 7], executable: "/repo/.venv/bin/python", label: ".venv", platform: "linux" },
    cwd: "/repo/app",
    repository: "/repo",
    diagnostics,
    files: 12,
    strict: false,
  };
}
