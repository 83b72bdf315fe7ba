import { lastName } from "../../finders/dotted-names.js";
import { afterRenames, type Rename } from "../../host/tree-write.js";
import type { Inquiry } from "../../rules/inquiry.js";
import { counted } from "../../rules/wording.js";
import type { Edit, RemedyOf } from "../edit.js";
import { findMentions } from "./mentions.js";
import { sourcesMentioning } from "./project-files.js";
import { Relaunch } from "./relaunch.js";
import { type LocalName, renameInImporter } from "./rename-importers.js";
import { RenameTarget } from "./rename-target.js";

const MAX_MENTIONS = 30;

export function renameModule(
  inquiry: Inquiry,
  { from, to, oldName, newName }: RemedyOf<"rename-module">,
  localName: LocalName,
): Edit {
  const [oldStem, newStem] = [lastName(oldName), lastName(newName)];
  const target = new RenameTarget(inquiry, from, oldStem);
  const editors = sourcesMentioning(inquiry, oldStem);
  const imports = editors.reduce((sum, editor) => sum + renameInImporter(editor, target, newStem, localName), 0);
  const renames = [{ from, to }, ...companions(inquiry, { from, to })];
  const mentions = findMentions(inquiry, oldName, editors).map(({ file, line, text }) => {
    const place = `${inquiry.show(afterRenames(inquiry.paths, renames, file))}:${line}`;
    return `${place} mentions \`${oldStem}\`, and is left as it is${text === undefined ? "" : `: ${text}`}`;
  });
  const more = mentions.length > MAX_MENTIONS ? [`so do ${counted(mentions.length - MAX_MENTIONS, "more line")}`] : [];
  const slash = inquiry.world.fs.kind(from) === "folder" ? inquiry.paths.sep : "";
  return {
    description: `rename ${inquiry.show(from)} to ${inquiry.show(to)}${slash}${imports > 0 ? ` and update ${counted(imports, "import")}` : ""}`,
    isSafe: false,
    replacements: editors.flatMap(({ replacements }) => replacements),
    renames,
    relaunch: (launch) => new Relaunch(inquiry, launch, renames, target, newStem).result(),
    notes: [...mentions.slice(0, MAX_MENTIONS), ...more],
    affects: editors.filter(({ parsed }) => mayImport(parsed.source.raw, oldStem)).map(({ file }) => file),
  };
}

function mayImport(text: string, name: string): boolean {
  return text.split(/[\r\n]+/).some((line) => line.includes("import") && line.includes(name));
}

/** A stub belongs with its module, and bytecode that is left beside it would go on answering to the old name. */
function companions({ world }: Inquiry, { from, to }: Rename): Rename[] {
  const endings = from.endsWith(".py")
    ? ["i", "c", "o"].filter((ending) => world.fs.kind(from + ending) === "file")
    : [];
  return endings.map((ending) => ({ from: from + ending, to: to + ending }));
}
