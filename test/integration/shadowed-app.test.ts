/** A small Flask application with the real libraries, and the files that beginners drop beside it. */
import { basename, resolve } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { faultsOf } from "../conformance/compare.js";
import { readCrash } from "../conformance/cpython.js";
import { makeTempFolder, removeFolder, type Files } from "../support/files.js";
import { tempProject, tempVenv } from "../support/project.js";
import { run, runCli } from "../support/run.js";
import { installVenv, type Venv } from "../support/venv.js";

const APP = `import requests
from flask import Flask, jsonify

app = Flask(__name__)


@app.route("/status")
def status():
    return jsonify(ok=requests.codes.ok)
`;

let venv: Venv;
beforeAll(() => void (venv = installVenv(makeTempFolder(), ["flask", "requests"])));
afterAll(() => removeFolder(venv.root));

function tryApp(files: Files, python = venv.python, env = {}) {
  const cwd = tempProject({ "app.py": APP, ...files });
  const { status, stdout } = runCli(["explain", "app.py", "--format", "json", "--python", python], { cwd, env });
  return { cwd, real: run(python, ["app.py"], { cwd }), report: { ...JSON.parse(stdout), exitCode: status } };
}

it("says ok of the application alone", () => {
  const { real, report } = tryApp({});
  expect(real.status).toBe(0);
  expect(report).toMatchObject({ exitCode: 0, outcome: { status: "ok" }, diagnostics: [] });
});

it.each([
  ["random.py", "def roll():\n    return 4\n", "shadows-stdlib"],
  ["email.py", "def compose(subject):\n    return subject\n", "shadows-stdlib"],
  ["calendar.py", "MONTHS = 12\n", "shadows-stdlib"],
  ["click.py", "def on_click(): ...\n", "shadows-package"],
])("predicts what %s does to it, and blames that file once", (file, text, rule) => {
  const { cwd, real, report } = tryApp({ [file]: text });
  expect(real.status).toBe(1);
  const noCase = { name: file, headers: {}, files: [] };
  const ownFile = (path: string | null) => (path?.startsWith("<") ? undefined : resolve(cwd, path ?? ""));
  expect(faultsOf(noCase, readCrash(real.stderr), report, ownFile)).toEqual([]);
  expect(report.diagnostics).toMatchObject([{ rule, file, help: expect.stringContaining(`rename ${file} to `) }]);
});

it("finds the libraries in the environment that the application is not run with", () => {
  const { real, report } = tryApp({}, tempVenv().python, { VIRTUAL_ENV: venv.root });
  expect(real.stderr).toContain("No module named 'requests'");
  expect(report.diagnostics).toMatchObject([
    {
      rule: "module-not-found",
      message: expect.stringContaining("`requests` is installed, but for another interpreter"),
      help: expect.stringMatching(new RegExp(`^use that interpreter: \\S*${basename(venv.root)}/bin/python`)),
    },
  ]);
});
