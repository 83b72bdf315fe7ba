/** The stdlib's decorators and wrappers, which would otherwise hide the code that they wrap. */
import { findMember } from "../evaluate/attributes.js";
import { call } from "../evaluate/calls.js";
import { escape } from "../evaluate/escape.js";
import {
  Bound,
  Descriptor,
  is,
  type Model,
  Native,
  positional,
  SOMETHING,
  Suspended,
  tupleOf,
  UNKNOWN,
} from "../values/values.js";
import { builtinInstance, firstArgument, type ModuleModel } from "./model.js";

const IDENTITY = new Native("decorator", firstArgument);

/** A decorator that may be used bare, or called with options first. */
function withOptions(decorate: Model): Model {
  return (m, args, keywords) => {
    const [target] = args;
    const isBare = typeof target === "object" && target !== null;
    return isBare ? decorate(m, args, keywords) : new Native("decorator", decorate);
  };
}

export const FUNCTOOLS: ModuleModel = {
  functions: {
    wraps: () => IDENTITY,
    update_wrapper: firstArgument,
    lru_cache: withOptions(firstArgument),
    cache: firstArgument,
    total_ordering: firstArgument,
    cached_property: (_, [target = UNKNOWN]) => new Descriptor("property", target),
    partial: (_, [target = UNKNOWN, ...leading], keywords) => new Bound(target, leading, keywords),
  },
};

const contextManager: Model = (_, [generatorFunction = UNKNOWN]) =>
  new Native("helper", (m, args, keywords) => {
    const generator = call(m, generatorFunction, { positional: args, keywords, isPartial: false });
    return is(generator, "suspended") ? new Suspended("context", generator.run, generator.captured) : UNKNOWN;
  });

export const CONTEXTLIB: ModuleModel = {
  functions: {
    contextmanager: contextManager,
    asynccontextmanager: contextManager,
    suppress: (m, types) => builtinInstance(m, "suppress", { exceptions: tupleOf(types) }),
  },
};

export const TYPING: ModuleModel = {
  functions: {
    cast: (_, [, value]) => value,
    overload: () => SOMETHING,
    final: firstArgument,
    override: firstArgument,
    no_type_check: firstArgument,
    runtime_checkable: firstArgument,
  },
};

export const ABC: ModuleModel = {
  functions: { abstractmethod: firstArgument },
  setUp: (m, { namespace }) => namespace.entries.has("ABC") && namespace.entries.set("ABC", m.types.get("ABC")),
};

const initDataclass = new Native("__init__", (m, [self, ...args], keywords) => {
  if (!is(self, "instance")) return undefined;
  for (const value of [...args, ...keywords.values()]) escape(m, value);
  self.fields.isOpen = self.fields.isStale = true;
  const finish = findMember(self.type, "__post_init__");
  if (finish !== undefined) call(m, finish, positional(self));
  return null;
});

export const DATACLASSES: ModuleModel = {
  functions: {
    dataclass: withOptions((_, [type]) => {
      if (!is(type, "class")) return undefined;
      if (!type.members.entries.has("__init__")) type.members.entries.set("__init__", initDataclass);
      type.members.isOpen = true;
      // It compares by its fields now.
      if (!type.members.entries.has("__eq__")) type.members.entries.set("__eq__", SOMETHING);
      return type;
    }),
  },
};
