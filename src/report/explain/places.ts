import type { Explanation } from "../../rules/explanation.js";
import { displayPath, stdlibPathOf } from "../../rules/wording.js";
import type { Owner, Site } from "../../simulator/run.js";

/** `file:line`. */
export function showSite({ file, source, start }: Site, cwd: string): string {
  return `${displayPath(file, cwd)}:${source.position(start).line}`;
}

/** As the diagnostics show it: the standard library's folder is in the table of sys.path already. */
export function briefPath(path: string, owner: Owner, { interpreter, run }: Explanation): string {
  return (
    (owner === "stdlib" ? stdlibPathOf(path, interpreter.stdlibPath) : undefined) ?? displayPath(path, run.launch.cwd)
  );
}

export function briefSite({ file, module, source, start }: Site, explanation: Explanation): string {
  return `${briefPath(file, module.owner, explanation)}:${source.position(start).line}`;
}
