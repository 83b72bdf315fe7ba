/** After `from .thing import thing` in a package, `package.thing` is no longer the submodule, whoever imports it. */
import { lastName, parentName } from "../../finders/dotted-names.js";
import type { Attribute } from "../../syntax/ast.js";
import { dottedName } from "../../syntax/walk.js";
import { Absent, type Found } from "../evaluate/attributes.js";
import type { Machine } from "../machine.js";
import { quote } from "../messages.js";
import { fieldOf } from "../models/model.js";
import { failureAt, importFailure } from "../raised.js";
import type { ImportSite, Site } from "../run.js";
import type { ModuleValue } from "../values/module.js";
import { type FunctionValue, is, peek, UNKNOWN, type Value } from "../values/values.js";
import { moduleFromSpec } from "./modules.js";

const INT_ATTRIBUTE = /^(?:real|imag|numerator|denominator|conjugate|bit_\w+|(?:to|from)_bytes|(?:as|is)_integer\w*)$/;

/** Raises if `owner` lacks the attribute, and stands where its package would have a submodule. */
export function raiseForHiddenSubmodule(m: Machine, node: Attribute, owner: Value, found: Found): void {
  const subject = node.attr.startsWith("__") ? undefined : describeLacking(owner, node.attr, found);
  const home = subject === undefined || m.isSpeculating ? undefined : homeOf(m, node, owner);
  if (!home) return;
  const site = m.frame.siteOf({ start: node.attrStart, end: node.end });
  raiseIfHidden(m, home, owner, site, "AttributeError", `${subject} has no attribute '${node.attr}'`);
}

/** The submodule that the code may have meant. Unseen code can add to a function or class, so for those it must be plain. */
function homeOf(m: Machine, node: Attribute, owner: Value): string | null | undefined {
  if (!is(owner, "function") && !is(owner, "class")) return dottedName(node.value);
  const home = owner.tag === "class" ? owner.module : owner.definedIn.module;
  return home !== null && m.frame.module.imports.has(home) && home.namespace.entries.has(node.attr) ? home.name : null;
}

function describeLacking(owner: Value, name: string, found: Found): string | undefined {
  if (typeof owner === "number") return INT_ATTRIBUTE.test(name) ? undefined : "'int' object";
  if (is(owner, "function")) return isBare(owner) ? "'function' object" : undefined;
  return is(owner, "class") && found instanceof Absent ? `type object '${owner.name}'` : undefined;
}

/** No decorator has seen it, so it has only the attributes of every function. */
function isBare({ hasEscaped, attributes, node }: FunctionValue): boolean {
  return !hasEscaped && attributes === null && (node.kind === "Lambda" || node.decorators.length === 0);
}

/** `import a.b.c as d` goes by attributes, and `a.b` may by now be a function of that name. */
export function importThroughFunction(
  m: Machine,
  packageName: string,
  fn: FunctionValue,
  name: string,
  site: ImportSite,
): Value {
  const message = `cannot import name ${quote(name)} from ${quote(fn.name)} (unknown location)`;
  if (isBare(fn) && !m.sysModules.entries.has(`${fn.name}.${name}`))
    raiseIfHidden(m, packageName, fn, site, "ImportError", message);
  return UNKNOWN;
}

function raiseIfHidden(m: Machine, fullName: string, value: Value, site: Site, type: string, message: string): void {
  const parent = moduleNamed(m, parentName(fullName));
  if (parent === undefined || fieldOf(parent, lastName(fullName)) !== value) return;
  const spec = m.finder.findSpec(fullName, parent.searchPath ?? []);
  const submodule = moduleNamed(m, fullName) ?? (spec && moduleFromSpec(m, spec, spec.file));
  if (submodule === null) return;
  throw importFailure(m, failureAt(m, type, message, { kind: "submodule-hidden", parent, submodule }, site));
}

function moduleNamed(m: Machine, name: string): ModuleValue | undefined {
  const module = peek(m.sysModules.entries.get(name));
  return is(module, "module") ? module : undefined;
}
