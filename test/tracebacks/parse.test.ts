import { describe, expect, test } from "vitest";
import { isImportError, isSameGist } from "../../src/rules/traceback/gist.js";
import { chainOf, parseTracebacks, type PrintedException } from "../../src/rules/traceback/parse.js";
import { tempProject } from "../support/project.js";
import { describeEachPython, ALL_VERSIONS } from "../support/pythons.js";
import { run } from "../support/run.js";

const PLAIN = `Traceback (most recent call last):
  File "/app/main.py", line 3, in <module>
    import shop
  File "/app/shop/__init__.py", line 1, in <module>
    from yaml import load
    ^^^^^^^^^^^^^^^^^^^^^
ModuleNotFoundError: No module named 'yaml'`;
const READ =
  "ModuleNotFoundError: No module named 'yaml' < /app/main.py:3 import shop < /app/shop/__init__.py:1 from yaml import load";

function brief({ type, message, frames }: PrintedException): string {
  return [
    `${type}: ${message}`,
    ...frames.map(({ file, line, source }) => `${file}:${line} ${source ?? ""}`.trim()),
  ].join(" < ");
}

const read = (text: string) => parseTracebacks(text).map(brief);
const prefixed = (prefix: (index: number) => string, text = PLAIN) =>
  text
    .split("\n")
    .map((line, index) => prefix(index + 7) + line)
    .join("\n");

test.each([
  ["as it is", PLAIN],
  ["among other output", `Starting\nError: none yet\n${PLAIN}\nDone\n`],
  ["in colour", PLAIN.replace(/"[^"]+"|\d+|ModuleNotFoundError/g, "\x1b[1;35m$&\x1b[0m")],
  ["from GitHub Actions", prefixed((n) => `2026-03-01T10:00:${n}.1234567Z `)],
  ["from `gh run view`", prefixed((n) => `test (3.11)\tRun tests\t2026-03-01T10:00:${n}.1234567Z `)],
  ["from GitLab", prefixed((n) => `2026-03-01T10:00:${n}.123456Z 01E `)],
  ["from Jenkins", prefixed((n) => `[2026-03-01T10:00:${n}.123Z] `)],
  ["from docker build", prefixed((n) => `#8 0.${n} `)],
  ["from journald", prefixed((n) => `Mar 01 10:00:${n} box gunicorn[812]: `)],
  ["from Apache", prefixed((n) => `[Sun Mar 01 10:00:${n}.1 2026] [wsgi:error] [pid 9:tid 14] [remote 10.0.0.1:5] `)],
  ["with another service's lines between", prefixed(() => "web-1  | ").replaceAll("\n", "\ndb-1   | Ready: yes\n")],
  ["quoted in a mail", prefixed(() => "> ")],
  ["indented", prefixed(() => "      ")],
  ["without its indentation", PLAIN.replace(/^ +/gm, "")],
  ["with blank lines between", PLAIN.replaceAll("\n", "\n\n")],
  [
    "from PowerShell",
    PLAIN.replace("last):", "last):\nAt line:1 char:1\n+ python main.py 2>&1\n+ ~~~~~~\n").replace(/^/, "python : "),
  ],
  ["in a JSON log", JSON.stringify({ level: "error", exc_info: PLAIN, pid: 7 })],
])("a traceback is read %s", (_, text) => {
  expect(read(text)).toEqual([READ]);
});

test("a Windows path keeps its drive and its blanks", () => {
  const text = PLAIN.replaceAll("/app/", "C:\\Users\\Jo Doe\\new\\");
  for (const form of [text, JSON.stringify(text)]) {
    expect(parseTracebacks(form)[0]!.frames[0]!.file).toBe("C:\\Users\\Jo Doe\\new\\main.py");
  }
});

test("a lone last line is read", () => {
  expect(read("I get ModuleNotFoundError: No module named 'cv2'")).toEqual([
    "ModuleNotFoundError: No module named 'cv2'",
  ]);
});

test("a notebook's frames are read", () => {
  const text = `ModuleNotFoundError                       Traceback (most recent call last)
Cell In[2], line 2
      1 import os
----> 2 import shop

File ~/work/shop.py:1
----> 1 import yaml
      2 import os

ModuleNotFoundError: No module named 'yaml'`;
  expect(read(text)).toEqual([
    "ModuleNotFoundError: No module named 'yaml' < <In[2]>:2 import shop < ~/work/shop.py:1 import yaml",
  ]);
});

describe("pytest's report", () => {
  const short = `platform linux -- Python 3.12.4, pytest-8.3.0, pluggy-1.5.0
rootdir: /builds/shop
____________________ ERROR collecting tests/test_cart.py ____________________
ImportError while importing test module '/builds/shop/tests/test_cart.py'.
Hint: make sure your test modules/packages have valid Python names.
Traceback:
tests/test_cart.py:1: in <module>
    import shop
E   ModuleNotFoundError: No module named 'shop'
`;

  test.each([short, prefixed((n) => `2026-03-01T10:00:${n}Z `, short)])("is read with what its header says", (text) => {
    expect(read(text)).toEqual(["ModuleNotFoundError: No module named 'shop' < tests/test_cart.py:1 import shop"]);
    const hints = { version: "3.12.4", rootdir: "/builds/shop", pytest: { file: "/builds/shop/tests/test_cart.py" } };
    expect(parseTracebacks(text)[0]!.hints).toEqual(hints);
  });

  test("is read in the long style", () => {
    const text = `______ test_total ______

    def test_total():
>       total()

tests/test_cart.py:4: 
_ _ _ _ _ _ _ _ _ _

    def total():
>       import money
E       ModuleNotFoundError: No module named 'money'

shop/cart.py:2: ModuleNotFoundError
`;
    expect(read(text)).toEqual([
      "ModuleNotFoundError: No module named 'money' < tests/test_cart.py:4 total() < shop/cart.py:2 import money",
    ]);
  });
});

describeEachPython(ALL_VERSIONS, "what CPython prints", ({ version, executable }) => {
  const printed = (files: Record<string, string>, ...words: string[]) =>
    parseTracebacks(
      run(executable, words, { cwd: tempProject(files), env: { NO_COLOR: undefined, FORCE_COLOR: "1" } }).stderr,
    );

  test("is read to the last frame", () => {
    const [exception, ...more] = printed(
      { "main.py": "import lib\n", "lib.py": "Error = 1\nfrom os import (\n  nothing)\n" },
      "main.py",
    );
    expect(more).toEqual([]);
    expect(exception!.frames.map(({ file }) => file.split("/").at(-1))).toEqual(["main.py", "lib.py"]);
    expect(isSameGist(exception!, { type: "ImportError", message: "cannot import name 'nothing' from 'os'" })).toBe(
      true,
    );
  });

  test("is read for a syntax error", () => {
    const [exception] = printed({ "main.py": "\ndef f(:\n" }, "main.py");
    expect(exception).toMatchObject({ type: "SyntaxError", frames: [{ line: 2, source: "def f(:" }] });
  });

  test("is read where the launcher gives up", () => {
    expect(printed({}, "-m", "absent")).toMatchObject([
      { type: "", message: "No module named absent", hints: { executable } },
    ]);
  });

  test.skipIf(version === "2.7")("is read as one chain", () => {
    const main =
      "class Quit(Exception): pass\ntry:\n  try: import absent\n  except ImportError as e: raise KeyError(1) from e\nexcept KeyError:\n  raise Quit\n";
    const [exception, ...more] = printed({ "main.py": main }, "main.py");
    expect(more).toEqual([]);
    expect(chainOf(exception!).map(({ type }) => type)).toEqual(["Quit", "KeyError", "ModuleNotFoundError"]);
    expect(chainOf(exception!).map(isImportError)).toEqual([false, false, true]);
  });
});
