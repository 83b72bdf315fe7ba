import { expect, it } from "vitest";
import { renderFootnotes } from "../../src/report/footnotes.js";
import { fitted, PLAIN } from "../../src/report/terminal.js";
import type { Diagnostic, Fix } from "../../src/rules/diagnostic.js";

function footnotes(parts: Partial<Diagnostic>, columns?: number): string[] {
  const place = { file: "/p/main.py", line: 1, column: 1 };
  const bare = { rule: "not-on-path", severity: "error", message: "", notes: [], fixes: [], causeKey: "" } as const;
  return renderFootnotes({ ...bare, ...place, ...parts }, { cwd: "/p", style: fitted(PLAIN, columns) }).flat();
}

const LAUNCH: Fix = { description: "start it", applicability: "command", verified: true, command: "python -m a.b" };

it("gives each way out a line, but does not split code", () => {
  expect(footnotes({ help: "write `a; or b`; or rename it" })).toEqual(["help: write `a; or b`", "help: or rename it"]);
});

it("folds a fix into the help that describes it, and lists any other apart", () => {
  const move: Fix = { description: "move `import b` below `X`", applicability: "safe", verified: true };
  expect(footnotes({ help: "run: python -m a.b; or move `import b` into `f()`", fixes: [LAUNCH, move] })).toEqual([
    "help: run: python -m a.b",
    "      this fix is verified",
    "help: or move `import b` into `f()`",
    "fix: move `import b` below `X`",
    "     this fix is verified",
  ]);
});

it("does not call a command verified that was not", () => {
  expect(footnotes({ help: "run: python -m a.b", fixes: [{ ...LAUNCH, verified: false }] })).toEqual([
    "help: run: python -m a.b",
  ]);
});

it("wraps prose to the terminal, and keeps a command whole", () => {
  const command = "cd src && PYTHONPATH=lib ../.venv/bin/python -m shop.api.server --port 8000";
  expect(footnotes({ help: `run it as a module, from the folder that holds the package: ${command}` }, 60)).toEqual([
    "help: run it as a module, from the folder that holds",
    "      the package:",
    `        ${command}`,
  ]);
});
