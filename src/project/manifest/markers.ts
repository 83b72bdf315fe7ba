/** The condition after the semicolon of a requirement, as in `tomli; python_version < "3.11"`. */
import type { Interpreter } from "../../host/interpreter.js";

type Target = Pick<Interpreter, "version" | "platform">;

const COMPARISON = /(\w+)\s*(==|!=|<=|>=|<|>)\s*["']([^"'*]*)["']/g;
const SYSTEMS: Readonly<Record<string, string>> = { win32: "Windows", darwin: "Darwin", linux: "Linux" };

/** True only where that is certain. */
export function isForAnotherPython(requirement: string, target: Target): boolean {
  const marker = /;([^#]*)/.exec(requirement)?.[1];
  if (marker === undefined) return false;
  // Ignoring brackets errs on the safe side: `a and (b or c)` is read as the weaker `a and b or c`.
  return marker
    .split(/\bor\b/)
    .every((clause) =>
      [...clause.matchAll(COMPARISON)].some(([, name = "", op = "", value = ""]) => isFalse(name, op, value, target)),
    );
}

/** Whether the interpreter is below the lower bound of a `requires-python`. */
export function isTooOld(requiresPython: string, target: Target): boolean {
  const lowest = /(?:>=?|~=?|\^|==)\s*(\d+(?:\.\d+)*)/.exec(requiresPython)?.[1];
  return lowest !== undefined && isFalse("python_full_version", ">=", lowest, target);
}

function isFalse(name: string, operator: string, value: string, target: Target): boolean {
  const order = compare(name, value, target);
  if (order === undefined) return false;
  if (operator === "!=") return order === 0;
  return !operator.includes(order === 0 ? "=" : order < 0 ? "<" : ">");
}

function compare(name: string, value: string, { version, platform }: Target): number | undefined {
  if (name === "python_version" || name === "python_full_version") {
    const wanted = value.split(".").map((part) => parseInt(part));
    const own = version.slice(0, name === "python_version" ? 2 : 3);
    return [0, 1, 2].map((index) => (own[index] ?? 0) - (wanted[index] ?? 0)).find(Boolean) ?? 0;
  }
  const own = new Map([
    ["sys_platform", platform],
    ["platform_system", SYSTEMS[platform]],
    ["os_name", platform === "win32" ? "nt" : "posix"],
    ["platform_python_implementation", "CPython"],
  ]).get(name);
  return own === undefined ? undefined : Number(own !== value);
}
