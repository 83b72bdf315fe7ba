/** pre-commit installs a Node hook with `npm pack` up to 4.6.0, and from a git URL since. */
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { commitEverything, copyCheckout, folderForFile, git, gitWords } from "../support/distribution.js";
import { install, INSTALLER_ENVIRONMENT } from "../support/distribution.js";
import { writeFiles } from "../support/files.js";
import { tempProject, tempVenv } from "../support/project.js";
import { run } from "../support/run.js";
import { installTools } from "../support/tools.js";
import { createVenv } from "../support/venv.js";

const folder = folderForFile();
const repository = join(folder, "pyimport");
let revision: string;

beforeAll(() => {
  installTools(join(folder, "tools"), ["uv"]);
  revision = commitEverything(copyCheckout(repository));
});

test.each([
  ["pre-commit", "4.5.1", "id: pyimport"],
  ["pre-commit", "4.6.2", "id: pyimport"],
  ["pre-commit", "4.7.0", "id: pyimport, language: python"],
  ["prek", "0.6.1", "id: pyimport"],
])("%s %s, with { %s }, stops a commit that breaks a file that is not staged", (runner, version, hook) => {
  const { root } = tempVenv();
  install(join(folder, "tools/bin/uv"), ["pip", "install", "--python", root, `${runner}==${version}`]);
  const cwd = tempProject({
    // Without `system`, a Node under the home folder is passed over for a download.
    ".pre-commit-config.yaml": `default_language_version: { node: system }
repos: [{ repo: "${repository}", rev: "${revision}", hooks: [{ ${hook} }] }]\n`,
    ".gitignore": ".venv\n",
    "main.py": "import only_in_the_venv\nimport util\n",
    "util.py": "",
  });
  writeFiles(createVenv(join(cwd, ".venv")).sitePackages, { "only_in_the_venv.py": "" });
  commitEverything(cwd);
  const store = tempProject();
  const env = { ...INSTALLER_ENVIRONMENT, PRE_COMMIT_HOME: store, PREK_HOME: store, XDG_CACHE_HOME: store };
  install(join(root, "bin", runner), ["install", "--install-hooks"], { cwd, env });
  const commit = () => run("git", gitWords("commit", "--all", "--message", "Change"), { cwd, env });

  writeFiles(cwd, { "util.py": "import json\n" });
  const harmless = commit();
  expect(harmless.status, harmless.stderr).toBe(0);
  expect(harmless.stderr).toMatch(/pyimport\.+Passed/);

  git(cwd, "rm", "--quiet", "util.py");
  const breaking = commit();
  expect(breaking.status).toBe(1);
  expect(breaking.stderr).toContain("No module named 'util'");
  expect(breaking.stderr).toContain("main.py:2");
});
