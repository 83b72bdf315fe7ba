import { afterRenames, type Rename } from "../../host/tree-write.js";
import type { Inquiry } from "../../rules/inquiry.js";
import type { Launch, LaunchTarget, PlanStep } from "../../simulator/launch.js";
import { parseText } from "../../syntax/index.js";
import { splice } from "../draft.js";
import { Editor } from "./editor.js";
import { renameInImporter } from "./rename-importers.js";
import type { RenameTarget } from "./rename-target.js";

/** A launch, with the module's new name wherever it had the old one. */
export class Relaunch {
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
