/** From a relative name to an absolute one. */
import { parentName } from "../../finders/dotted-names.js";
import type { Machine } from "../machine.js";
import { beyondTopLevel, noParentPackage } from "../messages.js";
import { fieldOf } from "../models/model.js";
import { failureAt, importFailure } from "../raised.js";
import type { Site } from "../run.js";
import { is, peek, type Table } from "../values/values.js";

/** Undefined where it can't be known. */
export function resolveName(
  m: Machine,
  name: string,
  level: number,
  globals: Table,
  site: Site | null,
): string | undefined {
  if (level === 0) return name;
  const packageName = packageOf(globals);
  if (packageName === undefined) return undefined;
  if (packageName !== "") return resolveRelative(m, name, packageName, level, site);
  const { type, message } = noParentPackage(m.interpreter.version);
  throw importFailure(m, failureAt(m, type, message, { kind: "relative-no-parent" }, site));
}

/** `_calc___package__`. */
export function packageOf({ entries }: Table): string | undefined {
  const [stated = null, spec = null, name] = ["__package__", "__spec__", "__name__"].map((key) =>
    peek(entries.get(key)),
  );
  if (stated !== null) return typeof stated === "string" ? stated : undefined;
  const parent = is(spec, "instance") ? fieldOf(spec, "parent") : spec;
  if (parent !== null) return typeof parent === "string" ? parent : undefined;
  if (typeof name !== "string") return undefined;
  return entries.has("__path__") ? name : parentName(name);
}

export function resolveRelative(
  m: Machine,
  name: string,
  packageName: string,
  level: number,
  site: Site | null,
): string {
  const parts = packageName.split(".");
  if (level > parts.length) {
    const { type, message } = beyondTopLevel(m.interpreter.version);
    throw importFailure(m, failureAt(m, type, message, { kind: "relative-beyond-top", packageName, level }, site));
  }
  return [...parts.slice(0, parts.length - level + 1), ...(name === "" ? [] : [name])].join(".");
}
