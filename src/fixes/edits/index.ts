import { readManifest } from "../../project/manifest/read.js";
import { declaresPackage } from "../../project/subprojects.js";
import type { Inquiry } from "../../rules/inquiry.js";
import type { Remedy } from "../../rules/remedy.js";
import type { Edit } from "../edit.js";
import { addImport } from "./add-import.js";
import { rewriteBareSiblings } from "./bare-siblings.js";
import { breakCycle } from "./break-cycle.js";
import { renameModule } from "./rename-module.js";
import { rewrite } from "./rewrite.js";

/** Worked out only when its turn comes. Undefined where it does not fit the code; it may throw a Refusal. */
export type Candidate = () => Edit | undefined;

/** The ways to carry out a remedy for a finding of `rule`, best first. A command has none. */
export function candidatesFor(inquiry: Inquiry, remedy: Remedy, rule: string): Candidate[] {
  switch (remedy.kind) {
    case "add-import":
      // Which module an unbound name stands for is a guess; a package's submodule is not.
      return addImport(inquiry, remedy, rule.startsWith("submodule-"));
    case "rewrite":
      return [
        ...(remedy.reason === "explicit-sibling" ? [() => rewriteBareSiblings(inquiry, remedy)] : []),
        () => rewrite(inquiry, remedy),
      ];
    case "rename-module":
      if (rule.endsWith("-package") && isProjectsName(inquiry, remedy.oldName)) return [];
      // Other files may reach the module through an importer, as `importer.name`.
      return [() => renameModule(inquiry, remedy, "follows"), () => renameModule(inquiry, remedy, "stays")];
    case "rename-file": {
      const slash = inquiry.world.fs.kind(remedy.from) === "folder" ? inquiry.paths.sep : "";
      const description = `rename ${inquiry.show(remedy.from)} to ${inquiry.show(remedy.to)}${slash}`;
      return [() => ({ description, isSafe: false, renames: [{ from: remedy.from, to: remedy.to }] })];
    }
    case "create-file":
      return [
        () => ({
          description: `create an empty ${inquiry.show(remedy.file)}`,
          isSafe: false,
          creations: [remedy.file],
        }),
      ];
    case "break-cycle":
      return breakCycle(inquiry, remedy);
    case "launch":
    case "use-interpreter":
    case "install":
    case "install-project":
      return [];
  }
}

/** An installed package of that name is a release of the project itself, and no reason to call the project otherwise. */
function isProjectsName({ world }: Inquiry, name: string): boolean {
  const manifest = readManifest(world, world.projectRoot, () => undefined);
  return manifest !== undefined && declaresPackage(manifest, name);
}
