import type { Interpreter } from "../../host/interpreter.js";
import { ClassValue, Descriptor, Native, Table } from "../values/values.js";
import { entryFor } from "./model.js";
import { typeModel } from "./registry.js";

const ALIASES: Readonly<Record<string, string>> = {
  IOError: "OSError",
  EnvironmentError: "OSError",
  WindowsError: "OSError",
};
const BASES: Readonly<Record<string, string>> = { bool: "int" };
/** A class that derives from one of these gains nothing that we cannot see. */
const FULLY_DESCRIBED = new Set(["object", "module", "ABC"]);

/** The classes that have no source: the built-in ones, and those of the import system. Made on first use. */
export class BuiltinTypes {
  private readonly types = new Map<string, ClassValue>();

  constructor(private readonly interpreter: Interpreter) {}

  get(name: string): ClassValue {
    let type = this.types.get(name);
    if (type === undefined) {
      const alias = this.interpreter.version[0] > 2 ? entryFor(ALIASES, name) : undefined;
      type = alias === undefined ? this.create(name) : this.get(alias);
      this.types.set(name, type);
    }
    return type;
  }

  private create(name: string): ClassValue {
    const type = new ClassValue(name, null, new Table());
    const ancestors = this.interpreter.exceptionAncestors[name];
    const bases = ancestors ?? [entryFor(BASES, name) ?? []].flat();
    if (name !== "object") type.mro = [type, ...[...bases, "object"].map((base) => this.get(base))];
    type.isOpen = ancestors === undefined && !FULLY_DESCRIBED.has(name);
    const { call = null, methods = {}, staticMethods = {} } = typeModel(name) ?? {};
    type.model = call;
    for (const [key, model] of Object.entries(methods)) type.members.entries.set(key, new Native(key, model));
    for (const [key, model] of Object.entries(staticMethods)) {
      type.members.entries.set(key, new Descriptor("static", new Native(key, model)));
    }
    return type;
  }
}
