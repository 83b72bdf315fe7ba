import type { ModuleRecord } from "../../simulator/run.js";

/** Why a module is loaded. */
export type Cause =
  | { readonly kind: "startup" }
  /** It is the inspected module or a package above it; or code made it, at no line that we know. */
  | { readonly kind: "request" }
  | { readonly kind: "line"; readonly file: string; readonly line: number; readonly code: string }
  /** A guess from the strings in that extension module. */
  | { readonly kind: "extension"; readonly name: string; readonly file: string | null };

export function causeOf({ name, loadedAtStartup, loadedByExtension, importedAt }: ModuleRecord): Cause {
  if (loadedAtStartup || name === "__main__") return { kind: "startup" };
  if (loadedByExtension) return { kind: "extension", name: loadedByExtension.name, file: loadedByExtension.file };
  if (importedAt === null || importedAt.file === "<string>") return { kind: "request" };
  const { file, source, start } = importedAt;
  const { line } = source.position(start);
  return { kind: "line", file, line, code: source.lineText(line).trim() };
}
