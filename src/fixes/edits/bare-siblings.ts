/** A file from Python 2 names many siblings bare. Mending them together saves a replay for each. */
import { topName } from "../../finders/dotted-names.js";
import { findIgnores } from "../../project/ignores.js";
import { isImport } from "../../rules/evidence/bindings.js";
import { isStdlibName, providersOn, wasMeant } from "../../rules/evidence/providers.js";
import { redirectImport, rewriteRemedy } from "../../rules/evidence/rewrites.js";
import { needAt, writtenName } from "../../rules/evidence/statements.js";
import type { Inquiry } from "../../rules/inquiry.js";
import { counted } from "../../rules/wording.js";
import type { ImportSite } from "../../simulator/run.js";
import type { Edit, RemedyOf } from "../edit.js";
import { rewrite } from "./rewrite.js";

/** The remedy, with the same for each later import at the file's top level. Undefined where there is none. */
export function rewriteBareSiblings(inquiry: Inquiry, remedy: RemedyOf<"rewrite">): Edit | undefined {
  const [own] = remedy.replacements;
  const parsed = own && inquiry.parse(own.file);
  const module = inquiry.run.loaded.findLast(({ file }) => file === own?.file);
  if (!own || !parsed || !module || findIgnores(own.file, parsed).length > 0) return undefined;
  const rewrites = parsed.body.filter(isImport).flatMap((statement) => {
    const span = statement.kind === "Import" ? statement.names[0] : statement.moduleSpan;
    if (!span || statement.start < own.end) return [];
    const site: ImportSite = {
      file: own.file,
      source: parsed.source,
      module,
      statement,
      start: span.start,
      end: span.end,
    };
    const name = missingSibling(inquiry, site);
    return (name && redirectImport(site, name, `.${name}`)) || [];
  });
  if (rewrites.length === 0) return undefined;
  const [first, others] = [rewrite(inquiry, remedy), rewrite(inquiry, rewriteRemedy(remedy.reason, ...rewrites))];
  return {
    ...first,
    description: `${first.description}, and the like for ${counted(rewrites.length, "more import")} there`,
    replacements: [...(first.replacements ?? []), ...(others.replacements ?? [])],
  };
}

/** Only a name that sys.path lacks is sure to fail. */
function missingSibling(inquiry: Inquiry, site: ImportSite): string | undefined {
  const requested = writtenName(site) ?? "";
  const name = topName(requested);
  if (!name || isStdlibName(inquiry, name) || inquiry.world.finder.findSpec(name, inquiry.sysPath)) return undefined;
  const sibling = providersOn(inquiry, name, [inquiry.paths.dirname(site.file)]).find(({ file }) => file !== site.file);
  return sibling && wasMeant(inquiry, sibling, requested, needAt(site, requested, name)) ? name : undefined;
}
