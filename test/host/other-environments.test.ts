import { expect, test } from "vitest";
import { findOtherEnvironments } from "../../src/host/environments.js";
import type { Interpreter } from "../../src/host/interpreter.js";
import { MemoryFileSystem, type MemoryFiles } from "../../src/host/memory-file-system.js";

function installation(prefix: string, version = "3.12"): MemoryFiles {
  return { [`${prefix}/bin/python`]: "", [`${prefix}/lib/python${version}/site-packages/`]: "" };
}

function others(files: MemoryFiles, env = {}, style: "posix" | "win32" = "posix") {
  const fs = new MemoryFileSystem({ ...installation("/current"), ...files }, { style });
  const root = style === "posix" ? "/app" : "C:\\app";
  const current = { siteFolders: [{ path: "/current/lib/python3.12/site-packages" }] } as unknown as Interpreter;
  return findOtherEnvironments({ fs, cwd: root, projectRoot: root, env: { HOME: "/h", ...env } }, current);
}

test.each([
  ["project", "/app/.venv", {}],
  ["activated", "/x", { VIRTUAL_ENV: "/x" }],
  ["path", "/x", { PATH: "/x/bin" }],
  ["poetry", "/h/.cache/pypoetry/virtualenvs/app-1a2b-py3.12", {}],
  ["pipenv", "/h/.local/share/virtualenvs/app-1a2b", {}],
  ["virtualenvwrapper", "/w/app", { WORKON_HOME: "/w" }],
  ["conda", "/h/miniforge3/envs/app", {}],
  ["pyenv", "/h/.pyenv/versions/3.12.1", {}],
  ["system", "/opt/homebrew", {}],
])("finds the %s environment %s", (kind, prefix, env) => {
  const siteFolders = [`${prefix}/lib/python3.12/site-packages`];
  const executable = `${prefix}/bin/python`;
  expect(others(installation(prefix), env)).toEqual([{ kind, prefix, executable, version: "3.12", siteFolders }]);
});

test("follows pip's first line to the Python that it installs for", () => {
  const files = { ...installation("/other", "3.9"), "/bin/pip": "#!/other/bin/python\nimport pip\n" };
  expect(others(files, { PATH: "/bin" })).toMatchObject([{ kind: "pip", prefix: "/other", version: "3.9" }]);
});

test("knows Debian's folders, and the user's", () => {
  const sites = ["/usr/local/lib/python3.11/dist-packages", "/usr/lib/python3/dist-packages"];
  const folders = [...sites, "/usr/lib/python3.11", "/h/.local/lib/python3.9/site-packages"];
  expect(others({ "/usr/bin/python3": "", ...Object.fromEntries(folders.map((at) => [`${at}/`, ""])) })).toMatchObject([
    { kind: "system", executable: "/usr/bin/python3", siteFolders: sites },
    { kind: "user", executable: null, version: "3.9" },
  ]);
});

test("knows a Windows virtual environment of any name", () => {
  const files = ["pyvenv.cfg", "Scripts\\python.exe", "Lib\\site-packages\\"].map((name) => [
    `C:\\app\\e\\${name}`,
    "",
  ]);
  expect(others(Object.fromEntries(files), {}, "win32")).toMatchObject([
    { kind: "project", siteFolders: ["C:\\app\\e\\Lib\\site-packages"] },
  ]);
});

test("leaves out the current environment, and lists no other twice", () => {
  const env = { VIRTUAL_ENV: "/current", CONDA_PREFIX: "/alias", PATH: "/app/venv/bin" };
  const files = { ...installation("/app/venv"), "/alias": { linkTo: "/app/venv" } };
  expect(others(files, env).map(({ prefix }) => prefix)).toEqual(["/app/venv"]);
});
