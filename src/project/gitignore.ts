import ignore, { type Ignore } from "ignore";
import type { FileSystem } from "../host/file-system.js";
import { isWithin } from "../host/paths.js";
import { memoize } from "../host/remember.js";
import { readText } from "../host/text.js";
import { findRepository } from "./config.js";
import { namesBelow } from "./folders.js";

/** The lines of one ignore file, and the folder that they are relative to. */
export class IgnoreRules {
  private readonly matcher: Ignore;

  constructor(
    private readonly fs: FileSystem,
    private readonly folder: string,
    lines: string | readonly string[],
  ) {
    this.matcher = ignore({ ignoreCase: false, allowRelativePaths: true }).add(lines);
  }

  /** Undefined where no line speaks of the path. */
  ignores(path: string, kind: "file" | "folder"): boolean | undefined {
    if (path === this.folder || !isWithin(this.fs.paths, this.folder, path)) return undefined;
    const relative = namesBelow(this.folder, path, this.fs.paths).join("/");
    const { ignored, unignored } = this.matcher.test(kind === "folder" ? `${relative}/` : relative);
    return ignored || unignored ? ignored : undefined;
  }
}

/** What git leaves out: each .gitignore from `top` down, and .git/info/exclude. */
export class GitIgnore {
  /** Nearest first, which is their order of precedence. */
  private readonly rulesIn = memoize((folder: string): IgnoreRules[] => {
    const { fs, top } = this;
    if (!isWithin(fs.paths, top, folder)) return [];
    const own = this.read(folder, ".gitignore", folder);
    if (folder === top) return [...own, ...this.read(fs.paths.join(top, ".git", "info"), "exclude", top)];
    return [...own, ...this.rulesIn(fs.paths.dirname(folder))];
  });

  private constructor(
    private readonly fs: FileSystem,
    private readonly top: string,
  ) {}

  /** Whoever points at an ignored folder, such as a package in .venv, wants to see what is in it. */
  static around(fs: FileSystem, root: string): GitIgnore {
    const ofRepository = new GitIgnore(fs, findRepository(fs, root));
    return ofRepository.ignores(root, "folder") ? new GitIgnore(fs, root) : ofRepository;
  }

  ignores(path: string, kind: "file" | "folder"): boolean {
    for (const rules of this.rulesIn(this.fs.paths.dirname(path))) {
      const verdict = rules.ignores(path, kind);
      if (verdict !== undefined) return verdict;
    }
    return false;
  }

  private read(folder: string, name: string, base: string): IgnoreRules[] {
    const text = this.fs.list(folder)?.has(name) ? readText(this.fs, this.fs.paths.join(folder, name)) : undefined;
    return text === undefined ? [] : [new IgnoreRules(this.fs, base, text)];
  }
}
