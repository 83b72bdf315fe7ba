import { relative, resolve } from "node:path";
import { expect } from "vitest";
import { loadConfig } from "../../src/project/config.js";
import { RULE_NAMES } from "../../src/rules/catalogue.js";
import { checkProject } from "../../src/rules/check/index.js";
import type { Diagnostic } from "../../src/rules/diagnostic.js";
import type { Files } from "../support/files.js";
import { tempProject, tempVenv } from "../support/project.js";
import { BARE_ENVIRONMENT, run } from "../support/run.js";
import type { Venv } from "../support/venv.js";
import { EMPTY_VENV, worldAt } from "./world.js";

interface Setting {
  /** Files in site-packages. */
  readonly installed?: Files;
  readonly venv?: Venv;
  readonly paths?: readonly string[];
  /** Where the user stands. */
  readonly cwd?: string;
}

/** Checks a project, and has CPython confirm each error by running its launch. */
export async function check(files: Files, setting: Setting = {}) {
  const root = tempProject(files);
  const venv = setting.venv ?? (setting.installed ? tempVenv(setting.installed) : EMPTY_VENV);
  const world = worldAt(root, venv);
  const cwd = resolve(root, setting.cwd ?? ".");
  const config = await loadConfig(world.fs, root, RULE_NAMES);
  const selection = setting.paths?.map((path) => resolve(root, path));
  const result = checkProject(world, { cwd, env: BARE_ENVIRONMENT, config, selection });
  for (const diagnostic of result.diagnostics) {
    if (diagnostic.severity === "error") confirm(diagnostic, venv, cwd);
  }
  const found = result.diagnostics.map(
    ({ severity, rule, file, line }) => `${severity} ${rule} ${relative(root, file)}:${line}`,
  );
  return { ...result, found, root };
}

function confirm({ launch, exception, notes }: Diagnostic, venv: Venv, cwd: string): void {
  const { status, stdout, stderr } = run(venv.python, launch!, { cwd });
  const blocker = /stops earlier, for want of `(\w+)`/.exec(notes.join())?.[1];
  expect(status).not.toBe(0);
  expect(stdout + stderr).toContain(blocker ? `No module named '${blocker}'` : exception!.message.split("\n")[0]);
}
