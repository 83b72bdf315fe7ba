import { expect, test } from "vitest";
import { defaultPython } from "../support/interpreters.js";
import { tempProject } from "../support/project.js";
import { runCli } from "../support/run.js";

test.each([
  ["a common character", "GREEK SMALL LETTER ALPHA", "ok"],
  ["in small letters", "greek small letter alpha", "ok"],
  ["a rare character", "EGYPTIAN HIEROGLYPH A001", "ok"],
  ["an alias", "LINE FEED", "ok"],
  ["a misspelt name", "GREEK SMALL LETTER ALFA", "error"],
])("\\N in a function: %s", (_, name, status) => {
  const cwd = tempProject({ "main.py": `def sign():\n    return "\\N{DEGREE SIGN}\\N{${name}}"\n` });
  const words = ["explain", "main.py", "--format", "json", "--python", defaultPython().executable];
  expect(JSON.parse(runCli(words, { cwd }).stdout).outcome.status).toBe(status);
});
