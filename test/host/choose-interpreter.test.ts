import { describe, expect, test } from "vitest";
import { interpreterChoices, type InterpreterRequest } from "../../src/host/choose-interpreter.js";
import { MemoryFileSystem, type MemoryFiles } from "../../src/host/memory-file-system.js";

const SYSTEM: MemoryFiles = {
  "/usr/bin/python3": { linkTo: "python3.12" },
  "/usr/bin/python3.12": "",
  "/app/.git/": "",
};

function venv(prefix: string, home = "/usr/bin"): MemoryFiles {
  return {
    [`${prefix}/pyvenv.cfg`]: `home = ${home}\nversion = 3.12.1\n`,
    [`${prefix}/bin/python`]: { linkTo: `${home}/python3.12` },
  };
}

/** `label: program (for venv)`, or `label: note` for the choice that ends the search without one. */
function choose(files: MemoryFiles, { env, ...rest }: Partial<InterpreterRequest> = {}): string {
  const fs = new MemoryFileSystem({ ...SYSTEM, ...files });
  const request = { fs, cwd: "/app", projectRoot: "/app", env: { HOME: "/home/u", PATH: "/usr/bin", ...env }, ...rest };
  const choice = [...interpreterChoices(request)].find(({ kind }) => kind !== "absent");
  if (choice?.kind !== "found") return choice ? `${choice.label}: ${choice.note}` : "none";
  const { program, venv } = choice.target;
  return `${choice.label}: ${program}${venv ? ` for ${venv.prefix}` : ""}`;
}

test("each place gives way to the one before it", () => {
  const files = {
    ...Object.assign({}, ...["/named", "/configured", "/own", "/active", "/app/.venv"].map((prefix) => venv(prefix))),
    "/conda/bin/python": "",
  };
  const conda = { CONDA_PREFIX: "/conda" };
  const active = { ...conda, VIRTUAL_ENV: "/active" };
  const env = { ...active, PYIMPORT_INSTALLED_IN: "/own" };
  const configured = { python: "/configured", folder: "/app" };
  expect(choose(files, { env, configured, python: "/named" })).toBe("--python: /named/bin/python");
  expect(choose(files, { env, configured })).toBe("configuration: /configured/bin/python");
  expect(choose(files, { env })).toBe("pyimport's environment: /own/bin/python");
  expect(choose(files, { env: active })).toBe("VIRTUAL_ENV: /active/bin/python");
  expect(choose(files, { env: conda })).toBe("CONDA_PREFIX: /conda/bin/python");
  expect(choose({ ...files, ...venv("/app/venv") })).toBe(".venv: /usr/bin/python3.12 for /app/.venv");
  expect(choose(venv("/app/venv"))).toBe("venv: /usr/bin/python3.12 for /app/venv");
  expect(choose({})).toBe("PATH: /usr/bin/python3");
  expect(choose({}, { env: { PATH: "/nowhere" } })).toBe("none");
});

describe("--python", () => {
  test.each([
    ["python3.12", "/usr/bin/python3.12"],
    [".venv", "/app/.venv/bin/python"],
    [".venv/bin/python", "/app/.venv/bin/python"],
    ["~/env", "/home/u/env/bin/python"],
    ["./missing", "/app/missing does not exist"],
    ["/usr/bin", "/usr/bin is a folder with no Python in it"],
    ["/dead", "/dead/bin/python is a dead link, or no regular file"],
  ])("%s", (python, expected) => {
    const files = { ...venv("/app/.venv"), ...venv("/home/u/env"), ...venv("/dead", "/gone") };
    expect(choose(files, { python })).toBe(`--python: ${expected}`);
  });

  test("never falls back on another interpreter", () => {
    expect(choose(venv("/app/.venv"), { python: "python3.9" })).toBe("none");
  });
});

test("an activated environment that was deleted is passed over, as a shell would", () => {
  expect(choose({}, { env: { VIRTUAL_ENV: "/deleted" } })).toBe("PATH: /usr/bin/python3");
});

test("a workspace's member uses the environment at the top of the repository, and none above it", () => {
  const member = { cwd: "/app/packages/a", projectRoot: "/app/packages/a" };
  expect(choose(venv("/app/.venv"), member)).toBe(".venv: /usr/bin/python3.12 for /app/.venv");
  expect(choose(venv("/.venv"), member)).toBe("PATH: /usr/bin/python3");
});

test("a project's environment whose base is gone ends the search", () => {
  expect(choose(venv("/app/.venv", "/gone"))).toBe(
    ".venv: /app/.venv was made from a Python in /gone, which is not there; make it again",
  );
});

describe("an environment made for a tool", () => {
  test.each([
    ["/tools/t", "pipx_metadata.json"],
    ["/tools/t", "uv-receipt.toml"],
    ["/tools/t", ".install_state_v2"],
    ["/tools/t", ".prek-hook.json"],
    ["/cache/uv/archive-v0/x1", "CACHEDIR.TAG"],
  ])("%s with %s is passed over wherever it turns up", (prefix, marker) => {
    const env = { PYIMPORT_INSTALLED_IN: prefix, VIRTUAL_ENV: prefix, PATH: `${prefix}/bin:/usr/bin` };
    const files = { ...venv(prefix), [`${prefix}/${marker}`]: "" };
    expect(choose(files, { env })).toBe("PATH: /usr/bin/python3");
    expect(choose(files, { env, python: prefix })).toBe(`--python: ${prefix}/bin/python`);
  });

  test("pyimport's own counts if it is a named conda environment, but not if it is a whole installation", () => {
    const conda = { "/c/bin/python": "", "/c/conda-meta/": "" };
    const env = { PYIMPORT_INSTALLED_IN: "/c" };
    expect(choose(conda, { env })).toBe("pyimport's environment: /c/bin/python");
    expect(choose({ ...conda, "/c/condabin/": "" }, { env })).toBe("PATH: /usr/bin/python3");
    expect(choose({ "/c/bin/python": "" }, { env })).toBe("PATH: /usr/bin/python3");
  });
});

describe("what may have come with the checkout is not run", () => {
  const REFUSED = /would run a program from inside the project; if you trust it, name it with --python$/;
  const own = { "/app/tools/python3.12": "" };

  test("a .venv whose base is in the project, directly or through a link", () => {
    expect(choose({ ...own, ...venv("/app/.venv", "/app/tools") })).toMatch(REFUSED);
    expect(choose({ ...own, "/link": { linkTo: "/app/tools" }, ...venv("/app/.venv", "/link") })).toMatch(REFUSED);
  });

  test("a .venv that names some other program as its base", () => {
    const files = { "/app/.venv/pyvenv.cfg": "home = /bin\nexecutable = /bin/sh\n", "/bin/sh": "" };
    expect(choose({ ...files, "/app/.venv/bin/python": { linkTo: "/bin/sh" } })).toMatch(/which is not there/);
  });

  test("a conda environment in the project, unless it is activated", () => {
    const files = { "/app/.venv/conda-meta/": "", "/app/.venv/bin/python": "" };
    expect(choose(files)).toMatch(REFUSED);
    expect(choose(files, { env: { CONDA_PREFIX: "/app/.venv" } })).toBe("CONDA_PREFIX: /app/.venv/bin/python");
  });

  test("the configuration's python", () => {
    const configure = (python: string, files: MemoryFiles) => choose(files, { configured: { python, folder: "/app" } });
    expect(configure("tools/python3.12", own)).toMatch(REFUSED);
    expect(configure("/bin/sh", { "/bin/sh": "" })).toBe("configuration: /bin/sh is not named like a Python");
    expect(configure("env/bin/python", venv("/app/env"))).toBe("configuration: /usr/bin/python3.12 for /app/env");
    expect(configure("python3.12", {})).toBe("configuration: /usr/bin/python3.12");
  });

  test("a python that PATH finds in the project", () => {
    expect(choose({ "/app/python": "" }, { env: { PATH: ".:/app:/usr/bin" } })).toBe("PATH: /usr/bin/python3");
    expect(choose(venv("/app/env"), { env: { PATH: "/app/env/bin" } })).toBe("PATH: /usr/bin/python3.12 for /app/env");
  });
});

describe("a pyenv shim", () => {
  const installed = ["3.9.2", "3.12.2", "3.12.10"].map((version) => [`/pyenv/versions/${version}/bin/python`, ""]);
  const pyenv = { "/pyenv/shims/python": "", "/pyenv/version": "3.9.2\n", ...Object.fromEntries(installed) };
  const PATH = "/pyenv/shims:/usr/bin";

  test.each([
    [{}, undefined, "/pyenv/versions/3.9.2/bin/python"],
    [{ "/app/.python-version": "# ours\r\n3.12.2\r\n" }, undefined, "/pyenv/versions/3.12.2/bin/python"],
    [{ "/.python-version": "3.12\n" }, undefined, "/pyenv/versions/3.12.10/bin/python"],
    [{ "/app/.python-version": "3.12\n" }, "3.9.2", "/pyenv/versions/3.9.2/bin/python"],
    [{}, "system", "/usr/bin/python3"],
    [{}, "3.7", "pyenv selects Python 3.7, which is not installed"],
  ])("with %j and PYENV_VERSION=%s", (files, PYENV_VERSION, expected) => {
    expect(choose({ ...pyenv, ...files }, { env: { PATH, PYENV_VERSION } })).toBe(`PATH: ${expected}`);
  });
});

test("Windows layouts", () => {
  const files = {
    "C:\\Python312\\python.exe": "",
    "C:\\app\\.venv\\pyvenv.cfg": "home = C:\\Python312\r\n",
    "C:\\app\\.venv\\Scripts\\python.exe": "",
  };
  const fs = new MemoryFileSystem(files, { style: "win32" });
  const env = { Path: "C:\\Windows;C:\\Python312" };
  const found = (folder: string) =>
    choose({}, { fs, cwd: folder, projectRoot: folder, env: { ...env, PATH: undefined } });
  expect(found("C:\\app")).toBe(".venv: C:\\Python312\\python.exe for C:\\app\\.venv");
  expect(found("C:\\other")).toBe("PATH: C:\\Python312\\python.exe");
});
