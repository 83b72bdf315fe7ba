import { expect, test } from "vitest";
import { workspace } from "../fixes/support.js";
import type { Files } from "../support/files.js";
import { tempVenv } from "../support/project.js";
import { defaultPython, findPython } from "../support/pythons.js";
import { run } from "../support/run.js";

/** Compares two interpreters, and has each of them confirm its outcome. */
function compare(space: ReturnType<typeof workspace>, other: string) {
  const report = space.json(["explain", "main.py", "--compare", other]);
  const real = [space.python("main.py"), run(other, ["main.py"], { cwd: space.root })];
  expect([report.outcome.status, report.compare.outcome.status]).toEqual(
    real.map(({ status }) => (status ? "error" : "ok")),
  );
  expect(report.status).toBe(real.some(({ status }) => status) ? 1 : 0);
  return report.compare;
}

function betweenEnvironments(main: string, first: Files, second: Files) {
  const files = { "main.py": main };
  return compare(workspace(files, { installed: first }), tempVenv(second).python);
}

const release = (version: string, source: string) => ({
  "lib/__init__.py": source,
  [`lib-${version}.dist-info/RECORD`]: "lib/__init__.py,,\n",
});

test("a package that only one has", () => {
  const { parting, decisive } = betweenEnvironments("import os\nimport lib\n", {}, release("1.0", ""));
  expect(parting).toMatchObject({ file: "main.py", line: 2, results: [{ kind: "raises" }, { kind: "found" }] });
  expect(parting.reason).toMatch(/^lib 1.0 is installed for .*, and not for /);
  expect(decisive).toBeNull();
});

test.each(["from lib import old\n", "import lib\nlib.old\nimport os\n"])(
  "a name that only one release has, in %j",
  (main) => {
    const { parting } = betweenEnvironments(main, release("1.0", "old = 1\n"), release("2.0", ""));
    expect(parting.results[1].kind).toBe("raises");
    expect(parting.reason).toMatch(/has lib 2.0, and .* has lib 1.0, and only that of .* has `old`/);
  },
);

test("a harmless parting comes first, and the one that decides after it", () => {
  const main = "try:\n    import fast\nexcept ImportError:\n    pass\nimport lib\n";
  const { parting, decisive } = betweenEnvironments(main, { "lib.py": "" }, { "fast.py": "" });
  expect(parting).toMatchObject({ line: 2, results: [{ kind: "caught" }, { kind: "found" }] });
  expect(decisive).toMatchObject({ line: 5, results: [{ kind: "found" }, { kind: "raises" }] });
});

test("two that agree do not part ways, though their releases differ", () => {
  const report = betweenEnvironments("import json, lib\n", release("1.0", ""), release("2.0", ""));
  expect(report).toMatchObject({ parting: null, versions: [["lib 1.0", "lib 2.0"]] });
  expect(betweenEnvironments("import absent\n", {}, {}).parting).toBeNull();
});

const PACKAGE = { "pkg/__init__.py": "", "main.py": "import os\nimport pkg.user\n" };
const VERSION_CASES: [string, string, string, Files, string, RegExp][] = [
  [
    "a sibling's bare name",
    "3.11",
    "2.7",
    { ...PACKAGE, "pkg/user.py": "import helper\n", "pkg/helper.py": "" },
    "pkg/user.py:1",
    /Python 2 looks beside the importing file/,
  ],
  [
    "a sibling with a stdlib name",
    "3.11",
    "2.7",
    { ...PACKAGE, "pkg/user.py": "import json\n", "pkg/json.py": "" },
    "pkg/user.py:1",
    /Python 2 looks beside the importing file/,
  ],
  [
    "a folder without __init__.py",
    "3.11",
    "2.7",
    { "main.py": "import pkg.user\n", "pkg/user.py": "" },
    "main.py:1",
    /namespace package, and Python 2 has none/,
  ],
  [
    "a print statement",
    "3.11",
    "2.7",
    { ...PACKAGE, "pkg/user.py": "print 'x'\n" },
    "pkg/user.py:1",
    /pkg.user.py:1 is written for Python 2/,
  ],
  [
    "a module that Python 2 does not load at start-up",
    "3.11",
    "2.7",
    { "main.py": "import io.foo\n", "io/__init__.py": "", "io/foo.py": "" },
    "main.py:1",
    /Python 3.11 takes the standard library's `io`, as it loads it while it starts/,
  ],
  [
    "a module that was added",
    "3.8",
    "3.11",
    { "main.py": "import json\nimport tomllib\n" },
    "main.py:2",
    /in the standard library of Python 3.11, and not in that of Python 3.8/,
  ],
  [
    "a name that was removed",
    "3.11",
    "3.8",
    { "main.py": "from fractions import gcd\n" },
    "main.py:1",
    /`fractions` has `gcd` in Python 3.8, and not in Python 3.11/,
  ],
  [
    "newer syntax",
    "3.8",
    "3.11",
    { "main.py": "import lib\n", "lib.py": "match 1:\n    case 1: pass\n" },
    "lib.py:1",
    /Python 3.8 cannot compile lib.py:1/,
  ],
  [
    "a branch on the version",
    "3.8",
    "3.11",
    { "main.py": "import sys\nif sys.version_info < (3, 9):\n    import json\n" },
    "main.py:3",
    /only Python 3.8 gets to this line, because of `if sys.version_info < \(3, 9\):`/,
  ],
];

for (const [title, first, second, files, place, reason] of VERSION_CASES) {
  const [python, other] = [findPython(first), findPython(second)];
  test.skipIf(!python || !other)(`${title} [${first} and ${second}]`, () => {
    const { parting } = compare(
      workspace(files, { python }),
      second === "2.7" ? other!.executable : tempVenv({}, other).python,
    );
    expect(`${parting.file}:${parting.line}`).toBe(place);
    expect(parting.reason).toMatch(reason);
  });
}

test("the text shows both outcomes, the parting, and the diagnosis", () => {
  const space = workspace({ "main.py": "import lib\n" });
  const { stdout } = space.pyimport(["explain", "main.py", "--compare", tempVenv({ "lib.py": "" }).root]);
  const version = `CPython ${defaultPython().version}`;
  expect(stdout).toMatch(new RegExp(`${version}.* fails: ModuleNotFoundError.*\n +${version}.* ok\n`));
  expect(stdout).toMatch(/they part ways at main.py:1 {2}import lib\n[^]*error\[module-not-found\]/);
});

test("an interpreter that is not there is named with its option", () => {
  const { status, stderr } = workspace({ "main.py": "" }).pyimport(["explain", "main.py", "--compare", "python0.1"]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/--compare[^]*python0\.1/);
});
