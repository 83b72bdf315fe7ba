/** What the models of built-in and library calls share. */
import type { Machine } from "../machine.js";
import type { ModuleValue } from "../values/module.js";
import { Instance, is, type Model, peek, type Value } from "../values/values.js";

export type Models = Readonly<Record<string, Model>>;

/** How we stand in for parts of one module, once its body has run. */
export interface ModuleModel {
  readonly functions?: Models;
  readonly setUp?: (m: Machine, module: ModuleValue) => void;
}

/** How we stand in for a built-in class. */
export interface TypeModel {
  readonly call?: Model;
  readonly methods?: Models;
  readonly staticMethods?: Models;
}

/** Looks up a name from the user's code, to which `constructor` is a name like any other. */
export function entryFor<Entry>(table: Readonly<Record<string, Entry>>, name: string): Entry | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** A parameter that may be given by position or by name. */
export function argument(
  args: readonly Value[],
  keywords: ReadonlyMap<string, Value>,
  index: number,
  name: string,
): Value | undefined {
  return index < args.length ? args[index] : keywords.get(name);
}

/** The text of a str or a `Path`. */
export function pathText(value: Value | undefined): string | undefined {
  if (is(value, "path")) return value.text;
  return typeof value === "string" ? value : undefined;
}

export const firstArgument: Model = (_, [first]) => first;
export const doNothing: Model = () => null;

export function builtinInstance(m: Machine, typeName: string, fields: Readonly<Record<string, Value>>): Instance {
  const instance = new Instance(m.types.get(typeName));
  for (const name in fields) instance.fields.entries.set(name, fields[name] as Value);
  return instance;
}

export function isBuiltinInstance(m: Machine, value: Value | undefined, typeName: string): value is Instance {
  return is(value, "instance") && value.type.mro.includes(m.types.get(typeName));
}

export function fieldOf(owner: Value | undefined, name: string): Value | undefined {
  if (is(owner, "module")) return peek(owner.namespace.entries.get(name));
  return is(owner, "instance") ? peek(owner.fields.entries.get(name)) : undefined;
}
