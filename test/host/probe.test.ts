import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { Cache } from "../../src/host/cache.js";
import { findInterpreter } from "../../src/host/find-interpreter.js";
import { UserError } from "../../src/host/user-error.js";
import { writeFiles, writeScript } from "../support/files.js";
import { tempProject, tempVenv } from "../support/project.js";
import { ALL_VERSIONS, defaultPython, describeEachPython, PYTHON3_VERSIONS } from "../support/pythons.js";
import { run, type Environment } from "../support/run.js";
import { surroundingsAt } from "../support/surroundings.js";
import { createVenv } from "../support/venv.js";

function probe(python: string, env?: Environment, cache?: Cache) {
  return findInterpreter({ ...surroundingsAt(tempProject(), env), python }, cache);
}

function askPython(python: string, flags: string[], expression: string, env?: Environment) {
  const code = `import sys; value = ${expression}; import json; print(json.dumps(value))`;
  return JSON.parse(run(python, [...flags, "-c", code], { env, cwd: "/" }).stdout);
}

describeEachPython(ALL_VERSIONS, "the probe", ({ executable, version }) => {
  test("tells what the interpreter itself does", () => {
    const interpreter = probe(executable);
    expect(interpreter.version).toEqual(askPython(executable, [], "sys.version_info[:3]"));
    expect(interpreter.stdlibPath).toEqual(askPython(executable, ["-S"], "sys.path[1:]"));
    expect([...interpreter.builtinModules]).toEqual(askPython(executable, [], "sys.builtin_module_names"));
    const core = interpreter.startupModules.filter(({ stage }) => stage === "core").map(({ name }) => name);
    const loaded: string[] = askPython(executable, ["-S"], "[n for n, m in sys.modules.items() if m]");
    // `-c` itself loads linecache in 3.13.
    expect(core.sort()).toEqual(loaded.filter((name) => name !== "__main__" && name !== "linecache").sort());
    expect(interpreter.exceptionAncestors.KeyError).toContain("LookupError");
    expect(interpreter.exceptionAncestors.constructor).toBeUndefined();
  });

  test("describes the modules that have no source, and no others", () => {
    const interpreter = probe(executable);
    expect([...interpreter.describe("math")!.names].sort()).toEqual(
      askPython(executable, [], "dir(__import__('math'))"),
    );
    expect(interpreter.describe("errno")?.constants.ENOENT).toBe(2);
    expect(interpreter.describe("json")).toBeUndefined();
  });

  test("compiles without running", () => {
    const interpreter = probe(executable);
    expect(interpreter.compile(Buffer.from("raise SystemExit(3)\n"), "é.py")).toEqual({ kind: "compiled" });
    const rejected = interpreter.compile(Buffer.from("x = 1\n  y = 2\n"), "a.py");
    expect(rejected).toMatchObject({ kind: "rejected", type: "IndentationError", line: 2 });
  });

  test("finds the user site, under PYTHONUSERBASE too", () => {
    const home = tempProject({ [`.local/lib/python${version}/site-packages/`]: "" });
    const user = { kind: "user", path: join(home, `.local/lib/python${version}/site-packages`) };
    expect(probe(executable, { HOME: home }).siteFolders[0]).toEqual(user);
    expect(probe(executable, { PYTHONUSERBASE: join(home, ".local") }).siteFolders[0]).toEqual(user);
  });
});

describeEachPython(PYTHON3_VERSIONS, "a project's .venv", (python) => {
  test.each(["false", "true"])("is described by its base as it would describe itself (system packages: %s)", (flag) => {
    const project = tempProject();
    const venv = createVenv(join(project, ".venv"), python);
    const settings = `home = ${join(python.executable, "..")}\ninclude-system-site-packages = ${flag}\n`;
    writeFiles(venv.root, { "pyvenv.cfg": settings });
    const { executable, prefix, basePrefix, siteFolders } = findInterpreter(surroundingsAt(project));
    const real = askPython(venv.python, [], "[sys.executable, sys.prefix, sys.base_prefix]");
    expect([executable, prefix, basePrefix]).toEqual(real);
    expect(siteFolders[0]).toEqual({ kind: "venv", path: venv.sitePackages });
    const sites = askPython(venv.python, [], "[p for p in sys.path if p.endswith('-packages')]");
    expect(siteFolders.map(({ path }) => path)).toEqual(sites);
  });
});

describe("an interpreter that is of no use", () => {
  const failureOf = (python: string, env?: Environment): string => {
    try {
      return `found ${probe(python, env).executable}`;
    } catch (error) {
      if (error instanceof UserError) return error.message;
      throw error;
    }
  };

  test.each([
    ["echo 'libpython: not found' >&2; exit 127", "it exited with code 127, saying: libpython: not found"],
    ["echo hello", "it did not answer as Python would, saying: hello"],
    ["echo '@pyimport core {'", "it did not answer as Python would"],
    ["kill -9 $$", "it was killed by SIGKILL"],
    ["exec yes", "it printed without end"],
    // The shell's child keeps the pipes open after the shell is killed.
    ["sleep 15; exit", "it gave no answer in 8 s"],
    ["echo '@pyimport unsupported [3,6,15]'", "it is Python 3.6.15, and pyimport knows 2.7, and 3.8 or later"],
  ])("%s", (script, reason) => {
    const python = writeScript(join(tempProject(), "python"), script);
    expect(failureOf(python)).toContain(`looked at --python: ${python} cannot be used: ${reason}\n`);
  });

  test("a file that is not executable", () => {
    expect(failureOf(join(tempProject({ python: "" }), "python"))).toContain("it is not executable");
  });

  test("one that PYTHONHOME has cut off from its library", () => {
    expect(failureOf(defaultPython().executable, { PYTHONHOME: "/nowhere" })).toContain("saying: Fatal Python error");
  });
});

test("noise around the answer does no harm", () => {
  const { executable, version } = defaultPython();
  const script = `printf 'Welcome\\033[0m'; echo warning >&2; '${executable}' "$@"; printf bye`;
  const interpreter = probe(writeScript(join(tempProject(), "python"), script));
  expect(interpreter.version.slice(0, 2).join(".")).toBe(version);
  expect(interpreter.describe("math")?.names).toContain("sqrt");
});

describe("the cache", () => {
  function countingCache() {
    const entries = new Map<string, Buffer>();
    const cache = {
      writes: 0,
      get: (key: string) => entries.get(key),
      put: (key: string, value: string | Uint8Array) => void (cache.writes++, entries.set(key, Buffer.from(value))),
    };
    return cache;
  }

  test("answers a second time, until pyvenv.cfg changes", () => {
    const [venv, cache] = [tempVenv(), countingCache()];
    const first = probe(venv.python, {}, cache);
    expect(probe(venv.python, {}, cache).siteFolders).toEqual(first.siteFolders);
    expect(cache.writes).toBe(1);
    const settings = `home = ${join(defaultPython().executable, "..")}\ninclude-system-site-packages = true\n`;
    writeFiles(venv.root, { "pyvenv.cfg": settings });
    expect(probe(venv.python, {}, cache).siteFolders.map(({ kind }) => kind)).toContain("system");
  });

  test("does not hide a user site that appears later", () => {
    const { executable, version } = defaultPython();
    const [env, cache] = [{ HOME: tempProject() }, countingCache()];
    expect(probe(executable, env, cache).siteFolders[0]?.kind).not.toBe("user");
    writeFiles(env.HOME, { [`.local/lib/python${version}/site-packages/`]: "" });
    expect(probe(executable, env, cache).siteFolders[0]?.kind).toBe("user");
    expect(cache.writes).toBe(1);
  });

  test("holds nothing for a wrapper script, which may start another Python next time", () => {
    const cache = countingCache();
    probe(writeScript(join(tempProject(), "python"), `exec '${defaultPython().executable}' "$@"`), {}, cache);
    expect(cache.writes).toBe(0);
  });
});
