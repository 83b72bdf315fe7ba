import { isPassing, observePassingVariables } from "../../host/passing-variables.js";
import type { Slot } from "./values.js";

/** The entries of `os.environ`. A saved run has to know whether the program looked at one that will soon differ. */
export class EnvironEntries extends Map<string, Slot> {
  override get(name: string): Slot | undefined {
    if (isPassing(name)) observePassingVariables();
    return super.get(name);
  }

  override has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  override keys(): MapIterator<string> {
    observePassingVariables();
    return super.keys();
  }

  override values(): MapIterator<Slot> {
    observePassingVariables();
    return super.values();
  }

  override [Symbol.iterator](): MapIterator<[string, Slot]> {
    observePassingVariables();
    return super[Symbol.iterator]();
  }
}
