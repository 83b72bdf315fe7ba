/** A project as Django's own template makes it, with one mistake at a time. */
import { appendFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { faultsOf } from "../conformance/compare.js";
import { readCrash } from "../conformance/cpython.js";
import { makeTempFolder, removeFolder } from "../support/files.js";
import { tempProject } from "../support/project.js";
import { run, runCli, runOrThrow } from "../support/run.js";
import { installVenv, type Venv } from "../support/venv.js";

let venv: Venv;
beforeAll(() => void (venv = installVenv(makeTempFolder(), ["django<6"])));
afterAll(() => removeFolder(venv.root));

function tryCheckCommand(file: string, line: string) {
  const cwd = tempProject();
  runOrThrow(venv.python, ["-m", "django", "startproject", "config", "."], { cwd });
  runOrThrow(venv.python, ["-m", "django", "startapp", "shop"], { cwd });
  appendFileSync(join(cwd, "config/settings.py"), 'INSTALLED_APPS += ["shop.apps.ShopConfig"]\n');
  appendFileSync(join(cwd, file), `${line}\n`);
  const words = ["explain", "--format", "json", "--python", venv.python, "manage.py", "--", "check"];
  const { status, stdout } = runCli(words, { cwd });
  return {
    cwd,
    real: run(venv.python, ["manage.py", "check"], { cwd }),
    report: { ...JSON.parse(stdout), exitCode: status },
  };
}

it("says ok of a sound project", () => {
  const { real, report } = tryCheckCommand("shop/admin.py", "from . import models");
  expect(real.status).toBe(0);
  expect(report).toMatchObject({ exitCode: 0, outcome: { status: "ok" }, diagnostics: [] });
});

it.each([
  ["config/settings.py", 'INSTALLED_APPS += ["rest_framework"]'],
  ["shop/models.py", "import absent"],
  ["shop/admin.py", "from .models import Order"],
  ["config/urls.py", 'from django.urls import include; include("shop.urls")'],
])("predicts what a mistake in %s does", (file, line) => {
  const { cwd, real, report } = tryCheckCommand(file, line);
  expect(real.status).toBe(1);
  const ownFile = (path: string | null) =>
    resolve(cwd, path ?? "/").startsWith(`${cwd}/`) && !path?.startsWith("<") ? resolve(cwd, path!) : undefined;
  expect(faultsOf({ name: file, headers: {}, files: [] }, readCrash(real.stderr), report, ownFile)).toEqual([]);
});
