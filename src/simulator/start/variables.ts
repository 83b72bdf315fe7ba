import type { Launch, PythonFlag } from "../launch.js";

export function hasFlag({ flags }: Launch, ...wanted: PythonFlag[]): boolean {
  return wanted.some((flag) => flags.includes(flag));
}

/** One of Python's own environment variables; undefined where it is empty, or -E or -I hides it. */
export function pythonVariable(launch: Launch, name: string): string | undefined {
  return hasFlag(launch, "E", "I") ? undefined : launch.env[name] || undefined;
}
