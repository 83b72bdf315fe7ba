/** What may supply a module that no finder knows. */
import { textOf } from "../evaluate/function-facts.js";
import type { Machine } from "../machine.js";
import { fieldOf } from "../models/model.js";
import type { Doubt, Lookup } from "../run.js";
import { is } from "../values/values.js";

/** From here on, a miss of a name that starts with `prefix` proves nothing. */
export function addDoubt(m: Machine, kind: Doubt["kind"], what: string, prefix: string = ""): void {
  if (m.doubts.some((standing) => standing.doubt.what === what && standing.prefix === prefix)) return;
  m.doubts.push({ doubt: { kind, what, site: m.here() }, prefix });
}

export function doubtAbout(m: Machine, lookup: Lookup): Doubt | null {
  const standing = m.doubts.find(({ doubt, prefix }) => lookup.name.startsWith(prefix) && canSupply(m, doubt, lookup));
  return standing?.doubt ?? replacedImport(m) ?? (lookup.parent === null ? skippedPathEdit(m) : null);
}

function canSupply(m: Machine, { kind }: Doubt, { parent, searchPath }: Lookup): boolean {
  if (kind === "new-files") return searchPath.some((folder) => m.world.ownerOf(folder) !== "stdlib");
  if (kind === "path-entry" || kind === "exec") return parent === null || parent.kind === "namespace";
  return true;
}

function replacedImport(m: Machine): Doubt | null {
  const importer = fieldOf(m.builtins, "__import__");
  if (is(importer, "native") || importer === undefined) return null;
  const site = is(importer, "function") ? importer.definedIn.siteOf(importer.node) : null;
  return { kind: "import-hook", what: "a replacement for `__import__`", site };
}

function skippedPathEdit(m: Machine): Doubt | null {
  const [editor] = m.unfollowedPathEditors;
  if (editor === undefined) return null;
  const edited = textOf(editor).includes("meta_path") ? "sys.meta_path" : "sys.path";
  const what = `the function \`${editor.name}\`, which edits ${edited} and may have run`;
  return { kind: "path-entry", what, site: editor.definedIn.siteOf(editor.node) };
}
