/** The cache may save time, and may never change an answer. */
import { execFile } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { symlinkSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { afterAll, describe, expect, test } from "vitest";
import { makeTempFolder, removeFolder, writeFiles, type Files } from "../support/files.js";
import { defaultPython, findPython, PYTHON3_VERSIONS } from "../support/interpreters.js";
import { tempProject, tempVenv } from "../support/project.js";
import { BARE_ENVIRONMENT, REPOSITORY, run, type Environment } from "../support/run.js";

const WORKING = { "main.py": "import shop\n", "shop.py": "import json\n", "pyimport.toml": "" };
/** As long as the working shop.py. */
const BROKEN_SHOP = "import jzon\n";
/** After this long, a file is known by its times and not by its contents. */
const SETTLED_MS = 3200;
const OTHER_PYTHON = PYTHON3_VERSIONS.map(findPython).find((python) => python && python !== defaultPython());

/** A copy of its own, since another build is another key. */
const INSTALLED = makeTempFolder();
const CLI = join(INSTALLED, "bin/pyimport.js");
for (const part of ["bin", "dist"]) cpSync(join(REPOSITORY, part), join(INSTALLED, part), { recursive: true });
afterAll(() => removeFolder(INSTALLED));

class Bench {
  readonly cwd: string;
  readonly cache: string;
  readonly venv = tempVenv();
  readonly env: Record<string, string | undefined>;

  constructor(
    readonly words: readonly string[],
    files: Files = WORKING,
  ) {
    this.cwd = tempProject(files);
    this.cache = join(this.cwd, "../cache/pyimport");
    this.env = { XDG_CACHE_HOME: join(this.cwd, "../cache"), VIRTUAL_ENV: this.venv.root };
  }

  run(more: readonly string[] = [], env: Environment = {}) {
    return run(process.execPath, [CLI, ...this.words, ...more], { cwd: this.cwd, env: { ...this.env, ...env } });
  }

  entries(): string[] {
    return readdirSync(this.cache).flatMap((name) => (name === "CACHEDIR.TAG" ? [] : join(this.cache, name)));
  }

  /** A run that is worked out saves its answer anew, so one that writes nothing was repeated. */
  warm() {
    const first = this.run();
    expect(this.repeated()).toEqual(first);
    return first;
  }

  repeated() {
    const written = () => this.entries().map((file) => [file, statSync(file).ino, statSync(file).ctimeMs]);
    const before = written();
    const ran = this.run();
    expect(written()).toEqual(before);
    return ran;
  }

  /** After `change`, the saved run still stands, and rightly. */
  expectToOutlive(change: () => void): void {
    this.warm();
    change();
    expect(this.repeated()).toEqual(this.run(["--no-cache"]));
  }

  /** After `change`, a warm run gives another answer: the one that a run without the cache gives. */
  expectToNotice(change: () => void): void {
    const before = this.warm();
    change();
    const after = this.run();
    expect(after).toEqual(this.run(["--no-cache"]));
    expect(after.status).toBeLessThan(2);
    expect(after.stdout).not.toEqual(before.stdout);
  }
}

function breakKeepingTimes(file: string): void {
  const { atime, mtime } = statSync(file);
  writeFileSync(file, BROKEN_SHOP);
  utimesSync(file, atime, mtime);
}

describe.each([[["explain", "main.py"]], [["check"]]])("%j notices", (words) => {
  test("an edit within the same second, that keeps the size and the time", () => {
    const bench = new Bench(words);
    const shop = join(bench.cwd, "shop.py");
    utimesSync(shop, 1e9, 1e9);
    bench.expectToNotice(() => breakKeepingTimes(shop));
  });

  test("the same edit to a file that has long been left alone", async () => {
    const bench = new Bench(words);
    const shop = join(bench.cwd, "shop.py");
    utimesSync(shop, 1e9, 1e9);
    await setTimeout(SETTLED_MS);
    bench.expectToNotice(() => breakKeepingTimes(shop));
  });

  test("a syntax error in a function that was sound", () => {
    const bench = new Bench(words, { ...WORKING, "shop.py": "def total():\n    return 1 + 2\n" });
    bench.expectToNotice(() => writeFiles(bench.cwd, { "shop.py": "def total():\n    return 1 $ 2\n" }));
  });

  test("an edit to a function that is called", () => {
    const shop = (name: string) => ({ "shop.py": `def pick():\n    return "${name}"\n__import__(pick())\n` });
    const bench = new Bench(words, { ...WORKING, ...shop("json") });
    bench.expectToNotice(() => writeFiles(bench.cwd, shop("jzon")));
  });

  test("an edit to an idle function that moves the failing line", () => {
    const shop = (body: string) => ({ "shop.py": `def idle():\n${body}import jzon\n` });
    const bench = new Bench(words, { ...WORKING, ...shop("    pass\n") });
    bench.expectToNotice(() => writeFiles(bench.cwd, shop("    pass\n    pass\n")));
  });

  test.each(['os.getenv("GIT_DIR")', '"GIT_DIR" in dict(os.environ)'])("a variable of git's that %s reads", (test) => {
    const bench = new Bench(words, { ...WORKING, "shop.py": `import os\nif ${test}:\n    import jzon\n` });
    bench.expectToNotice(() => (bench.env.GIT_DIR = ".git"));
  });

  test("a new file that shadows another", () => {
    const bench = new Bench(words);
    bench.expectToNotice(() => writeFiles(bench.cwd, { "json.py": "" }));
  });

  test("a file that has gone", () => {
    const bench = new Bench(words);
    bench.expectToNotice(() => rmSync(join(bench.cwd, "shop.py")));
  });

  test.each([
    ["a package that is installed", { "jzon/__init__.py": "" }],
    ["a .pth file that is installed", { "extra.pth": "extra\n", "extra/jzon.py": "" }],
  ])("%s", (_, installed) => {
    const bench = new Bench(words, { ...WORKING, "shop.py": BROKEN_SHOP });
    bench.expectToNotice(() => writeFiles(bench.venv.sitePackages, installed));
  });

  test("a new configuration", () => {
    const bench = new Bench(words, { ...WORKING, "shop.py": BROKEN_SHOP });
    bench.expectToNotice(() => writeFiles(bench.cwd, { "pyimport.toml": 'assume-installed = ["jzon"]\n' }));
  });

  test("a new PYTHONPATH", () => {
    const bench = new Bench(words, { ...WORKING, "shop.py": BROKEN_SHOP });
    bench.expectToNotice(() => (bench.env.PYTHONPATH = tempProject({ "jzon.py": "" })));
  });

  test.skipIf(!OTHER_PYTHON)("another interpreter under the same name", () => {
    const link = join(tempProject(), "python");
    symlinkSync(defaultPython().executable, link);
    new Bench([...words, "--python", link]).expectToNotice(() => {
      rmSync(link);
      symlinkSync(OTHER_PYTHON!.executable, link);
    });
  });
});

describe.each([[["explain", "main.py"]], [["check"]], [["graph"]]])("%j is not worked out anew after", (words) => {
  const IDLE = { ...WORKING, "shop.py": "import json\ndef total():\n    return 1\n" };

  test.each([
    ["an edit to a function that nothing calls", "import json\ndef total():\n    two = 2\n    return two\n"],
    ["a comment at the end", `${IDLE["shop.py"]}\n# done\n`],
    ["a file is saved as it was", IDLE["shop.py"]],
  ])("%s", (_, text) => {
    const bench = new Bench(words, IDLE);
    bench.expectToOutlive(() => writeFiles(bench.cwd, { "shop.py": text }));
  });

  test("a change in what git tells a hook", () => {
    const bench = new Bench(words);
    bench.expectToOutlive(() => (bench.env.GIT_AUTHOR_DATE = "@1700000000 +0000"));
  });
});

describe("a cache that can't be used is passed over", () => {
  const flipLastByte = (file: string) => {
    const bytes = readFileSync(file);
    bytes[bytes.length - 1]! ^= 1;
    writeFileSync(file, bytes);
  };

  test.each([
    ["damaged entries", flipLastByte],
    ["entries that are cut short", (file: string) => truncateSync(file, statSync(file).size >> 1)],
    ["empty entries", (file: string) => truncateSync(file)],
    ["folders in place of entries", (file: string) => (rmSync(file), writeFiles(file, { "x/": "" }))],
  ])("%s", (_, damage) => {
    const bench = new Bench(["check"]);
    const expected = bench.warm();
    bench.entries().forEach((file) => damage(file));
    expect(bench.run()).toEqual(expected);
  });

  test("a read-only folder", () => {
    const bench = new Bench(["check"]);
    bench.expectToNotice(() => {
      chmodSync(bench.cache, 0o500);
      writeFiles(bench.cwd, { "shop.py": BROKEN_SHOP });
    });
    chmodSync(bench.cache, 0o700);
  });

  test("a folder that can't be made", () => {
    const bench = new Bench(["check"]);
    writeFiles(join(bench.cwd, ".."), { cache: "a file" });
    expect(bench.run()).toEqual(bench.run(["--no-cache"]));
  });
});

test("runs at the same time agree, and leave a cache that works", async () => {
  const bench = new Bench(["check"]);
  const options = { cwd: bench.cwd, env: { ...BARE_ENVIRONMENT, ...bench.env } };
  const runs = await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, [CLI, "check"], options)));
  const { stdout, stderr } = bench.run(["--no-cache"]);
  for (const ran of [...runs, bench.warm()]) expect(ran).toMatchObject({ stdout, stderr });
});

test("a run that is worked out anew rewrites only its answer, so the compiled code was accepted", () => {
  const bench = new Bench(["check"]);
  bench.run();
  const before = new Map(bench.entries().map((file) => [file, statSync(file).ctimeMs]));
  writeFiles(bench.cwd, { "notes.txt": "" });
  bench.run();
  expect(bench.entries().filter((file) => statSync(file).ctimeMs !== before.get(file))).toHaveLength(1);
});

test("--no-cache writes nothing", () => {
  const bench = new Bench(["check"]);
  expect(bench.run(["--no-cache"]).status).toBe(0);
  expect(existsSync(bench.cache)).toBe(false);
});

test("no cache is kept inside the checkout", () => {
  const bench = new Bench(["check"]);
  expect(bench.run([], { XDG_CACHE_HOME: join(bench.cwd, "cache") }).status).toBe(0);
  expect(existsSync(join(bench.cwd, "cache"))).toBe(false);
});

test("entries that were copied into place are not believed", () => {
  const bench = new Bench(["check"]);
  bench.warm();
  const copied = bench.entries();
  cpSync(bench.cache, `${bench.cache}-copy`, { recursive: true });
  rmSync(bench.cache, { recursive: true });
  cpSync(`${bench.cache}-copy`, bench.cache, { recursive: true });
  bench.run();
  expect(bench.entries()).toHaveLength(2 * copied.length);
});
