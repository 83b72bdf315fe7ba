import fc from "fast-check";
import { expect, it } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { loadConfig } from "../../src/project/config.js";
import { Project } from "../../src/project/project.js";
import { RULE_NAMES } from "../../src/rules/catalogue.js";
import { EMPTY_VENV, worldAt } from "../check/world.js";
import { tempProject } from "../support/project.js";
import { BARE_ENVIRONMENT, run } from "../support/run.js";

const MODULES = ["app", "app.a", "app.b", "app.sub", "app.sub.c", "app.sub.d", "lib", "lib.e"];
const PACKAGES = ["app", "app.sub", "lib"];
const FORMS = [
  (target: string) => `import ${target}`,
  (target: string) => `from ${target} import VALUE as copy`,
  (target: string) => `import ${target}\ncopy = ${target}.VALUE`,
  (target: string) => `def later():\n    from ${target} import VALUE`,
  (target: string) => `def now():\n    from ${target} import VALUE\nnow()`,
];

const EACH_FIRST = `
import os, sys
for name in sys.argv[1:]:
    if os.fork() == 0:
        try:
            __import__(name)
        except Exception:
            print(name, flush=True)
        os._exit(0)
    os.wait()`;

const statement = fc.record({
  form: fc.constantFrom(...FORMS),
  target: fc.constantFrom(...MODULES),
  isEarly: fc.boolean(),
});
const bodies = fc.array(fc.array(statement, { maxLength: 2 }), {
  minLength: MODULES.length,
  maxLength: MODULES.length,
});

it("blames only modules that crash in CPython, clears none of them, and misses no crashing project", async () => {
  const tally = { crashing: 0, working: 0 };
  const property = fc.asyncProperty(bodies, async (all) => {
    const files = MODULES.map((name, index) => {
      const own = all[index]!.filter(({ target }) => target !== name);
      const lines = (early: boolean) =>
        own.filter(({ isEarly }) => isEarly === early).map(({ form, target }) => form(target));
      const file = `${name.replaceAll(".", "/")}${PACKAGES.includes(name) ? "/__init__" : ""}.py`;
      return [file, [...lines(true), "VALUE = 1", ...lines(false)].join("\n")] as const;
    });
    const cwd = tempProject(Object.fromEntries(files));
    const world = worldAt(cwd);
    const project = new Project(world, await loadConfig(world.fs, cwd, RULE_NAMES));
    const { cycles } = buildGraph(project, { cwd, env: BARE_ENVIRONMENT });
    const failing = run(EMPTY_VENV.python, ["-c", EACH_FIRST, ...MODULES], { cwd })
      .stdout.split("\n")
      .filter(Boolean);

    const blamed = cycles.flatMap(({ crashes }) => crashes.flatMap(({ entries }) => entries.map(({ name }) => name)));
    const cleared = cycles.flatMap(({ verdict, modules }) =>
      verdict === "harmless" ? modules.map(({ name }) => name) : [],
    );
    const message = files.map(([file, text]) => `# ${file}\n${text}`).join("\n");
    expect(
      blamed.filter((name) => !failing.includes(name)),
      message,
    ).toEqual([]);
    expect(
      cleared.filter((name) => failing.includes(name)),
      message,
    ).toEqual([]);
    expect(blamed.length > 0, message).toBe(failing.length > 0);
    tally[failing.length > 0 ? "crashing" : "working"]++;
  });
  await fc.assert(property, { seed: 6, numRuns: Number(process.env.RANDOM_PROJECTS ?? 30) });
  expect(Math.min(tally.crashing, tally.working)).toBeGreaterThan(0);
}, 600_000);
