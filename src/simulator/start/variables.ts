import { type Interpreter, isAtLeast, type Version } from "../../host/interpreter.js";
import { pathFileOf } from "../../host/path-file.js";
import type { Launch, PythonFlag } from "../launch.js";
import type { World } from "../world.js";

const hasPathFile = new WeakMap<Interpreter, boolean>();

/** The launch with the flags that the interpreter's `._pth` file implies. */
export function withImpliedFlags({ fs, interpreter }: World, launch: Launch): Launch {
  if (!hasPathFile.has(interpreter)) {
    const looksForOne = interpreter.platform === "win32" || isAtLeast(interpreter.version, 3, 11);
    hasPathFile.set(interpreter, looksForOne && pathFileOf(fs, interpreter.executable) !== undefined);
  }
  return hasPathFile.get(interpreter) ? { ...launch, flags: [...launch.flags, "I", "S"] } : launch;
}

export function hasFlag({ flags }: Launch, ...wanted: PythonFlag[]): boolean {
  return wanted.some((flag) => flags.includes(flag));
}

/** One of Python's own environment variables; undefined where it is empty, or -E or -I hides it. */
export function pythonVariable(launch: Launch, name: string): string | undefined {
  return hasFlag(launch, "E", "I") ? undefined : launch.env[name] || undefined;
}

/** Whether the script's folder, or the working folder, stays off sys.path. */
export function hasSafePath(launch: Launch, version: Version): boolean {
  const isAsked = hasFlag(launch, "P") || pythonVariable(launch, "PYTHONSAFEPATH") !== undefined;
  return hasFlag(launch, "I") || (isAsked && isAtLeast(version, 3, 11));
}
