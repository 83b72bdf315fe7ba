/** A launch such as `-c "import shop"` is our own invention, so what fails in it is shown where the user can act. */
import { readText } from "../../host/text.js";
import type { Subject } from "../../project/launches/subject.js";
import type { EntryPoint } from "../../project/manifest/manifest.js";
import type { World } from "../../simulator/world.js";
import type { Diagnostic } from "../diagnostic.js";
import type { Remedy } from "../remedy.js";

type Position = Pick<Diagnostic, "file" | "line" | "column" | "excerpt">;

function isInvented({ file }: Pick<Diagnostic, "file">): boolean {
  return file.startsWith("<");
}

export function placeInProject(world: World, found: Diagnostic, subject: Subject): Diagnostic {
  const diagnostic = { ...found, notes: found.notes.map((note) => note.replace(/<string>:\d+/g, "the launch")) };
  if (!isInvented(diagnostic)) return diagnostic;
  const remedies = diagnostic.remedies?.filter((remedy) => !editsInventedCode(remedy));
  const placed = { ...diagnostic, file: subject.file, line: 1, column: 1, excerpt: undefined, remedies };
  return subject.entryPoint ? atEntryPoint(world, placed, subject.entryPoint) : placed;
}

/** The first match of `pattern` in a file that need not be Python, or else its top. */
export function findInFile(world: World, file: string, pattern: RegExp, label: string): Position {
  for (const [index, text] of (readText(world.fs, file) ?? "").split("\n").entries()) {
    const match = /^\s*#/.test(text) ? null : pattern.exec(text);
    if (!match) continue;
    const column = [...text.slice(0, match.index)].length + 1;
    return { file, line: index + 1, column, excerpt: { text, length: [...match[0]].length, label } };
  }
  return { file, line: 1, column: 1 };
}

function atEntryPoint(world: World, diagnostic: Diagnostic, { name, target, file }: EntryPoint): Diagnostic {
  const written = new RegExp(`(?<=["'=]\\s*)${target.replace(/[^\w]/g, "\\$&")}(?![\\w.:])`);
  const isMisspelt = ["module-not-found", "name-not-found", "not-a-package", "wrong-case"].includes(diagnostic.rule);
  return {
    ...diagnostic,
    ...findInFile(world, file, written, "cannot be loaded"),
    message: `the entry point \`${name}\` is broken: ${diagnostic.message}`,
    ...(isMisspelt && { help: `change \`${target}\` to a module and a name that exist, or add what it names` }),
  };
}

function editsInventedCode(remedy: Remedy): boolean {
  if (remedy.kind === "rewrite") return remedy.replacements.some(isInvented);
  return (remedy.kind === "add-import" || remedy.kind === "break-cycle") && isInvented(remedy.use);
}
