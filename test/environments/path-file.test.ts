/** An interpreter with a `._pth` file, as Windows' embeddable package has. */
import { existsSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MemoryFileSystem } from "../../src/host/memory-file-system.js";
import { pathFileOf } from "../../src/host/path-file.js";
import { expectAgreement, MISSING } from "../support/agreement.js";
import { writeFiles } from "../support/files.js";
import { createInstallation } from "../support/installation.js";
import { tempProject } from "../support/project.js";
import { describeEachPython, PYTHON3_VERSIONS } from "../support/pythons.js";
import { run, runCli } from "../support/run.js";

const SINCE_3_11 = PYTHON3_VERSIONS.filter((version) => Number(version.split(".")[1]) >= 11);

describeEachPython(SINCE_3_11, "a ._pth file", (python) => {
  function install(cwd: string, firstLines: string) {
    const base = createInstallation(join(cwd, "../base"), python);
    const stdlib = `../lib/python${python.version}`;
    writeFileSync(`${realpathSync(base.python)}._pth`, `${firstLines}\n${stdlib}\n${stdlib}/lib-dynload\n`);
    return base;
  }

  test("leaves out the working folder, PYTHONPATH and site-packages", () => {
    const cwd = tempProject({ "here.py": "", "lib/there.py": "", "listed/shop.py": "" });
    const base = install(cwd, `${cwd}/listed\n#import site`);
    writeFiles(base.sitePackages, { "installed.py": "" });
    expectAgreement(
      { python: base.python, cwd, env: { PYTHONPATH: "lib" } },
      { shop: "listed/shop.py", here: MISSING, there: MISSING, installed: MISSING },
    );
  });

  test("with `import site` is refused, since -S cannot keep installed code from running", () => {
    const cwd = tempProject();
    const base = install(cwd, `${cwd}\nimport site`);
    const trap = join(cwd, "sprung");
    writeFiles(cwd, { "sitecustomize.py": `open("${trap}", "w").close()\n` });
    const { status, stderr } = runCli(["explain", "-c", "pass", "--python", base.python], { cwd });
    expect([status, stderr.includes("the line `import site` in"), existsSync(trap)]).toEqual([2, true, false]);

    run(base.python, ["-I", "-S", "-c", "pass"]);
    expect(existsSync(trap)).toBe(true);
  });
});

test("on Windows the file is named after the DLL, or else after the executable", () => {
  const found = (...names: string[]) => {
    const files = Object.fromEntries(["python.exe", ...names].map((name) => [`C:\\py\\${name}`, ""]));
    return pathFileOf(new MemoryFileSystem(files, { style: "win32" }), "C:\\py\\python.exe");
  };
  expect(found("python._pth", "python312._pth")).toBe("C:\\py\\python312._pth");
  expect(found("python._pth")).toBe("C:\\py\\python._pth");
  expect(found("pythonw._pth")).toBeUndefined();
});
