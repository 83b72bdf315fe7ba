/** Python 3.15's lazy imports, which bind a name at once and import on its first use. */
import { parentName } from "../../finders/dotted-names.js";
import type { Import, ImportFrom } from "../../syntax/ast.js";
import { contains } from "../evaluate/operators.js";
import { Frame } from "../frame.js";
import type { Machine } from "../machine.js";
import { pythonVariable } from "../start/variables.js";
import { LazyImport, peek, type Value } from "../values/values.js";

export function isLazy(m: Machine, node: Import | ImportFrom, moduleName: string): boolean {
  if (!m.isAtLeast(15) || m.frame.kind !== "module" || moduleName === "__future__") return false;
  const mode = pythonVariable(m.launch, "PYTHON_LAZY_IMPORTS");
  if (node.isLazy) return mode !== "none";
  if (m.activity.guards.length > 0 || m.handling !== null || mode === "none") return false;
  const listed = peek(m.frame.globals.entries.get("__lazy_modules__"));
  return mode === "all" || (listed !== undefined && contains(m, listed, moduleName) === true);
}

/** `run` is called as though from the statement's own line. */
export function deferImport(m: Machine, node: Import | ImportFrom, fullName: string, run: () => Value): LazyImport {
  for (let name = fullName; name.includes("."); name = parentName(name)) {
    if (node.kind === "Import") m.lazySubmodules.add(name);
  }
  const { module, code, globals, locals } = m.frame;
  module.lazyImports.add(node.start);
  return new LazyImport(() => {
    const frame = new Frame("module", module, code, globals, locals, null);
    frame.at = node;
    frame.isHidden = true;
    return m.within(frame, run);
  });
}
