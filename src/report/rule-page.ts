/** A rule's page, for the terminal and for docs/rules.md. Both are laid out from the same blocks. */
import { RULE_NAMES, RULE_SUMMARIES, type RuleName } from "../rules/catalogue.js";
import { RULE_PAGES } from "../rules/pages/index.js";
import type { Example, ExampleFiles } from "../rules/pages/page.js";
import { shellCommand } from "../rules/shell.js";
import { type Style, wrap } from "./terminal.js";

type Block =
  | { readonly kind: "section"; readonly title: string; readonly text: string }
  | { readonly kind: "list"; readonly items: readonly string[] }
  | { readonly kind: "code"; readonly lines: readonly string[] };

const PAGE_WIDTH = 80;
const MARKDOWN_WIDTH = 120;

function blocksOf(name: RuleName): Block[] {
  const { what, why, cure, hints, example } = RULE_PAGES[name];
  const section = (title: string, text: string): Block => ({ kind: "section", title, text });
  return [
    section("What happens", what),
    section("Why", why),
    ...(hints ? [section("Causes", "The report tells these apart:"), { kind: "list", items: hints } as const] : []),
    section("The cure", cure),
    section("Example", describeOutcome(example)),
    ...listFiles(example.files),
    section("Cured", describeCure(example)),
    ...listFiles(example.cure.files ?? {}),
  ];
}

function describeOutcome({ launch, fails, onlyInCheck }: Example): string {
  const [python, finder] = [
    ["python", ...launch],
    onlyInCheck ? ["pyimport", "check"] : ["pyimport", "explain", ...launch],
  ];
  return `\`${shellCommand(python)}\` ${fails ? `fails with \`${fails}\`` : "runs"}. \`${shellCommand(finder)}\` reports this rule.`;
}

function describeCure({ cure: { renames = {}, files, launch } }: Example): string {
  return [
    ...Object.entries(renames).map(([from, to]) => `Rename \`${from}\` to \`${to}\`.`),
    ...(launch ? [`Run \`${shellCommand(["python", ...launch])}\`.`] : []),
    ...(files ? ["With this in place, it runs and nothing is reported:"] : []),
  ].join(" ");
}

function listFiles(files: ExampleFiles): Block[] {
  const listings = Object.entries(files).map(([path, text]) => (text ? `# ${path}\n${text}` : `# ${path} (empty)\n`));
  return listings.length > 0 ? [{ kind: "code", lines: listings.join("\n").trimEnd().split("\n") }] : [];
}

function bullets(items: readonly string[], width: number): string[] {
  return items.flatMap((item) => wrap(item, width - 2).map((line, index) => (index === 0 ? "- " : "  ") + line));
}

export function renderRuleList(style: Style): string {
  const width = Math.max(...RULE_NAMES.map((name) => name.length));
  const rows = RULE_NAMES.map((name) => `${style.bold(name.padEnd(width))}  ${RULE_SUMMARIES[name]}`);
  return `${rows.join("\n")}\n\n${style.dim("pyimport rule NAME tells what happens, why, and the cure.")}\n`;
}

export function renderRulePage(name: RuleName, style: Style): string {
  const indent = (lines: readonly string[], margin: string): string[] => lines.map((line) => (margin + line).trimEnd());
  const lines = blocksOf(name).flatMap((block) => {
    if (block.kind === "section")
      return ["", style.bold(block.title), ...indent(wrap(block.text, PAGE_WIDTH - 2), "  ")];
    if (block.kind === "list") return indent(bullets(block.items, PAGE_WIDTH - 2), "  ");
    return ["", ...indent(block.lines, "    ").map((line) => (line.startsWith("    # ") ? style.cyan(line) : line))];
  });
  return `${style.bold(name)}: ${RULE_SUMMARIES[name]}\n${lines.join("\n")}\n`;
}

export function ruleListToJson(): object {
  return { schemaVersion: 1, rules: RULE_NAMES.map((name) => ({ name, summary: RULE_SUMMARIES[name] })) };
}

export function rulePageToJson(name: RuleName): object {
  return { schemaVersion: 1, name, summary: RULE_SUMMARIES[name], ...RULE_PAGES[name] };
}

/** The rule's section of docs/rules.md. */
export function rulePageToMarkdown(name: RuleName): string {
  const paragraphs = blocksOf(name).map((block) => {
    if (block.kind === "section") return wrap(`**${block.title}.** ${block.text}`, MARKDOWN_WIDTH);
    return block.kind === "list" ? bullets(block.items, MARKDOWN_WIDTH) : ["```python", ...block.lines, "```"];
  });
  return [`## ${name}`, ...paragraphs.map((lines) => lines.join("\n"))].join("\n\n");
}
