import { ABSENT, type Found, UNSURE } from "../evaluate/attributes.js";
import type { Machine } from "../machine.js";
import { Bound, is, Native, STDLIB_OBJECT, type Value } from "../values/values.js";
import { DICT_METHODS } from "./dicts.js";
import { LIST_METHODS, SET_METHODS } from "./lists.js";
import { entryFor, type Models } from "./model.js";
import { PATH_METHODS, pathProperty } from "./pathlib.js";
import { STRING_METHODS } from "./strings.js";

/** An attribute of a str, list, dict, path or None. */
export function builtinAttribute(m: Machine, owner: Value, name: string): Found {
  if (owner === null) return name.startsWith("__") && name !== "__path__" ? UNSURE : ABSENT;
  if (typeof owner === "string") return method(STRING_METHODS, owner, name);
  if (is(owner, "table")) return method(DICT_METHODS, owner, name);
  if (is(owner, "path")) return pathProperty(m, owner, name) ?? method(PATH_METHODS, owner, name);
  if (is(owner, "wrapped") && name === "__name__") return owner.inner.name;
  if (!is(owner, "list")) return UNSURE;
  const field = owner.fields?.indexOf(name) ?? -1;
  if (field >= 0) return owner.items[field] as Value;
  return method(owner.shape === "set" ? SET_METHODS : LIST_METHODS, owner, name);
}

function method(methods: Models, owner: Value, name: string): Found {
  const model = entryFor(methods, name);
  if (model !== undefined) return new Bound(new Native(name, model), [owner]);
  // Bound all the same, so that calling it hands the owner to code that we do not know.
  return name.startsWith("__") && !name.endsWith("item__") ? UNSURE : new Bound(STDLIB_OBJECT, [owner]);
}
