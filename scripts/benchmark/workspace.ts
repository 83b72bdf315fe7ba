/** Installs the peers and lays out the trees. Each part is made when first asked for, and kept for the next time. */
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));

export const PEERS = ["grimp==3.21", "pylint==4.2.0", "pyrefly==1.5.3", "ruff==0.17.8", "ty==1.5.0"];
export const PYRIGHT = "pyright@1.1.414";
export const TREES = { sympy: "sympy==1.14.0", django: "Django==5.2.20" };
/** What the trees import, and pandas. */
const LIBRARIES = ["asgiref==3.14.0", "mpmath==1.3.0", "pandas==3.1.2", "pytest==9.2.0", "sqlparse==0.6.1"];

export type TreeName = keyof typeof TREES;

export class Workspace {
  constructor(
    readonly folder: string,
    private readonly basePython: string,
  ) {}

  /** A copy, so that a build during the benchmark changes nothing. */
  installPyimport(): string {
    const home = join(this.folder, "pyimport");
    rmSync(home, { recursive: true, force: true });
    for (const part of ["bin", "dist"]) cpSync(join(REPOSITORY, part), join(home, part), { recursive: true });
    return join(home, "bin/pyimport.js");
  }

  peer(program: string): string {
    return join(this.venv("peers", PEERS), "bin", program);
  }

  pyright(): string {
    const home = this.once("pyright", PYRIGHT, (folder) => run("npm", ["install", "--prefix", folder, PYRIGHT]));
    return join(home, "node_modules/pyright/index.js");
  }

  /** The interpreter that every tool is pointed at. */
  python(): string {
    return join(this.venv("environment", LIBRARIES), "bin/python");
  }

  /** A project that holds just this package, as its wheel has it. Each `copy` is another folder. */
  tree(name: TreeName, copy?: string): string {
    return this.project(copy ? `${name}-${copy}` : name, TREES[name], (folder) => {
      pipInstall(this.python(), ["--no-deps", "--no-compile", "--target", folder, TREES[name]]);
      for (const entry of readdirSync(folder)) if (entry !== name) rmSync(join(folder, entry), { recursive: true });
    });
  }

  /** So many copies of SymPy, each under a name of its own. */
  copiesOfSympy(count: number): string {
    const original = this.tree("sympy");
    return this.project(`sympy-times-${count}`, TREES.sympy, (folder) => {
      const files = readdirSync(original, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".py"));
      for (const file of files) {
        const text = readFileSync(join(original, file), "latin1");
        for (let copy = 0; copy < count; copy++) {
          const renamed = text.replace(/\bsympy\b/g, `sympy${copy}`);
          writeFile(join(folder, file.replace(/\bsympy\b/g, `sympy${copy}`)), Buffer.from(renamed, "latin1"));
        }
      }
    });
  }

  /** `files` has the contents by relative path. */
  generated(name: string, files: Readonly<Record<string, string>>): string {
    return this.project(name, JSON.stringify(files), (folder) => {
      for (const [file, text] of Object.entries(files)) writeFile(join(folder, file), text);
    });
  }

  private project(name: string, recipe: string, fill: (folder: string) => void): string {
    return this.once(join("trees", name), recipe, (folder) => {
      fill(folder);
      writeFile(join(folder, "pyproject.toml"), "[tool.pyright]\nreportImportCycles = true\n");
    });
  }

  private venv(name: string, requirements: readonly string[]): string {
    return this.once(name, [this.basePython, ...requirements].join(), (folder) => {
      run(this.basePython, ["-m", "venv", folder]);
      pipInstall(join(folder, "bin/python"), requirements);
    });
  }

  private once(name: string, recipe: string, make: (folder: string) => void): string {
    const folder = join(this.folder, name);
    const receipt = `${folder}.made`;
    if (existsSync(receipt) && readFileSync(receipt, "utf8") === recipe) return folder;
    console.error(`making ${folder}`);
    for (const path of [receipt, folder]) rmSync(path, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    make(folder);
    writeFileSync(receipt, recipe);
    return folder;
  }
}

function writeFile(path: string, contents: string | Buffer): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

function pipInstall(python: string, words: readonly string[]): void {
  run(python, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...words]);
}

function run(command: string, words: readonly string[]): void {
  execFileSync(command, words, { stdio: ["ignore", "ignore", "inherit"] });
}
