import { expect, test } from "vitest";
import { MemoryFileSystem } from "../../src/host/memory-file-system.js";
import { findProjectRoot, isInCheckout } from "../../src/host/project-root.js";

const env = { HOME: "/home/u" };
const fs = new MemoryFileSystem({
  "/home/u/.git/": "",
  "/home/u/repo/.git/": "",
  "/home/u/repo/member/pyproject.toml": "",
  "/home/u/repo/member/pkg/__init__.py": "",
  "/home/u/repo/member/pkg/setup.py": "",
  "/home/u/repo/out": { linkTo: "/usr" },
  "/home/u/loose/pkg/__init__.py": "",
  "/home/u/loose/main.py": "",
  "/usr/into": { linkTo: "/home/u/repo/member" },
  "/home/u/repo/bin/serve": "",
  "/usr/bin/gunicorn": "",
  "/usr/bin/python3": "",
});

test.each([
  ["/home/u/repo/member/pkg", [], "/home/u/repo/member"],
  ["/home/u/repo", ["member/pkg/setup.py"], "/home/u/repo"],
  ["/home/u/loose/pkg", [], "/home/u/loose"],
  ["/home/u/repo", ["../loose/main.py"], "/home/u/loose"],
  ["/home/u", ["repo/member/pkg"], "/home/u/repo/member"],
  ["/home/u/repo", ["/missing.py"], "/home/u/repo"],
  ["/home/u/repo", ["/usr/bin/gunicorn"], "/home/u/repo"],
  ["/home/u/loose", ["../repo/bin/serve"], "/home/u/repo"],
])("from %s, about %j, the project is %s", (cwd, subjects, root) => {
  expect(findProjectRoot(fs, env, cwd, subjects)).toBe(root);
});

test.each([
  ["/home/u/repo/member/python", true],
  ["/home/u/repo/python", true],
  ["/usr/into/python", true],
  ["/home/u/repo/out/bin/python3", true],
  ["/home/u/.pyenv/python", false],
  ["/usr/bin/python3", false],
])("%s may have come with the checkout: %s", (path, expected) => {
  expect(isInCheckout({ fs, env, projectRoot: "/home/u/repo/member" }, path)).toBe(expected);
});

test.each(["/", "/home/u"])("%s is no checkout", (projectRoot) => {
  expect(isInCheckout({ fs, env, projectRoot }, "/home/u/.pyenv/python")).toBe(false);
});
