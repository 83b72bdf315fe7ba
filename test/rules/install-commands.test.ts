/** What to install with, where the interpreter is no virtual environment. */
import { join } from "node:path";
import { expect, it } from "vitest";
import type { Environment } from "../../src/host/environments.js";
import { diagnose } from "../../src/rules/diagnose.js";
import { replay } from "../../src/simulator/replay.js";
import { World } from "../../src/simulator/world.js";
import { launchOf, worldAt } from "../conformance/world.js";
import type { Files } from "../support/files.js";
import { tempProject, tempVenv } from "../support/project.js";
import { BARE_ENVIRONMENT } from "../support/run.js";

function diagnoseOnSystemPython(files: Files, others: (cwd: string) => Environment[] = () => []) {
  const cwd = tempProject({ "main.py": "import yaml\n", ...files });
  const place = { cwd, env: BARE_ENVIRONMENT };
  const { fs, interpreter: real } = worldAt({ ...place, python: tempVenv().python });
  // The real folders may be managed too, so only the test's own can hold the marker.
  const list = (folder: string) => {
    const entries = fs.list(folder);
    const isReal = entries && real.stdlibPath.includes(folder);
    return isReal ? new Map([...entries].filter(([name]) => name !== "EXTERNALLY-MANAGED")) : entries;
  };
  const system = { prefix: real.basePrefix, label: "PATH", stdlibPath: [...real.stdlibPath, join(cwd, "../stdlib")] };
  const world = new World({
    fs: Object.assign(Object.create(fs), { list }),
    interpreter: Object.create(real, Object.getOwnPropertyDescriptors(system)),
    projectRoot: cwd,
  });
  return diagnose(world, replay(world, launchOf(["main.py"], place)), {
    cwd,
    otherEnvironments: () => others(cwd),
  })[0]!;
}

it("names the interpreter's own pip", () => {
  expect(diagnoseOnSystemPython({}).help).toBe("install it: python -m pip install PyYAML");
});

it("makes a virtual environment where the operating system forbids pip", () => {
  expect(diagnoseOnSystemPython({ "../stdlib/EXTERNALLY-MANAGED": "" }).help).toBe(
    "install it: python -m venv .venv && .venv/bin/python -m pip install PyYAML && . .venv/bin/activate",
  );
});

it("says how to start inside the environment of the project's tool", () => {
  const { help, notes } = diagnoseOnSystemPython({ "poetry.lock": "" });
  expect(help).toBe("install it: poetry add PyYAML");
  expect(notes.at(-1)).toMatch(/: poetry run python main\.py$/);
});

it("does not say to install what the tool's environment already has", () => {
  const { help } = diagnoseOnSystemPython({ "poetry.lock": "", "../env/site/yaml.py": "" }, (cwd) => {
    const [prefix, siteFolder] = [`${cwd}-x1-py3`, join(cwd, "../env/site")];
    return [
      { kind: "poetry", prefix, executable: join(prefix, "bin/python"), version: null, siteFolders: [siteFolder] },
    ];
  });
  expect(help).toMatch(/^start it through poetry: poetry run python main\.py/);
  expect(help).not.toMatch(/install|add/);
});
