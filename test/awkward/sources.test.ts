import { expect, test } from "vitest";
import { AWKWARD_SOURCES } from "./inputs.js";
import { expectCheckToGoOn, outcomeOf, projectWith } from "./support.js";

test.each(Object.entries(AWKWARD_SOURCES))("%s", (_, { source, statuses }) => {
  const cwd = projectWith({ "awkward.py": source() });
  expect(statuses).toContain(outcomeOf(cwd).status);
  expectCheckToGoOn(cwd);
});

test("imports 3,000 deep", () => {
  const chain = Array.from({ length: 3000 }, (_, index) => [`m${index}.py`, `import m${index + 1}\n`]);
  const cwd = projectWith({ ...Object.fromEntries(chain), "awkward.py": "import m0\n", "m3000.py": "" });
  expect(outcomeOf(cwd).status).toBe("unknown");
  expectCheckToGoOn(cwd);
});

test("40 modules, each of which tries twice to import the next, which fails", () => {
  const trying = (name: string) => `try:\n    import ${name}\nexcept ImportError:\n    import ${name}\n`;
  const chain = Array.from({ length: 40 }, (_, index) => [`m${index}.py`, trying(`m${index + 1}`)]);
  const cwd = projectWith({ ...Object.fromEntries(chain), "awkward.py": "import m0\n" });
  expect(outcomeOf(cwd).exception.message).toBe("No module named 'm40'");
  expectCheckToGoOn(cwd);
});
