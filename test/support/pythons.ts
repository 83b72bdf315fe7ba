import { describe, it } from "vitest";
import { findPython, type Python } from "./interpreters.js";

export * from "./interpreters.js";

/** One suite for each version. A version that this machine lacks shows as a skipped test. */
export function describeEachPython(versions: readonly string[], title: string, body: (python: Python) => void): void {
  for (const version of versions) {
    const python = findPython(version);
    if (python) describe(`${title} [${version}]`, () => body(python));
    else it.skip(`${title} [${version} is not installed]`);
  }
}
