import { readFileSync } from "node:fs";
import { posix, win32 } from "node:path";
import { Ajv } from "ajv";
import iconv from "iconv-lite";
import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import schemaOnDisk from "../../schemas/pyimport.schema.json";
import { type MemoryFiles, MemoryFileSystem } from "../../src/host/memory-file-system.js";
import { UserError } from "../../src/host/user-error.js";
import { applyConfig } from "../../src/project/config-filter.js";
import { requireRuleNames } from "../../src/project/config-names.js";
import { configJsonSchema } from "../../src/project/config-schema.js";
import { type Config, defaultConfig, findRepository, loadConfig } from "../../src/project/config.js";
import { RULE_NAMES } from "../../src/rules/catalogue.js";

const RELEASED = readFileSync(new URL("fixtures/config-0.1.toml", import.meta.url), "utf8");

const load = (files: MemoryFiles, start = "/p") => loadConfig(new MemoryFileSystem(files), start, RULE_NAMES);

async function complaintAbout(text: string): Promise<string> {
  const error: unknown = await load({ "/p/pyimport.toml": text }).catch((thrown: unknown) => thrown);
  if (!(error instanceof UserError)) throw new Error(`no UserError: ${String(error)}`);
  return error.message;
}

test("the configuration of release 0.1 keeps its meaning", async () => {
  const launch = { flags: [], args: [], cwd: "/p", env: {} };
  expect(await load({ "/p/pyimport.toml": RELEASED, "/p/src/": "" })).toMatchObject({
    file: "/p/pyimport.toml",
    folder: "/p",
    python: ".venv",
    roots: ["/p/src"],
    entryPoints: [
      { ...launch, target: { kind: "script", path: "manage.py" }, args: ["runserver"] },
      { ...launch, target: { kind: "module", name: "shop.worker" }, flags: ["I"] },
      { ...launch, target: { steps: [{ kind: "import", name: "shop.wsgi", attribute: "application" }] } },
      { ...launch, target: { kind: "code", code: "import shop" } },
      { ...launch, target: { kind: "script", path: "my tool.py" }, cwd: "/p/src", env: { PYTHONPATH: "lib" } },
    ],
    exclude: ["vendor/"],
    assumeInstalled: ["bpy"],
    select: ["circular-import", "module-not-found", "bad-all"],
    ignore: ["bad-all"],
    strict: true,
    baseline: "/p/known.json",
    severity: new Map([
      ["module-not-found", "warning"],
      ["wrong-case", "off"],
    ]),
    perFileIgnores: [
      { pattern: "docs/conf.py", rules: ["module-not-found"] },
      { pattern: "tests/data/", rules: null },
    ],
  });
});

describe("finding the configuration", () => {
  test.each([
    "[tool.pyimport]\nstrict = true",
    '[ tool . "pyimport" ]\nstrict = true',
    "[tool]\npyimport = { strict = true }",
    "tool.pyimport.strict = true",
  ])("reads %j in pyproject.toml", async (text) => {
    expect((await load({ "/p/pyproject.toml": text })).strict).toBe(true);
  });

  test("a pyproject.toml without our table is passed over, even a broken one", async () => {
    const files = { "/p/pyproject.toml": 'dev = ["pyimport-cli==1", \n' };
    expect(await load(files)).toEqual(defaultConfig("/p"));
  });

  test("pyimport.toml wins, with or without the header", async () => {
    const other = { "/p/pyproject.toml": '[tool.pyimport]\npython = "b"' };
    expect((await load({ ...other, "/p/pyimport.toml": 'python = "a"' })).python).toBe("a");
    expect((await load({ ...other, "/p/pyimport.toml": '[tool.pyimport]\npython = "a"' })).python).toBe("a");
  });

  test("looks upward, but not out of the repository", async () => {
    const files = { "/p/pyimport.toml": "strict = true", "/p/a/b/pyproject.toml": "[project]", "/p/c/.git/": "" };
    expect((await load(files, "/p/a/b")).folder).toBe("/p");
    expect((await load(files, "/p/c")).file).toBeNull();
    expect(findRepository(new MemoryFileSystem(files), "/p/c/d")).toBe("/p/c");
    expect(findRepository(new MemoryFileSystem(files), "/p/a")).toBe("/p/a");
  });

  test.each([
    ["a BOM and CRLF", Buffer.from('\uFEFF[tool.pyimport]\r\npython = "é"\r\n')],
    ["UTF-16", Buffer.from('\uFEFF[tool.pyimport]\r\npython = "é"\r\n', "utf16le")],
  ])("reads a file saved with %s", async (_, bytes) => {
    expect((await load({ "/p/pyproject.toml": bytes })).python).toBe("é");
  });

  test("reads a file saved as Latin-1", async () => {
    expect((await load({ "/p/pyimport.toml": Buffer.from('python = "é"', "latin1") })).python).toBe("é");
  });

  test.each([
    ["a character that ends in the byte of a backslash", 'exclude = ["一覧表"]', "cp932"],
    ["a pattern that would be misread", 'exclude = ["古い"]', "cp932"],
    ["a folder that is not found", 'roots = ["код"]', "cp1251"],
  ])("names a legacy encoding as the cause of %s", async (_, line, encoding) => {
    const bytes = iconv.encode(`[tool.pyimport]\n${line}\n`, encoding);
    await expect(load({ "/p/pyproject.toml": bytes })).rejects.toThrow("line 2 is in a legacy encoding");
  });
});

test.each([
  ["exlude = []", 'there is no key "exlude"; did you mean "exclude"?'],
  ["entry_points = []", 'did you mean "entry-points"?'],
  ["colour = 1", "the keys are python, roots,"],
  ['ignore = ["circular-imports"]', 'ignore[0]: there is no rule "circular-imports"; did you mean "circular-import"?'],
  ['select = ["E501"]', "`pyimport rule` lists them"],
  ["strict =\u00a0true", "1:9: not valid TOML: this is a non-breaking"],
  ["strict\u00a0= true", "this is a non-breaking"],
  ["python = “.venv”", "this is a curly quote"],
  ["select = [1]", "select[0]: must be a rule's name"],
  ['select = "bad-all"', "select: must be a list"],
  ['strict = "yes"', "strict: must be true or false"],
  ['python = ""', "python: must not be empty"],
  ['severity.bad_all = "off"', 'there is no rule "bad_all"; did you mean "bad-all"?'],
  ['severity.bad-all = "warn"', 'severity.bad-all: must be one of "error", "warning", "info", "off"'],
  ['per-file-ignores."a.py" = ["circular"]', 'per-file-ignores."a.py"[0]: there is no rule "circular"; did you mean'],
  ['entry-points = [{ launch = "a.py", cdw = "x" }]', 'entry-points[0]: there is no key "cdw"; did you mean "cwd"?'],
  ["entry-points = [3]", "entry-points[0]: must be the words after `python`"],
  ['entry-points = ["-m"]', 'entry-points[0]: "-m" must be a script'],
  ['roots = ["scr"]', 'roots: there is no folder "scr"'],
  ['assume-installed = ["google.cloud"]', "must be the top-level name"],
  ["strict = true\nroots = [", "/p/pyimport.toml:2:"],
])("explains what is wrong with %j", async (text, words) => {
  expect(await complaintAbout(text)).toContain(words);
});

test("names every mistake at once", async () => {
  expect(await complaintAbout("strct = true\nroots = 1")).toMatch(/roots: must be a list[^]*"strct"/);
});

test("a misspelt rule on the command line is named with its flag", () => {
  expect(() => requireRuleNames(["bad-all", "wrongcase"], RULE_NAMES, "--select")).toThrow(
    '--select: there is no rule "wrongcase"; did you mean "wrong-case"?',
  );
});

describe("the JSON Schema", () => {
  test("is up to date (npm run schema)", () => {
    expect(schemaOnDisk).toEqual(configJsonSchema(RULE_NAMES));
  });

  test("takes what we take, and refuses what we refuse", () => {
    const isValid = new Ajv().compile(schemaOnDisk);
    expect(isValid(parse(RELEASED))).toBe(true);
    expect([{ exlude: [] }, { ignore: ["nope"] }, { severity: { nope: "off" } }].filter((one) => isValid(one))).toEqual(
      [],
    );
  });
});

describe("applyConfig", () => {
  const findings = [
    { rule: "bad-all", severity: "error", file: "/p/a.py" },
    { rule: "wrong-case", severity: "error", file: "/p/tests/data/b.py" },
    { rule: "wrong-case", severity: "warning", file: "/elsewhere/b.py" },
  ] as const;
  const apply = (changes: Partial<Config>) => applyConfig(findings, { ...defaultConfig("/p"), ...changes }, posix);

  test("selects, ignores and regrades", () => {
    expect(apply({})).toEqual(findings);
    expect(apply({ select: ["bad-all"] })).toEqual([findings[0]]);
    expect(apply({ select: ["bad-all"], ignore: ["bad-all"] })).toEqual([]);
    const severity = new Map([["bad-all", "info"] as const, ["wrong-case", "off"] as const]);
    expect(apply({ severity })).toEqual([{ ...findings[0], severity: "info" }]);
  });

  test.each(["b.py", "tests", "tests/", "tests/*", "tests/**/*.py", "./tests/data/b.py"])("%s matches", (pattern) => {
    expect(apply({ perFileIgnores: [{ pattern, rules: null }] })).toEqual([findings[0], findings[2]]);
    expect(apply({ perFileIgnores: [{ pattern, rules: ["bad-all"] }] })).toEqual(findings);
  });

  test("matches Windows paths", () => {
    const config = { ...defaultConfig("C:\\p"), perFileIgnores: [{ pattern: "tests/*.py", rules: null }] };
    const [inside, outside] = ["C:\\p\\tests\\a.py", "D:\\tests\\a.py"].map((file) => ({ ...findings[0], file }));
    expect(applyConfig([inside!, outside!], config, win32)).toEqual([outside]);
  });
});
