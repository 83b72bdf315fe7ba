import type { Raised } from "../raised.js";
import type { ModuleValue } from "../values/module.js";
import type { Slot } from "../values/values.js";

export interface Sharing {
  isCurrent(name: string, slot: Slot, file?: string): boolean;
  reuse(module: ModuleValue): void;
  knownFailure(module: ModuleValue): Raised | undefined;
  noteFailure(module: ModuleValue, raised: Raised): void;
}
