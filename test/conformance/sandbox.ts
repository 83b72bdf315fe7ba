import { existsSync, mkdirSync, readdirSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { makeTempFolder, removeFolder, writeFiles } from "../support/files.js";
import type { Python } from "../support/interpreters.js";
import { BARE_ENVIRONMENT, type Environment } from "../support/run.js";
import { createVenv, type Venv } from "../support/venv.js";
import { wordsOf, type Case, type CaseFile } from "./case-format.js";

/** One way to start an interpreter. */
export interface Command {
  readonly python: string;
  readonly words: readonly string[];
  readonly cwd: string;
  readonly env: Environment;
}

/** A project folder beside a virtual environment. Cases take turns in it, so one probe serves them all. */
export class Sandbox {
  readonly base = makeTempFolder();
  readonly project = join(this.base, "project");
  readonly venv: Venv;
  private readonly cache = join(this.base, "cache");

  constructor(readonly python: Python) {
    this.venv = createVenv(join(this.base, "venv"), python);
  }

  /** Replaces whatever the last case left. */
  layOut(testCase: Case): Command {
    this.empty();
    this.write(testCase.files);
    const settings = (testCase.headers.env ?? []).map((setting) => this.expand(setting).split(/=(.*)/));
    // Python 2 has no virtual environments: the user site stands in.
    const isPython2 = this.python.version === "2.7";
    return {
      python: isPython2 ? this.python.executable : this.venv.python,
      words: wordsOf(testCase),
      cwd: join(this.project, testCase.headers.cwd?.[0] ?? ""),
      env: {
        ...BARE_ENVIRONMENT,
        HOME: join(this.base, "home"),
        XDG_CACHE_HOME: this.cache,
        ...(isPython2 && { PYTHONUSERBASE: this.venv.root }),
        ...Object.fromEntries(settings),
      },
    };
  }

  /** The real path of a file of the project or of site-packages; undefined for any other. */
  ownFile(path: string | null, cwd: string): string | undefined {
    if (path === null || path.startsWith("<")) return undefined;
    const absolute = resolve(cwd, path);
    const real = existsSync(absolute) ? realpathSync(absolute) : absolute;
    return real.startsWith(`${this.base}/`) ? real : undefined;
  }

  remove(): void {
    removeFolder(this.base);
  }

  private empty(): void {
    const leftovers = readdirSync(this.base).map((name) => join(this.base, name));
    leftovers.filter((path) => path !== this.venv.root && path !== this.cache).forEach(removeFolder);
    removeFolder(this.venv.sitePackages);
    mkdirSync(this.venv.sitePackages);
    mkdirSync(this.project);
  }

  private write(files: readonly CaseFile[]): void {
    const archives = new Map<string, Record<string, Uint8Array>>();
    for (const file of files) {
      const [name = "", member] = file.path.split("!");
      const path = this.locate(name);
      if (member) {
        archives.set(path, { ...archives.get(path), [member]: this.encode(file) });
      } else if (file.linkTarget) {
        mkdirSync(dirname(path), { recursive: true });
        symlinkSync(this.expand(file.linkTarget), path);
      } else {
        writeFiles("/", { [path]: this.encode(file) });
      }
    }
    for (const [path, members] of archives) writeFiles("/", { [path]: zipSync(members) });
  }

  private locate(name: string): string {
    return join(name.startsWith("site-packages/") ? dirname(this.venv.sitePackages) : this.project, name);
  }

  private encode({ text, options }: CaseFile): Uint8Array {
    const encoding = options.find((option) => option !== "crlf") ?? "utf-8";
    const saved = this.expand(text).replaceAll("\n", options.includes("crlf") ? "\r\n" : "\n");
    return encoding === "utf-8-sig" ? iconv.encode(saved, "utf-8", { addBOM: true }) : iconv.encode(saved, encoding);
  }

  private expand(text: string): string {
    return text.replaceAll("{root}", this.project).replaceAll("{site}", this.venv.sitePackages);
  }
}
