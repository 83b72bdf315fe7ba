import { expect, test } from "vitest";
import { shellQuote } from "../../src/rules/shell.js";

test.each([
  ["src\\main.py", "src\\main.py"],
  ["my files\\", '"my files\\\\"'],
  ["%TEMP%", "^%TEMP^%"],
  ["a b%PATH%&c", '"a b"^%PATH^%"&c"'],
])("cmd.exe gets %s as text", (word, quoted) => {
  expect(shellQuote(word, "win32")).toBe(quoted);
});
