/** A script's bytes are read by other rules than a module's. Each Python is asked for its own words. */
import { describe, expect, test } from "vitest";
import { replay } from "../../src/simulator/replay.js";
import { launchOf, worldAt } from "../conformance/world.js";
import { findPython, PYTHON3_VERSIONS } from "../support/interpreters.js";
import { tempProject } from "../support/project.js";
import { BARE_ENVIRONMENT, run } from "../support/run.js";

const SCRIPTS = {
  "UTF-16, as PowerShell writes it": Buffer.from("\ufeffimport os\r\n", "utf16le"),
  "Latin-1 in a string": Buffer.from('import os\n\nname = "caf\xe9"\n', "latin1"),
  "Latin-1 in a comment": Buffer.from("import os\n\n# caf\xe9\n", "latin1"),
  "a null byte": Buffer.from("import os\n\0\n"),
};

describe.each(["2.7", ...PYTHON3_VERSIONS])("Python %s", (version) => {
  const python = findPython(version);

  test.skipIf(!python).each(Object.entries(SCRIPTS))("%s", (_, bytes) => {
    const place = { cwd: tempProject({ "main.py": bytes }), env: BARE_ENVIRONMENT };
    const { outcome } = replay(worldAt({ ...place, python: python!.executable }), launchOf(["main.py"], place));
    const { status, stderr } = run(python!.executable, ["main.py"], place);
    if (status === 0) expect(outcome.status).toBe("unknown");
    else {
      const predicted = outcome.status === "error" && `${outcome.failure.type}: ${outcome.failure.message}`;
      expect(predicted).toBe(stderr.trimEnd().split("\n").at(-1));
    }
  });
});
