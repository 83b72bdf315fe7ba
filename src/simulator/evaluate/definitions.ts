/** `def`, `lambda` and `class`. */
import type { ClassDef, Expression, FunctionDef, Lambda, Parameter } from "../../syntax/ast.js";
import type { Frame } from "../frame.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import {
  ClassValue,
  Descriptor,
  FunctionValue,
  is,
  isOpaque,
  peek,
  positional,
  SOMETHING,
  Table,
  UNKNOWN,
  type Value,
  Wrapped,
} from "../values/values.js";
import { findMember } from "./attributes.js";
import { call, raiseForModuleCall } from "./calls.js";
import { escape, noteUnfollowed, noteUnfollowedClass } from "./escape.js";
import { evaluate } from "./expressions.js";
import { bindName } from "./names.js";
import { executeBlock } from "./statements.js";

const NO_VALUES: readonly Value[] = [];

export function evaluatesAnnotations(m: Machine): boolean {
  return !m.frame.code.futures.has("annotations") && !m.isAtLeast(14);
}

export function defineFunction(m: Machine, node: FunctionDef): void {
  const decorators = evaluateAll(m, node.decorators);
  const defaults = evaluateDefaults(m, node.parameters);
  const outer = enterTypeScope(m, node.typeParameters);
  let fn: FunctionValue;
  try {
    if (evaluatesAnnotations(m)) {
      for (const { annotation } of node.parameters) if (annotation !== null) evaluate(m, annotation);
      if (node.returns !== null) evaluate(m, node.returns);
    }
    fn = new FunctionValue(node, m.frame, defaults);
  } finally {
    m.frame = outer;
  }
  bindName(m, node.name, decorate(m, fn, decorators, node.decorators));
}

export function defineLambda(m: Machine, node: Lambda): Value {
  return new FunctionValue(node, m.frame, evaluateDefaults(m, node.parameters));
}

function evaluateAll(m: Machine, nodes: readonly Expression[]): readonly Value[] {
  if (nodes.length === 0) return NO_VALUES;
  const values: Value[] = [];
  for (const node of nodes) values.push(evaluate(m, node));
  return values;
}

function evaluateDefaults(m: Machine, parameters: readonly Parameter[]): (Value | undefined)[] | null {
  let defaults: (Value | undefined)[] | null = null;
  for (let index = 0; index < parameters.length; index++) {
    const node = (parameters[index] as Parameter).default;
    if (node !== null) (defaults ??= new Array<Value | undefined>(parameters.length))[index] = evaluate(m, node);
  }
  return defaults;
}

/** Gives the frame to go back to. */
function enterTypeScope(m: Machine, names: readonly string[]): Frame {
  const outer = m.frame;
  if (names.length === 0) return outer;
  m.frame = outer.nested("inline", new Table());
  m.frame.at = outer.at;
  m.frame.caller = outer;
  for (const name of names) m.frame.locals.entries.set(name, SOMETHING);
  return outer;
}

function decorate(m: Machine, target: Value, decorators: readonly Value[], nodes: readonly Expression[]): Value {
  let value = target;
  for (let index = decorators.length - 1; index >= 0; index--) {
    m.frame.at = nodes[index] as Expression;
    const result = call(m, decorators[index] as Value, positional(value));
    if (!isOpaque(result)) value = result;
    else if (is(value, "function")) value = new Wrapped(value);
    else if (!is(value, "wrapped")) value = SOMETHING;
  }
  return value;
}

export function defineClass(m: Machine, node: ClassDef): void {
  const decorators = evaluateAll(m, node.decorators);
  const outer = enterTypeScope(m, node.typeParameters);
  let type: ClassValue;
  try {
    type = buildClass(m, node);
  } finally {
    m.frame = outer;
  }
  bindName(m, node.name, decorate(m, type, decorators, node.decorators));
}

function buildClass(m: Machine, node: ClassDef): ClassValue {
  const bases = evaluateAll(m, node.bases);
  let metaclass: Value = null;
  for (const { name, value } of node.keywords) {
    const argument = evaluate(m, value);
    if (name === "metaclass") metaclass = argument;
    else escape(m, argument);
  }
  m.frame.at = node;
  const body = m.frame.nested("class", new Table());
  body.className = node.name;
  body.locals.entries
    .set("__module__", peek(body.globals.entries.get("__name__")) ?? UNKNOWN)
    .set("__qualname__", SOMETHING);
  m.within(body, () => executeBlock(m, node.body));
  const [base] = bases;
  if (is(base, "module") && bases.length === 1 && node.keywords.length === 0)
    raiseForModuleCall(m, base, node.bases[0] as Expression, "module() takes at most 2 arguments (3 given)");
  return (body.createdClass = createClass(m, node.name, bases, body.locals, metaclass));
}

export function createClass(
  m: Machine,
  name: string,
  bases: readonly Value[],
  members: Table,
  metaclass: Value,
): ClassValue {
  const type = new ClassValue(name, m.frame.module, members);
  const unknownAt = bases.findIndex((base) => !is(base, "class") || base.hasUnknownBase);
  const known = (unknownAt < 0 ? bases : bases.slice(0, unknownAt + 1)).filter((base) => is(base, "class"));
  type.mro = [type, ...linearise(known.length === 0 && unknownAt < 0 ? [m.types.get("object")] : known)];
  type.hasUnknownBase = unknownAt >= 0 || type.mro.length > LIMITS.ancestors;
  if (type.hasUnknownBase)
    type.mro = type.mro.slice(0, LIMITS.ancestors).filter((base) => base !== m.types.get("object"));
  type.metaclass = chooseMetaclass(m, metaclass, bases);
  for (const implicit of ["__init_subclass__", "__class_getitem__"]) {
    const method = members.entries.get(implicit);
    if (is(method, "function")) members.entries.set(implicit, new Descriptor("class", method));
  }
  nameDescriptors(m, type);
  noteClassHooks(m, type);
  return type;
}

function nameDescriptors(m: Machine, type: ClassValue): void {
  if (m.isPython2) return;
  type.members.entries.forEach((member, name) => {
    const setName = is(member, "instance") ? findMember(member.type, "__set_name__") : undefined;
    if (setName !== undefined) call(m, setName, positional(member as Value, type, name));
  });
}

/** Each class after all that derive from it, which is C3's order for all but contrived hierarchies. */
function linearise(bases: readonly ClassValue[]): ClassValue[] {
  if (bases.length === 1) return (bases[0] as ClassValue).mro;
  const all = bases.flatMap((base) => base.mro);
  return all.filter((type, index) => all.lastIndexOf(type) === index);
}

/** Null for `type`, and for ABCMeta, which changes nothing that we look at. */
function chooseMetaclass(m: Machine, stated: Value, bases: readonly Value[]): ClassValue["metaclass"] {
  if (is(stated, "class") && stated !== m.types.get("type")) return stated;
  if (isOpaque(stated) && !(is(stated, "unknown") && stated.isFromStdlib)) return UNKNOWN;
  for (const base of bases) {
    if (is(base, "class") && base.metaclass !== null) return base.metaclass;
    if (is(base, "unknown") && !base.isFromStdlib) return UNKNOWN;
  }
  return null;
}

/** A metaclass or `__init_subclass__` sees the new class, and may do anything with it. */
function noteClassHooks(m: Machine, type: ClassValue): void {
  const { metaclass } = type;
  const inherited = type.mro.length > 2 ? findMember(type, "__init_subclass__", type) : undefined;
  const hook =
    is(inherited, "descriptor") &&
    is(inherited.target, "function") &&
    inherited.target.definedIn.module.owner !== "stdlib"
      ? inherited.target
      : null;
  if (hook !== null) noteUnfollowed(m, hook);
  if (is(metaclass, "class")) noteUnfollowedClass(m, metaclass);
  if (hook !== null || metaclass !== null) type.members.isStale = true;
  if (hook !== null || metaclass !== null)
    for (const base of type.mro) if (base.module !== null) base.members.isStale = true;
}
