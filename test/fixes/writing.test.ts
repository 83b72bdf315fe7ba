import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../support/run.js";
import { mend, workspace } from "./support.js";

const PACKAGE = { "pkg/__init__.py": "", "pkg/sub.py": "VALUE = 1\n" };
const BEFORE = "import pkg\nprint(pkg.sub.VALUE)\n";
const AFTER = "import pkg\nimport pkg.sub\nprint(pkg.sub.VALUE)\n";

test.each<[string, (code: string) => string]>([
  ["CRLF", (code) => code.replaceAll("\n", "\r\n")],
  ["CR", (code) => code.replaceAll("\n", "\r")],
  ["mixed line ends", (code) => `# one\n# two\n${code}# three\r\n`],
  ["no last line end", (code) => code.trimEnd()],
  ["a byte order mark", (code) => `\xef\xbb\xbf${code}`],
  ["UTF-8", (code) => `# caf\xc3\xa9 \xf0\x9f\x90\x8d\n${code}`],
  ["Latin-1", (code) => `# coding: latin-1\n# caf\xe9\n${code}`],
  ["Shift JIS", (code) => `# coding: shift_jis\n# \x95\x5c\x8e\xa6\n${code}`],
  ["a form feed and trailing blanks", (code) => `#!/usr/bin/env python  \n\f\n${code}  \n\n`],
])("every other byte stays in a file with %s", (_, saved) => {
  const { tree } = mend("safe", { ...PACKAGE, "main.py": Buffer.from(saved(BEFORE), "latin1") });
  expect(tree["main.py"]).toBe(saved(AFTER));
});

test("a file keeps its mode, and a link to it stays a link", () => {
  const space = workspace({ ...PACKAGE, "real.py": BEFORE });
  chmodSync(join(space.root, "real.py"), 0o751);
  symlinkSync("real.py", join(space.root, "main.py"));
  expect(space.pyimport(["fix", "main.py", "--write"]).status).toBe(0);
  expect(space.tree()).toEqual({ ...PACKAGE, "real.py": AFTER });
  expect(statSync(join(space.root, "real.py")).mode & 0o777).toBe(0o751);
  expect(lstatSync(join(space.root, "main.py")).isSymbolicLink()).toBe(true);
});

test("a link that leads out of the project is not written through", () => {
  const space = workspace({ ...PACKAGE, "main.py": "import shared\n" });
  const outside = join(space.root, "../shared.py");
  writeFileSync(outside, BEFORE);
  symlinkSync(outside, join(space.root, "shared.py"));
  const { status, stdout } = space.pyimport(["fix", "main.py", "--write"]);
  expect(status).toBe(1);
  expect(stdout).toContain("lies outside the project");
  expect(readFileSync(outside, "utf8")).toBe(BEFORE);
});

test("an installed package is never edited", () => {
  const installed = { "old/__init__.py": "import helper\n", "old/helper.py": "" };
  const space = workspace({ "main.py": "import old\n" }, { installed });
  expect(space.json(["fix", "main.py", "--write", "--unsafe-fixes"])).toMatchObject({ status: 1, written: false });
  expect(readFileSync(join(space.venv.sitePackages, "old/__init__.py"), "utf8")).toBe("import helper\n");
});

test("bytecode from before a fix of the same length is not taken for current", () => {
  const files = { ...PACKAGE, "lib.py": "from pkg.Sub import VALUE\n", "main.py": "import lib\n" };
  const space = workspace(files, { env: { PYTHONDONTWRITEBYTECODE: undefined } });
  expect(space.python("main.py").status).toBe(1);
  space.pyimport(["fix", "main.py", "--write"]);
  expect(space.python("main.py").stderr).toBe("");
});

test.skipIf(run("sh", ["-c", "command -v git"]).status !== 0)(
  "`git apply` makes of the report what --write does",
  () => {
    const files = {
      "io/__init__.py": "",
      "io/foo.py": "from io.bar import VALUE\n",
      "io/bar.py": "VALUE = 1",
      "my tool.py": "\ufeffimport io.foo\r\nif True:\r\n\tprint(io.foo.VALUE)",
    };
    const [patched, written] = [workspace(files), workspace(files)];
    const { stdout } = patched.pyimport(["fix", "my tool.py", "--unsafe-fixes"]);
    expect(patched.shell("git apply --whitespace=nowarn", stdout)).toMatchObject({ status: 0, stderr: "" });
    expect(written.pyimport(["fix", "my tool.py", "--unsafe-fixes", "--write"]).status).toBe(0);
    expect(patched.tree()).toEqual(written.tree());
  },
);

test("an escape code in a file reaches the terminal as text", () => {
  const { stdout } = workspace({ ...PACKAGE, "main.py": `# \x1b[2J\n${BEFORE}` }).pyimport(["fix", "main.py"]);
  expect(stdout).toContain(" # \\x1b[2J\n");
  expect(stdout).not.toContain("\x1b");
});
