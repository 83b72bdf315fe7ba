/** What a module is like once it has been imported. */
import { lastName, parentName } from "../finders/dotted-names.js";
import { parseText } from "../syntax/index.js";
import { Absent } from "./evaluate/attributes.js";
import { executeBlock } from "./evaluate/statements.js";
import { codeOf, Frame } from "./frame.js";
import { runBody } from "./imports/module-body.js";
import { probeModuleAttribute } from "./imports/module-attributes.js";
import { createModule } from "./imports/modules.js";
import type { Launch } from "./launch.js";
import { Machine } from "./machine.js";
import { asRaised } from "./raised.js";
import { runToEnd } from "./replay.js";
import type { Run } from "./run.js";
import { ModuleValue } from "./values/module.js";
import { is, Maybe, peek, type Slot } from "./values/values.js";
import type { World } from "./world.js";

export type AttributeState = "module" | "other" | "lazy" | "absent";

export interface ImportInspection {
  readonly run: Run;
  /** What `from name import *` would bind; when not complete, perhaps more or less. */
  readonly starNames: readonly string[];
  readonly isStarComplete: boolean;
  /** What the import left under this name, dotted for one in a loaded submodule. `lazy`: nothing, but asking for it would work. */
  attribute(name: string): AttributeState;
}

/** `launch` is one that imports `name`. */
export function inspectImport(world: World, launch: Launch, name: string): ImportInspection {
  const m = new Machine(world, launch);
  const run = runToEnd(m);
  const module = peek(m.sysModules.entries.get(name));
  if (!is(module, "module") || m.isBroken)
    return { run, starNames: [], isStarComplete: false, attribute: () => "absent" };
  // Asking for one name may bind others, and must not add to the run.
  const loaded = [...m.sysModules.entries].flatMap(([key, slot]) =>
    is(slot, "module") && `${key}.`.startsWith(`${name}.`) ? [{ key, slot }] : [],
  );
  const parents = new Map(
    loaded.map(({ key, slot }) => [key, { parent: slot, bound: new Map(slot.namespace.entries) }]),
  );
  m.takeTrace();
  let star: ReturnType<typeof importAll> | undefined;
  return {
    run,
    get starNames() {
      return (star ??= importAll(m, name)).names;
    },
    get isStarComplete() {
      return (star ??= importAll(m, name)).isComplete;
    },
    attribute: (path) => {
      const found = parents.get(parentName(`${name}.${path}`));
      return found === undefined ? "absent" : stateOf(m, found.parent, lastName(path), found.bound.get(lastName(path)));
    },
  };
}

function importAll(m: Machine, name: string): { names: string[]; isComplete: boolean } {
  const parsed = parseText(`from ${name} import *`, m.interpreter.version);
  const scratch = new ModuleValue("<inspect>", "synthetic", "library", null);
  const { namespace } = scratch;
  const frame = new Frame("module", scratch, codeOf("<string>", parsed), namespace, namespace, null);
  const hasWorked = succeeds(() => runBody(m, scratch, () => m.within(frame, () => executeBlock(m, parsed.body))));
  const isComplete =
    hasWorked && !namespace.isOpen && ![...namespace.entries.values()].some((slot) => slot instanceof Maybe);
  return { names: scratch.names(), isComplete };
}

function stateOf(m: Machine, module: ModuleValue, name: string, slot: Slot | undefined): AttributeState {
  if (typeof slot === "object" && slot?.tag === "lazy") return "lazy";
  if (slot !== undefined) return is(peek(slot), "module") ? "module" : "other";
  const fullName = `${module.name}.${name}`;
  if (m.lazySubmodules.has(fullName)) return "lazy";
  // With a stand-in for the submodule, the module's `__getattr__` answers without its being replayed.
  const isLoaded = m.sysModules.entries.has(fullName);
  if (!isLoaded) m.sysModules.entries.set(fullName, createModule(fullName, "synthetic", module.owner));
  const current = module.namespace.entries.get(name);
  module.namespace.entries.delete(name);
  let isAnswered = false;
  succeeds(() => (isAnswered = !(probeModuleAttribute(m, module, name) instanceof Absent)));
  m.heap.set(module.namespace, name, current);
  if (!isLoaded) m.sysModules.entries.delete(fullName);
  return isAnswered ? "lazy" : "absent";
}

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (thrown) {
    asRaised(thrown);
    return false;
  }
}
