import type { ParsedModule, SourceText, Span } from "../syntax/ast.js";
import type { Failure, Site } from "./run.js";
import type { ModuleValue } from "./values/module.js";
import type { ClassValue, FunctionValue, Table, Value } from "./values/values.js";

/** A piece of source that can run: a file, the text of `-c`, a .pth line, the argument of `exec`. */
export interface Code {
  readonly file: string;
  readonly source: SourceText;
  /** The names in its `from __future__` imports. */
  readonly futures: ReadonlySet<string>;
}

export function codeOf(file: string, { source, body }: ParsedModule): Code {
  const futures = new Set<string>();
  for (const statement of body) {
    if (statement.kind === "ImportFrom" && statement.module === "__future__")
      for (const { name } of statement.names) futures.add(name);
    else if (statement.kind !== "Expr") break;
  }
  return { file, source, futures };
}

const NOWHERE: Span = { start: 0, end: 0 };

/** One scope that is running, or that a closure keeps alive. */
export class Frame {
  /** What is being evaluated, for tracebacks. */
  at: Span = NOWHERE;
  caller: Frame | null = null;
  function: FunctionValue | null = null;
  /** For a class body: the class that it became, which `super()` needs. */
  createdClass: ClassValue | null = null;
  /** The innermost class that the code is written in. */
  className: string | null = null;
  /** It has no line in a traceback, as where a lazy import is made at last. */
  isHidden = false;
  declaredGlobal: Set<string> | null = null;
  declaredNonlocal: Set<string> | null = null;
  /** What the `return` statements reached so far give. */
  result: Value | undefined = undefined;
  onYield: ((value: Value) => void) | null = null;
  /** A swallowed import failure whose trace, such as `numpy = None`, this code has just looked at. */
  reactingTo: Failure | null = null;

  /** `launcher` stands for the interpreter itself; `inline` is a scope that has no line of its own in a traceback. */
  constructor(
    readonly kind: "launcher" | "module" | "class" | "function" | "inline",
    readonly module: ModuleValue,
    readonly code: Code,
    readonly globals: Table,
    readonly locals: Table,
    readonly parent: Frame | null,
  ) {}

  /** A scope written inside this one. */
  nested(kind: Frame["kind"], locals: Table): Frame {
    const frame = new Frame(kind, this.module, this.code, this.globals, locals, this);
    frame.className = this.className;
    return frame;
  }

  /** Inside a class, Python compiles `__name` as `_Class__name`. */
  mangle(name: string): string {
    if (this.className === null || !name.startsWith("__") || name.endsWith("__")) return name;
    const stem = this.className.replace(/^_+/, "");
    return stem === "" ? name : `_${stem}${name}`;
  }

  siteOf({ start, end }: Span): Site {
    return { file: this.code.file, source: this.code.source, module: this.module, start, end };
  }
}
