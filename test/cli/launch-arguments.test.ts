import { expect, test } from "vitest";
import { parseLaunchArguments } from "../../src/cli/launch-arguments.js";
import { launchWords } from "../../src/simulator/launch.js";

const parse = (line: string) => parseLaunchArguments(line.split(" ").filter(Boolean), { cwd: "/", env: {} });

test.each([
  ["main.py a -x", "main.py a -x"],
  ["-I -S main.py", "-I -S main.py"],
  ["-Esm pkg.tool a", "-E -s -m pkg.tool a"],
  ["-mpkg", "-m pkg"],
  ["-u -OO -W error -Xdev -c pass", "-c pass"],
  ["main.py -- --trace all -- x", "main.py --trace all -- x"],
  ["-- main.py", "main.py"],
  ["-m pytest --import-mode=importlib tests", "-m pytest --import-mode=importlib tests"],
])("`%s` is the launch `%s`", (line, expected) => {
  expect(launchWords(parse(line).launch!).join(" ")).toBe(expected);
});

test.each([
  ["python main.py", "python"],
  [".venv/bin/python3.12 -m pkg", ".venv/bin/python3.12"],
  ["python.py", undefined],
])("`%s` names the interpreter %s", (line, python) => {
  expect(parse(line).python).toBe(python);
});

test("no words are no launch", () => {
  expect(parse("").launch).toBeUndefined();
});

test.each([
  ["-m", "-m needs a value after it"],
  ["-I", "there is no program to start"],
  ["-", "a program on standard input can't be explained"],
  ["-Z main.py", "Python has no flag -Z"],
  ["--tarce main.py", "unknown option --tarce"],
  ["main.py --port 80", "put it after --, as in: -- --port"],
])("`%s` is refused: %s", (line, message) => {
  expect(() => parse(line)).toThrow(message);
});
