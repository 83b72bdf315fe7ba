import { afterAll } from "vitest";
import type { Python } from "../support/interpreters.js";
import { Sandbox } from "./sandbox.js";

/** A sandbox that is made on first use, and lasts until the suite being declared ends. */
export function sandboxForSuite(python: Python): () => Sandbox {
  let sandbox: Sandbox | undefined;
  afterAll(() => sandbox?.remove());
  return () => (sandbox ??= new Sandbox(python));
}
