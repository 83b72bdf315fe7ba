import { lastName } from "../../finders/dotted-names.js";
import { afterRenames, type Rename } from "../../host/tree-write.js";
import type { Inquiry } from "../../rules/inquiry.js";
import { counted } from "../../rules/wording.js";
import type { Launch, LaunchTarget, PlanStep } from "../../simulator/launch.js";
import { parseText } from "../../syntax/index.js";
import { splice } from "../draft.js";
import type { Edit, RemedyOf } from "../edit.js";
import { Editor } from "./editor.js";
import { findMentions } from "./mentions.js";
import { sourcesMentioning } from "./project-files.js";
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
    affects: editors.filter(({ parsed }) => importsOf(parsed.source.raw, oldStem)).map(({ file }) => file),
  };
}

function importsOf(text: string, name: string): boolean {
  return text.split(/[\r\n]+/).some((line) => line.includes("import") && line.includes(name));
}

/** A stub belongs with its module, and bytecode that is left beside it would go on answering to the old name. */
function companions({ world }: Inquiry, { from, to }: Rename): Rename[] {
  const endings = from.endsWith(".py")
    ? ["i", "c", "o"].filter((ending) => world.fs.kind(from + ending) === "file")
    : [];
  return endings.map((ending) => ({ from: from + ending, to: to + ending }));
}

/** A launch, with the module's new name wherever it had the old one. */
class Relaunch {
  constructor(
    private readonly inquiry: Inquiry,
    private readonly launch: Launch,
    private readonly renames: readonly Rename[],
    private readonly target: RenameTarget,
    private readonly newName: string,
  ) {}

  result(): Launch {
    return { ...this.launch, cwd: this.path(this.launch.cwd), target: this.moved(this.launch.target) };
  }

  private moved(target: LaunchTarget): LaunchTarget {
    switch (target.kind) {
      case "script":
        return { ...target, path: this.path(target.path) };
      case "module":
        return { ...target, name: this.moduleName(target.name) };
      case "code":
        return { ...target, code: this.code(target.code) };
      case "plan":
        return { ...target, steps: target.steps.map((step) => this.step(step)) };
    }
  }

  private step(step: PlanStep): PlanStep {
    if (step.kind === "add-path") return { ...step, path: this.path(step.path) };
    if (step.kind === "fail") return { ...step, file: this.path(step.file) };
    const name = this.moduleName(step.name);
    return step.kind === "import-file" ? { ...step, name, file: this.path(step.file) } : { ...step, name };
  }

  private path(written: string): string {
    const { paths } = this.inquiry;
    const absolute = paths.resolve(this.launch.cwd, written);
    const moved = afterRenames(paths, this.renames, absolute);
    if (moved === absolute) return written;
    return paths.isAbsolute(written)
      ? moved
      : paths.relative(afterRenames(paths, this.renames, this.launch.cwd), moved);
  }

  private moduleName(name: string): string {
    return this.code(`import ${name}`).slice("import ".length);
  }

  private code(code: string): string {
    const { paths, world } = this.inquiry;
    const editor = new Editor(paths.join(this.launch.cwd, "<string>"), parseText(code, world.interpreter.version));
    renameInImporter(editor, this.target, this.newName, "follows");
    return Buffer.from(splice(editor.raw, editor.replacements), "latin1").toString();
  }
}
