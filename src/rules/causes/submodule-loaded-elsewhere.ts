import { providerOf } from "../evidence/providers.js";
import { adviseImport } from "../evidence/rewrites.js";
import type { Finding } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { deepestUsed } from "./submodule-not-imported.js";

export function warnOfBorrowedSubmodules(inquiry: Inquiry): Finding[] {
  return inquiry.events("submodule-borrowed").map(({ site, submodule }) => {
    const { importedAt } = submodule;
    const needed = deepestUsed(inquiry, site, providerOf(submodule));
    return {
      rule: "submodule-loaded-elsewhere",
      message: `\`${submodule.name}\` is there only because another module has imported it`,
      subject: `${inquiry.key(site.file)}:${needed}`,
      place: site,
      label: "this file does not import it",
      notes: [
        `${importedAt ? inquiry.where(importedAt) : "Python's start-up"} loads it; if that changes, this line raises AttributeError`,
      ],
      ...adviseImport(inquiry, site, `import ${needed}`),
    };
  });
}
