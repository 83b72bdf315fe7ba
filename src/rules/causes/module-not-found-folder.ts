/** A folder that answers to the name, and is not the package that was meant. */
import { topName } from "../../finders/dotted-names.js";
import { readText } from "../../host/text.js";
import type { ModuleRecord } from "../../simulator/run.js";
import { declarationOfModule } from "../evidence/distributions.js";
import { installCommand } from "../evidence/installing.js";
import { holdsPython } from "../evidence/providers.js";
import type { Hint } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { knownDistribution } from "../knowledge/well-known.js";

/** Any folder imports, as a namespace package, and so passes for a library of its name that is not installed. */
export function folderForLibrary(inquiry: Inquiry, module: ModuleRecord, requested: string): Hint | undefined {
  const { name, kind, searchPath } = module;
  if (kind !== "namespace") return undefined;
  const folder = searchPath?.[0] ?? name;
  const isOwn = inquiry.isOwn({ file: folder });
  const isEmpty = !holdsPython(inquiry, module);
  const distribution = name.includes(".")
    ? undefined
    : (declarationOfModule(inquiry, requested)?.distribution ?? knownDistribution(requested));
  if (!isEmpty && !(isOwn && distribution)) return undefined;
  const shown = inquiry.show(folder);
  const install = `install the library: ${installCommand(inquiry, distribution ?? topName(name))}`;
  return {
    rule: "module-not-found",
    message: isEmpty
      ? `\`${name}\` is just the folder ${shown}, which holds no Python code`
      : `the library \`${name}\` is not installed, so Python takes your folder ${shown} for it`,
    notes: ["Python imports any folder as a namespace package, so importing that name succeeds"],
    help: !isOwn
      ? `delete the leftover folder ${shown}, and if the program needs it, ${install}`
      : distribution
        ? install
        : fillFolder(inquiry, folder),
    remedies: distribution ? [{ kind: "install", distribution }] : [],
  };
}

function fillFolder(inquiry: Inquiry, folder: string): string {
  const { world, paths } = inquiry;
  const submodules = readText(world.fs, paths.join(world.projectRoot, ".gitmodules"))?.matchAll(
    /^\s*path\s*=\s*(.+)/gm,
  );
  return [...(submodules ?? [])].some(([, path = ""]) => paths.resolve(world.projectRoot, path.trim()) === folder)
    ? "it is a git submodule; fetch it: git submodule update --init --recursive"
    : `put the package's code into ${inquiry.show(folder)}`;
}
