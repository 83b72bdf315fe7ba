/** What a package's `__init__` says about the names of its submodules. */
import { memoize } from "../host/remember.js";
import { literalVariables } from "../project/literals.js";
import type { Sources } from "../simulator/sources.js";
import type { Statement } from "../syntax/ast.js";
import { namesBoundBy } from "../syntax/bindings.js";
import type { Found } from "./resolver.js";

export class Packages {
  constructor(private readonly sources: Sources) {}

  /** Whether `from package import name` finds something other than the submodule there, and so never imports it. */
  hides({ file, name: packageName }: Found, name: string): boolean {
    const statement = file === null ? undefined : this.lastBindings(file).get(name);
    if (statement?.kind === "Import") return false;
    if (statement?.kind !== "ImportFrom") return statement !== undefined && statement.kind !== "Delete";
    const isFromItself = statement.level === 1 ? statement.module === "" : statement.module === packageName;
    return !isFromItself;
  }

  /** The names in `__all__`, which a star import loads if they are submodules. */
  exported({ file }: Found): readonly string[] {
    return file === null ? [] : this.allIn(file);
  }

  /** A binding under a condition or a handler may be a mere stand-in, and doesn't count. */
  private readonly lastBindings = memoize((file: string): ReadonlyMap<string, Statement> => {
    const bindings = new Map<string, Statement>();
    for (const statement of this.sources.parse(file)?.body ?? []) {
      if (statement.kind === "AnnAssign" && statement.value === null) continue;
      for (const name of namesBoundBy(statement)) bindings.set(name, statement);
    }
    return bindings;
  });

  private readonly allIn = memoize((file: string): readonly string[] => {
    const names = literalVariables(this.sources.parse(file)?.body ?? []).get("__all__");
    return Array.isArray(names) ? names.filter((name) => typeof name === "string") : [];
  });
}
