import { describe, expect, test } from "vitest";
import { renderCheck } from "../../src/report/check/index.js";
import { COLOURED, PLAIN } from "../../src/report/terminal.js";
import { CYCLE, HOSTILE, reportOf, TRAP } from "./check-reports.js";

const REPORT = reportOf([CYCLE, TRAP]);

describe("text and concise", () => {
  test("text gives each finding in full, with its launch, then a summary", () => {
    const text = renderCheck("text", REPORT, PLAIN);
    expect(text).toContain("error[circular-import]: Order is needed too early\n --> shop/cart.py:2:25\n");
    expect(text).toContain('python -c "import shop.orders"');
    expect(text).toContain("\nChecked 12 files with CPython 3.11.7 (.venv): 1 error and 1 warning.\n");
  });

  test("concise gives a line for each", () => {
    expect(renderCheck("concise", REPORT, PLAIN).split("\n").slice(0, 2)).toEqual([
      "shop/cart.py:2:25: error[circular-import] Order is needed too early",
      "random.py:1:1: warning[shadows-stdlib] random.py hides random",
    ]);
  });

  test("the summary accounts for the baseline and for strict mode", () => {
    const baselined = renderCheck("text", { ...reportOf([]), baseline: { known: 3, stale: 1 } }, PLAIN);
    expect(baselined).toMatch(/no new problems\.\n.*3 findings.*\n.*1 entry.*--update-baseline/);
    expect(renderCheck("text", { ...reportOf([TRAP]), strict: true }, PLAIN)).toContain("warnings fail the check");
  });
});

test("json has the fixed fields", () => {
  expect(JSON.parse(renderCheck("json", REPORT, COLOURED))).toMatchObject({
    schemaVersion: 1,
    python: { version: "3.11.7", executable: "/repo/.venv/bin/python" },
    diagnostics: [{ file: "shop/cart.py", line: 2, column: 25, launch: ["-c", "import shop.orders"] }, { line: 1 }],
    summary: { files: 12, errors: 1, warnings: 1, infos: 0 },
  });
});

describe("github", () => {
  /** Reads a workflow command as the runner does. */
  function parseCommand(line: string) {
    const [, command, properties, message] = /^::(\w+) (.*?)::(.*)$/.exec(line)!;
    const pairs = properties!.split(",").map((pair) => /^(\w+)=(.*)$/.exec(pair)!.slice(1).map(decodeURIComponent));
    return { command, ...Object.fromEntries(pairs), message: message!.replace(/%(25|0D|0A)/g, decodeURIComponent) };
  }

  test("annotates the span, by its path in the repository", () => {
    const [first, second] = renderCheck("github", REPORT, PLAIN).trimEnd().split("\n").map(parseCommand);
    expect(first).toMatchObject({ command: "error", file: "app/shop/cart.py", line: "2", col: "25", endColumn: "30" });
    expect(first.message).toContain("\nhelp: import it later");
    expect(second).toMatchObject({ command: "warning", title: "pyimport (shadows-stdlib)" });
  });

  test("a file's name cannot end the command or start another", () => {
    const lines = renderCheck("github", reportOf([HOSTILE]), PLAIN)
      .trimEnd()
      .split("\n");
    expect(lines.map(parseCommand)).toMatchObject([
      { command: "notice", file: "app/a,b: 100%0A #é\n::error::\\x1b[2J.py", message: expect.stringContaining("%0A") },
    ]);
  });
});

describe("gitlab", () => {
  const issues = (...diagnostics: (typeof CYCLE)[]) => JSON.parse(renderCheck("gitlab", reportOf(diagnostics), PLAIN));

  test("has each required field", () => {
    expect(issues()).toEqual([]);
    expect(issues(TRAP)).toEqual([
      {
        description: "random.py hides random",
        check_name: "shadows-stdlib",
        fingerprint: expect.stringMatching(/^[0-9a-f]{32}$/),
        severity: "minor",
        location: { path: "app/random.py", lines: { begin: 1 } },
      },
    ]);
  });

  test("fingerprints are distinct, and survive moved lines", () => {
    const [first, second] = issues(CYCLE, CYCLE);
    expect(first.fingerprint).not.toBe(second.fingerprint);
    expect(issues({ ...CYCLE, line: 40 })[0].fingerprint).toBe(first.fingerprint);
  });
});

test("sarif gives URIs that lead back to the files, and escapes placeholders and links", () => {
  const outside = { ...TRAP, file: "/usr/lib/x y.py" };
  const [run] = JSON.parse(renderCheck("sarif", reportOf([HOSTILE, outside]), PLAIN)).runs;
  const [hostile, library] = run.results;
  const { uri, uriBaseId } = hostile.locations[0].physicalLocation.artifactLocation;
  expect(decodeURIComponent(new URL(uri, run.originalUriBaseIds[uriBaseId].uri).pathname)).toBe(HOSTILE.file);
  expect(library.locations[0].physicalLocation.artifactLocation).toEqual({ uri: "file:///usr/lib/x%20y.py" });
  expect(hostile.message.text).toContain("{{0}} [here] (1)");
  expect(run.tool.driver.rules[library.ruleIndex].id).toBe(library.ruleId);
});

test.each(["text", "concise", "json", "github", "gitlab", "sarif"] as const)("%s prints no control code", (format) => {
  expect(renderCheck(format, reportOf([HOSTILE]), PLAIN).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});
