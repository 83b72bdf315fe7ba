import type { Machine } from "./machine.js";
import type { Cause, Doubt, Failure, Site } from "./run.js";
import { Instance, tupleOf, type Unknown } from "./values/values.js";

/**
 * `import`: an import failure, or a consequence of one: ours to report.
 * `other`: the program raises or exits with an error for reasons of its own.
 * `exit`: it ends in good order, or might.
 * `internal`: a KeyError or the like that we raise only to steer a handler.
 */
export type Standing = "import" | "other" | "exit" | "internal";

/** A Python exception in flight. It is no `Error`, whose stack capture would cost more than the replay. */
export class Raised {
  /** Set where something that we cannot see may prevent it. */
  doubt: Doubt | null = null;
  /** Whether every path leads to it, but for that doubt. */
  isOnEveryPath = false;

  constructor(
    readonly value: Instance | Unknown,
    readonly failure: Failure,
    readonly standing: Standing,
  ) {}

  isA(typeName: string): boolean {
    return this.value.tag === "instance" && this.value.type.mro.some((t) => t.module === null && t.name === typeName);
  }

  /** The `name` of an ImportError. */
  get moduleName(): unknown {
    return this.value.tag === "instance" ? this.value.fields.entries.get("name") : undefined;
  }
}

export function failureAt(m: Machine, type: string, message: string, cause: Cause, site: Site | null): Failure {
  return { type, message, frames: m.traceback(), site, cause, context: m.handling?.failure ?? null };
}

function builtinException(m: Machine, failure: Failure, standing: Standing): Raised {
  const exception = new Instance(m.types.get(failure.type || "SystemExit"));
  exception.fields.entries.set("args", tupleOf([failure.message])).set("msg", failure.message);
  return new Raised(exception, failure, standing);
}

export function importFailure(m: Machine, failure: Failure, moduleName: string | null = null): Raised {
  const raised = builtinException(m, failure, "import");
  if (raised.isA("ImportError")) (raised.value as Instance).fields.entries.set("name", moduleName);
  return raised;
}

export function internalException(m: Machine, type: string): Raised {
  const failure: Failure = { type, message: "", frames: [], site: null, cause: { kind: "raised" }, context: null };
  const raised = builtinException(m, failure, "internal");
  (raised.value as Instance).fields.isStale = true;
  return raised;
}

/** For `catch` clauses, which must let our own bugs through. */
export function asRaised(thrown: unknown): Raised {
  if (thrown instanceof Raised) return thrown;
  throw thrown;
}
