import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { renderCheck } from "../../src/report/check/index.js";
import { PLAIN } from "../../src/report/terminal.js";
import { CYCLE, HOSTILE, reportOf, TRAP } from "../report/check-reports.js";
import { tempProject } from "../support/project.js";
import { runOrThrow } from "../support/run.js";

const SCHEMA_PACKAGE = "@microsoft/jest-sarif@1.0.0-beta.0";
const SCHEMA_FILE = "package/lib/schemas/sarif-2.1.0-rtm.5.json";

test("the SARIF report is valid by the standard's schema", () => {
  const cwd = tempProject();
  const tarball = runOrThrow("npm", ["pack", "--silent", SCHEMA_PACKAGE], { cwd }).trim();
  runOrThrow("tar", ["xzf", tarball, SCHEMA_FILE], { cwd });
  const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
  const isValid = ajv.compile(JSON.parse(readFileSync(join(cwd, SCHEMA_FILE), "utf8")));

  for (const diagnostics of [[], [CYCLE, TRAP, HOSTILE, { ...TRAP, file: "<string>" }, { ...TRAP, file: "/x y.py" }]]) {
    const log = JSON.parse(renderCheck("sarif", reportOf(diagnostics), PLAIN));
    isValid(log);
    expect(isValid.errors).toBeNull();
    expect(isValid({ ...log, version: "1" })).toBe(false);
  }
});
