import { lastName, topName } from "../../finders/dotted-names.js";
import type { Failure } from "../../simulator/run.js";
import type { Inquiry } from "../inquiry.js";
import { NAME_CHANGES } from "../knowledge/stdlib-names.js";
import { globalBindingsOf, guardOf, TYPING_GUARD } from "./bindings.js";

/** Every type checker brings these along. */
const BUNDLED_STUBS = new Set(["_typeshed", "typing_extensions"]);

/** Whether a type checker, which reads stubs, would find what Python does not. */
export function isKnownToTypeCheckers(inquiry: Inquiry, { cause }: Failure): boolean {
  const { world, paths } = inquiry;
  const exists = (folders: readonly string[], ...parts: string[]): boolean =>
    folders.some((folder) => world.fs.kind(paths.join(folder, ...parts)) !== undefined);
  const hasStub = (name: string, searchPath: readonly string[]): boolean =>
    exists(inquiry.sysPath, `${topName(name)}-stubs`) || exists(searchPath, `${lastName(name)}.pyi`);
  if (cause.kind === "module-not-found") {
    const { name, searchPath } = cause.lookup;
    return BUNDLED_STUBS.has(name) || hasStub(name, searchPath);
  }
  if (cause.kind !== "missing-name") return false;
  const { name, file, owner, searchPath } = cause.module;
  // The standard library's stubs have names of their own, such as `sys._OptExcInfo`, and those of later versions.
  if (owner === "stdlib")
    return cause.name.startsWith("_") || NAME_CHANGES.get(`${name}.${cause.name}`)?.change === "added";
  const parsed = inquiry.parse(file);
  // A type checker reads the blocks that Python skips.
  if (parsed && globalBindingsOf(parsed, cause.name).length > 0) return true;
  if (parsed && globalBindingsOf(parsed, "*").some((binding) => guardOf(parsed, binding, TYPING_GUARD))) return true;
  const beside = file === null ? [] : [paths.dirname(file)];
  return (
    hasStub(name, beside) ||
    exists(searchPath ?? [], "__init__.pyi") ||
    hasStub(`${name}.${cause.name}`, searchPath ?? [])
  );
}
