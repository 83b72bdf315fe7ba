import { joinName, lastName, parentName } from "../../finders/dotted-names.js";
import type { Site } from "../../simulator/run.js";
import type { Advice } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { knownDistribution } from "../knowledge/well-known.js";
import { homeOf, isStdlibName, type Provider } from "./providers.js";
import { redirectImport } from "./rewrites.js";

/** Gives a module a name that nothing else has. `meantAt` is an import that means this module. */
export function adviseRename(inquiry: Inquiry, provider: Provider, meantAt?: Site | null): Advice {
  const { paths, run } = inquiry;
  const from = homeOf(inquiry, provider) ?? provider.name;
  const stem = freeName(inquiry, lastName(provider.name), paths.dirname(from));
  const to = paths.join(paths.dirname(from), stem + paths.basename(from).slice(lastName(provider.name).length));
  const newName = joinName(parentName(provider.name), stem);
  const rewrite = meantAt && inquiry.isOwn(meantAt) ? redirectImport(meantAt, provider.name, newName) : undefined;
  const sequel = rewrite
    ? `, and write \`${rewrite.shown}\``
    : from === run.main?.file
      ? ""
      : ", and update your own imports of it";
  return {
    help: `rename ${inquiry.show(from)} to ${inquiry.show(to)}${provider.searchPath ? paths.sep : ""}${sequel}`,
    remedies: [{ kind: "rename-module", from, to, oldName: provider.name, newName }],
  };
}

function freeName(inquiry: Inquiry, name: string, folder: string): string {
  const searchPath = [folder, ...inquiry.sysPath];
  for (let attempt = 1; ; attempt++) {
    const candidate = `app_${name}${attempt > 1 ? attempt : ""}`;
    const isTaken = inquiry.world.finder.findSpec(candidate, searchPath) ?? knownDistribution(candidate);
    if (!isTaken && !isStdlibName(inquiry, candidate)) return candidate;
  }
}
