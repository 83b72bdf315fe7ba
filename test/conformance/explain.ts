/** `pyimport explain --format json` in this process: a new one for each of some thousand runs would take too long. */
import { vi } from "vitest";
import * as output from "../../src/cli/output.js";
import { runProgram } from "../../src/cli/program.js";
import type { Report } from "./compare.js";
import type { Command } from "./sandbox.js";

export async function explain({ python, words, cwd, env }: Command): Promise<Report> {
  let printed = "";
  const print = vi.spyOn(output, "print").mockImplementation((text) => void (printed += text));
  const before = { cwd: process.cwd(), env: process.env };
  process.chdir(cwd);
  process.env = { ...env };
  try {
    const exitCode = await runProgram(["explain", "--format", "json", "--python", python, ...words]);
    return { ...JSON.parse(printed), exitCode };
  } finally {
    process.env = before.env;
    process.chdir(before.cwd);
    print.mockRestore();
  }
}
