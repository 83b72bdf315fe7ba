import type { Failure } from "../../simulator/run.js";
import type { Statement } from "../../syntax/ast.js";
import { contains, moduleStatements } from "../evidence/bindings.js";
import { describeLibrary, isInstalled } from "../evidence/libraries.js";
import { type Finding, quoteLine } from "../finding.js";
import type { Inquiry } from "../inquiry.js";

/** What is left when no rule knows better: the code's own words are the explanation. */
export function describeRaise({ site, type }: Failure, inquiry: Inquiry): Finding {
  const what = type && type !== "SystemExit" ? `raises ${type}` : "exits";
  const common = { rule: "import-raises", label: "raised here", mayBeIntended: true } as const;
  if (!site) return { ...common, message: `the launch ${what}`, subject: type, help: "do as the message says" };
  const isAround = (statement: Statement): boolean => statement.kind === "If" && contains(statement, site);
  const condition = moduleStatements(inquiry.parse(site.file)?.body ?? []).findLast(isAround);
  const test = condition && { ...site, start: condition.start };
  const author = isInstalled(inquiry, site.module) ? describeLibrary(inquiry, site.module) : inquiry.show(site.file);
  return {
    ...common,
    message: `${author} ${what}${/\b(raise|exit|quit)\b/.test(quoteLine(site)) ? " on purpose" : ""}`,
    subject: `${inquiry.key(site.file)}:${type}`,
    notes: test ? [`${inquiry.where(test)} decides it: \`${quoteLine(test)}\``] : [],
    help: inquiry.isOwn(site)
      ? `do as the message says, or change the code at ${inquiry.where(test ?? site)}`
      : `do as the message says: it comes from ${author}, not from the import system`,
  };
}
