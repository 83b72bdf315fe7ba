/** The kinds of environment that need no download. test/integration/environments.test.ts has the others. */
import { existsSync, realpathSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { expectAgreement, MISSING } from "../support/agreement.js";
import { writeFiles } from "../support/files.js";
import { createInstallation } from "../support/installation.js";
import { tempProject, tempVenv } from "../support/project.js";
import { defaultPython, describeEachPython, PYTHON3_VERSIONS } from "../support/pythons.js";
import { run, runCli, runOrThrow } from "../support/run.js";
import { venvAt } from "../support/venv.js";

const { version } = defaultPython();
const userSite = `.local/lib/python${version}/site-packages`;

function zipOf(...names: string[]): Uint8Array {
  return zipSync(Object.fromEntries(names.map((name) => [name, new Uint8Array()])));
}

describeEachPython(PYTHON3_VERSIONS, "python -m venv", (python) => {
  test("is found in the project, and hides its base's packages", () => {
    const cwd = tempProject();
    const base = createInstallation(join(cwd, "../base"), python);
    const venv = venvAt(join(cwd, ".venv"), python);
    runOrThrow(base.python, ["-m", "venv", "--without-pip", venv.root]);
    writeFiles("/", { [`${base.sitePackages}/outer.py`]: "", [`${venv.sitePackages}/inner.py`]: "" });
    expectAgreement({ python: venv.python, cwd, isDefault: true }, { inner: venv.sitePackages, outer: MISSING });
  });
});

test("a venv with copies and the system's packages puts the user site between the two", () => {
  const cwd = tempProject();
  const HOME = tempProject({ [`${userSite}/a.py`]: "", [`${userSite}/b.py`]: "" });
  const base = createInstallation(join(cwd, "../base"));
  const venv = venvAt(join(cwd, "venv"), defaultPython());
  runOrThrow(base.python, ["-m", "venv", "--without-pip", "--copies", "--system-site-packages", venv.root]);
  writeFiles(venv.sitePackages, { "a.py": "" });
  writeFiles(base.sitePackages, { "a.py": "", "b.py": "", "c.py": "" });
  const imports = { a: venv.sitePackages, b: userSite, c: base.sitePackages };
  expectAgreement({ python: venv.python, cwd, env: { HOME }, isDefault: true }, imports);
});

describe("the user site", () => {
  test.each([
    ["is searched", [], {}, userSite],
    ["is left out under -s", ["-s"], {}, MISSING],
    ["is left out under -I", ["-I"], {}, MISSING],
    ["is left out under PYTHONNOUSERSITE", [], { PYTHONNOUSERSITE: "1" }, MISSING],
    ["is back under -E", ["-E"], { PYTHONNOUSERSITE: "1" }, userSite],
    ["moves with PYTHONUSERBASE", [], { PYTHONUSERBASE: "/nowhere" }, MISSING],
  ])("%s", (_, flags, variables, expected) => {
    const HOME = tempProject({ [`${userSite}/mine.py`]: "" });
    const { python } = createInstallation(join(HOME, "../base"));
    expectAgreement({ python, flags, cwd: tempProject(), env: { HOME, ...variables } }, { mine: expected });
  });
});

test("an activated conda environment, which the user site comes before", () => {
  const HOME = tempProject({ [`${userSite}/both.py`]: "", "miniforge3/envs/app/conda-meta/history": "" });
  const { root, python, sitePackages } = createInstallation(join(HOME, "miniforge3/envs/app"));
  // `conda develop` writes conda.pth.
  const developed = tempProject({ "developed.py": "" });
  writeFiles(sitePackages, { "both.py": "", "only.py": "", "conda.pth": `${developed}\n` });
  expectAgreement(
    { python, cwd: tempProject(), env: { HOME, CONDA_PREFIX: root }, isDefault: true },
    { both: userSite, only: sitePackages, developed, absent: MISSING },
  );
});

const pyenv = run("sh", ["-c", "command -v pyenv"]).stdout.trim();

test.skipIf(!pyenv)("pyenv's shim follows .python-version", () => {
  const PYENV_ROOT = tempProject({ version: "global\n" });
  const cwd = tempProject({ ".python-version": "local\n" });
  for (const name of ["global", "local"]) {
    writeFiles(createInstallation(join(PYENV_ROOT, "versions", name)).sitePackages, { [`in_${name}.py`]: "" });
  }
  const env = { PYENV_ROOT, PATH: [join(PYENV_ROOT, "shims"), "/usr/bin", "/bin"].join(delimiter) };
  expect(run(pyenv, ["rehash"], { env }).status).toBe(0);
  const imports = { in_local: "versions/local", in_global: MISSING };
  expectAgreement({ python: "python", cwd, env, isDefault: true }, imports);
});

test.skipIf(!existsSync("/usr/lib/python3/dist-packages"))("Debian's Python reads dist-packages only", () => {
  const executable = realpathSync("/usr/bin/python3");
  const debian = { executable, version: basename(executable).replace("python", "") };
  const cwd = tempProject();
  const { root, python } = createInstallation(join(cwd, "../usr"), debian);
  const [apt, pip] = ["lib/python3/dist-packages", `local/lib/python${debian.version}/dist-packages`];
  writeFiles(root, { [`${apt}/from_apt.py`]: "", [`${apt}/both.py`]: "", [`${pip}/both.py`]: "" });
  writeFiles(venvAt(root, debian).sitePackages, { "upstream.py": "" });
  expectAgreement({ python, cwd }, { from_apt: apt, both: pip, upstream: MISSING });
});

describeEachPython(PYTHON3_VERSIONS, ".pth files", (python) => {
  test("are read in order, less comments, repeats and dead entries", () => {
    const cwd = tempProject();
    const added = tempProject({ "a/both.py": "", "b/both.py": "", "c/": "", "hidden/unseen.py": "" });
    const venv = tempVenv(
      {
        "b.pth": `${added}/b\n${added}/a\n`,
        "a.pth": `# ${added}/c\r\n\r\n${added}/a  \r\n/nowhere\r\nrelative\r\n`,
        "c.pth": `import sys; sys.path.insert(0, '${added}/c')\n`,
        "d.pth": `import absent\n${added}/hidden\n`,
        "relative/nested.pth": `${added}/hidden\n`,
      },
      python,
    );
    const { stdout } = run(venv.python, ["-c", "import sys; print(*sys.path)"]);
    // From 3.15, the rest of a file is read after a line that fails.
    const unseen = stdout.includes("hidden") ? "hidden/unseen.py" : MISSING;
    expectAgreement({ python: venv.python, cwd }, { both: "a/both.py", unseen });
  });
});

test("zips, eggs and wheels on the path", () => {
  const cwd = tempProject({
    "lib.zip": zipOf("inner/deep.py"),
    "pure-1.0-py3-none-any.whl": zipOf("pure/__init__.py"),
  });
  const { python } = tempVenv({
    "easy-install.pth": "./zipped-1.0-py3.egg\n./unpacked-1.0-py3.egg\n./corrupt-1.0-py3.egg\n",
    "zipped-1.0-py3.egg": zipOf("EGG-INFO/PKG-INFO", "zipped/__init__.py", "zipped/sub.py", "native.abi3.so"),
    "unpacked-1.0-py3.egg/unpacked/__init__.py": "",
    "corrupt-1.0-py3.egg": zipOf("corrupt.py").subarray(0, 40),
    "unlisted-1.0-py3.egg": zipOf("unlisted.py"),
  });
  expectAgreement(
    { python, cwd, env: { PYTHONPATH: ["lib.zip/inner", "pure-1.0-py3-none-any.whl"].join(delimiter) } },
    {
      "zipped.sub": ".egg/zipped/sub.py",
      "zipped.absent": MISSING,
      unpacked: ".egg/unpacked/__init__.py",
      deep: "lib.zip/inner/deep.py",
      pure: ".whl/pure/__init__.py",
      native: MISSING,
      corrupt: MISSING,
      unlisted: MISSING,
    },
  );
});

test("old easy_install moves its eggs ahead of the standard library", () => {
  const lines = [
    "import sys; sys.__plen = len(sys.path)",
    "./old-1.0-py3.egg",
    "import sys; new = sys.path[sys.__plen:]; del sys.path[sys.__plen:]; " +
      "p = getattr(sys, '__egginsert', 0); sys.path[p:p] = new; sys.__egginsert = p + len(new)",
  ];
  const { python } = tempVenv({ "easy-install.pth": lines.join("\n"), "old-1.0-py3.egg": zipOf("colorsys.py") });
  expectAgreement({ python, cwd: tempProject() }, { colorsys: ".egg/colorsys.py", absent: MISSING });
});

test("a package that is installed for another interpreter is said to be", () => {
  const cwd = tempProject({ "main.py": "import elsewhere\n" });
  const other = createInstallation(join(cwd, "../other"));
  writeFiles(other.sitePackages, { "elsewhere.py": "" });
  const env = { PATH: join(other.root, "bin") };
  const { status, stdout } = runCli(["explain", "--python", tempVenv().root, "main.py"], { cwd, env });
  expect(status).toBe(1);
  expect(stdout).toContain("other/bin/python");
});

test("usercustomize runs although the user site does not exist", () => {
  const cwd = tempProject({ "lib/usercustomize.py": "import sys; sys.path.append('/nowhere')\n", "a.py": "" });
  const { python } = createInstallation(join(cwd, "../base"));
  expectAgreement({ python, cwd, env: { HOME: tempProject(), PYTHONPATH: "lib" } }, { a: "a.py" });
});

test("a .pth file that is not UTF-8 leaves it unknown whether Python starts", () => {
  const { python } = tempVenv({ "a.pth": Buffer.from("/caf\xe9\n", "latin1") });
  expect(run(python, ["-c", "pass"]).stderr).toContain("Fatal Python error");
  const { stdout } = runCli(["explain", "-c", "pass", "--python", python, "--format", "json"], { cwd: tempProject() });
  expect(JSON.parse(stdout).outcome.status).toBe("unknown");
  expect(stdout).toContain("a.pth is not UTF-8");
});
