import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { commitEverything, copyCheckout, expectToWork, folderForFile, install } from "../support/distribution.js";
import { tempProject } from "../support/project.js";

const repository = folderForFile();
const gitUrl = `git+${pathToFileURL(repository)}`;
/** From version 12, npm takes a git URL only when told to. */
const ALLOW_GIT = "--allow-git=root";

beforeAll(() => void commitEverything(copyCheckout(repository)));

test("the tarball from npm pack, even where `uv build` has written to dist/", () => {
  const checkout = copyCheckout(tempProject({ "dist/.gitignore": "*", "dist/old.whl": "" }));
  const tarball = install("npm", ["pack"], { cwd: checkout });
  // pre-commit 4.5 takes all of this for the file's name.
  expect(tarball).toMatch(/^pyimport-[\d.]+\.tgz\n$/);
  const prefix = tempProject();
  install("npm", ["install", "--global", "--offline", "--prefix", prefix, join(checkout, tarball.trim())]);
  expectToWork(join(prefix, "bin/pyimport"));
});

test("a git URL, as a dependency", () => {
  const cwd = tempProject({ "package.json": "{}" });
  install("npm", ["install", "--save-dev", ALLOW_GIT, gitUrl], { cwd });
  expectToWork(join(cwd, "node_modules/.bin/pyimport"));
});

test("a git URL, globally", () => {
  const prefix = tempProject();
  install("npm", ["install", "--global", ALLOW_GIT, gitUrl], { cwd: prefix, env: { npm_config_prefix: prefix } });
  expectToWork(join(prefix, "bin/pyimport"));
});
