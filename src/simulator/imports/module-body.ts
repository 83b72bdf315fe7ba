/** Running a module's source. */
import type { ParsedModule, SourceText } from "../../syntax/ast.js";
import { Activity } from "../activity.js";
import { executeBlock } from "../evaluate/statements.js";
import { codeOf, Frame } from "../frame.js";
import { type Machine } from "../machine.js";
import { quote } from "../messages.js";
import { failureAt, importFailure, type Raised } from "../raised.js";
import type { Cause } from "../run.js";
import type { SourceRead, Verdict } from "../sources.js";
import { now } from "../values/clock.js";
import type { ModuleValue } from "../values/module.js";
import { importForExtension, unloadable } from "./compiled.js";
import { searchPathOf } from "./package-path.js";

export function runModuleFile(m: Machine, module: ModuleValue, file: string): void {
  const source = m.world.sources.read(file);
  if (!source.ok) return cannotRead(m, module, file, source);
  const depth =
    module.owner === "project" || (module.owner === "library" && !wasCompiled(m, file)) ? "thorough" : "skim";
  runSource(m, module, file, source.parsed, m.world.sources.judge(file, source.parsed, depth));
}

/** A library whose installer could compile it has no syntax error. */
function wasCompiled(m: Machine, file: string): boolean {
  const { dir, name } = m.paths.parse(file);
  return m.world.fs.list(m.paths.join(dir, "__pycache__"))?.has(`${name}.${m.interpreter.cacheTag}.pyc`) ?? false;
}

function cannotRead(
  m: Machine,
  module: ModuleValue,
  file: string,
  { problem, detail }: Extract<SourceRead, { ok: false }>,
): void {
  if (problem === "denied")
    throw unloadable(m, file, "PermissionError", `[Errno 13] Permission denied: ${quote(file)}`, detail);
  if (problem === "missing" && module.kind !== "frozen") {
    throw unloadable(m, file, "FileNotFoundError", `[Errno 2] No such file or directory: ${quote(file)}`, detail);
  }
  module.namespace.isOpen = true;
  if (module.owner !== "stdlib")
    m.cutShort ??= { kind: "limit", what: `${file}, which could not be read (${detail})`, site: m.here() };
}

export function runSource(m: Machine, module: ModuleValue, file: string, parsed: ParsedModule, verdict: Verdict): void {
  const frame = new Frame("module", module, codeOf(file, parsed), module.namespace, module.namespace, null);
  if (verdict.kind === "rejected") throw syntaxError(m, frame, verdict);
  if (verdict.kind === "unreadable") {
    module.namespace.isOpen = true;
    const { offset, message } = verdict.problem;
    m.cutShort ??= {
      kind: "limit",
      what: `code that pyimport cannot read (${message})`,
      site: frame.siteOf({ start: offset, end: offset }),
    };
  }
  module.parsed = parsed;
  module.namespace.entries.set("__builtins__", module.name === "__main__" ? m.builtins : m.builtins.namespace);
  if (parsed.globalNames.size > 0) module.globalWrites = new Map([...parsed.globalNames].map((name) => [name, now()]));
  runBody(m, module, () => m.within(frame, () => executeBlock(m, parsed.body)));
  if (module.searchPath !== null) searchPathOf(m, module);
}

/** Runs code as the body of `module`: the handlers and calls around the import are none of its business. */
export function runBody(m: Machine, module: ModuleValue, action: () => unknown): void {
  const [activity, handling, pending] = [m.activity, m.handling, m.pending.length];
  m.activity = new Activity(module, m.uncertainty);
  m.handling = null;
  m.loading.push(module);
  try {
    action();
    if (m.lateImports.length > 0 && m.loading.every((outer) => outer === module || outer.owner === "project")) {
      for (const { name, extension } of m.lateImports) importForExtension(m, name, extension);
      m.lateImports = [];
    }
  } finally {
    m.loading.pop();
    m.activity = activity;
    m.handling = handling;
    if (m.pending.length > pending) {
      for (const raised of m.pending.splice(pending)) if (outlivesModule(raised, module)) m.postpone(raised);
    }
  }
}

/** A library's checks of its surroundings are no news, and would cloud every handler around its import. */
function outlivesModule({ standing, failure }: Raised, { owner }: ModuleValue): boolean {
  if (owner === "project") return standing === "import" || standing === "exit";
  return (
    standing === "import" &&
    (failure.site?.module.owner === "project" || (owner === "library" && failure.cause.kind !== "raised"))
  );
}

function syntaxError(
  m: Machine,
  frame: Frame,
  { type, message, line, column, problem }: Extract<Verdict, { kind: "rejected" }>,
): Raised {
  const { file, source } = frame.code;
  const start = offsetOf(source, line, column);
  const site = frame.siteOf({ start, end: start });
  const cause: Cause = {
    kind: "syntax",
    file,
    line,
    column,
    problem: problem.kind === "limit" ? "invalid" : problem.kind,
  };
  const failure = failureAt(m, type, message, cause, site);
  // `compile` refuses null bytes before it knows the file's name.
  const namesFile = frame.module.name === "__main__" || !message.includes("null bytes");
  return importFailure(m, namesFile ? { ...failure, frames: [...failure.frames, site] } : failure);
}

function offsetOf(source: SourceText, line: number, column: number): number {
  const lineEnds = /\r\n?|\n/g;
  for (let passed = 1; passed < line; passed++) if (!lineEnds.test(source.raw)) return source.raw.length;
  return lineEnds.lastIndex + Buffer.byteLength([...source.lineText(line)].slice(0, column - 1).join(""));
}
