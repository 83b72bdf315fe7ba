import { homedir } from "node:os";
import { attempt } from "./attempt.js";
import type { FileSystem } from "./file-system.js";

export type Variables = Readonly<Record<string, string | undefined>>;

/** Where pyimport was started. */
export interface Surroundings {
  readonly fs: FileSystem;
  readonly cwd: string;
  readonly env: Variables;
  readonly projectRoot: string;
}

export function homeFolder(env: Variables): string {
  return (process.platform === "win32" ? env.USERPROFILE : env.HOME) || (attempt(homedir) ?? "/");
}

/** The folders of PATH as written, so some may be relative. */
export function searchPathOf(fs: FileSystem, env: Variables): string[] {
  return (env.PATH ?? env.Path)?.split(fs.paths.delimiter) ?? [];
}
