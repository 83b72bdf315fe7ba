/** `graph --format mermaid`, for Markdown. */
import { escapeForTerminal } from "../terminal.js";
import { type ArrowKind, drawingOf } from "./arrows.js";
import type { GraphReport } from "./graph-report.js";
import { COLOURS, labelOf, toneOf } from "./look.js";

const LINKS: Readonly<Record<ArrowKind, string>> = {
  eager: "-->",
  optional: "-->|optional|",
  deferred: "-.->|deferred|",
  typing: "-.->|typing|",
  package: "-.->|package|",
};

export function renderMermaid({ graph }: GraphReport): string {
  const drawing = drawingOf(graph);
  // A name may be one of Mermaid's keywords, so it is never an id.
  const ids = new Map(graph.modules.map((module, index) => [module, `m${index}`]));
  const tones = new Set(graph.modules.map((module) => toneOf(module, drawing)).filter((tone) => tone !== "plain"));
  const crashing = drawing.arrows.flatMap(({ crashes }, index) => (crashes ? [index] : []));
  const lines = [
    ...graph.modules.map((module) => {
      const tone = toneOf(module, drawing);
      return `${ids.get(module)}["${escape(labelOf(module))}"]${tone === "plain" ? "" : `:::${tone}`}`;
    }),
    ...drawing.arrows.map(({ from, to, kind }) => `${ids.get(from)} ${LINKS[kind]} ${ids.get(to)}`),
    ...[...tones].map((tone) => `classDef ${tone} fill:${COLOURS[tone].fill},stroke:${COLOURS[tone].line},color:#000`),
    ...(crashing.length > 0
      ? [`linkStyle ${crashing.join(",")} stroke:${COLOURS.crashing.line},stroke-width:2px`]
      : []),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join("")}`;
}

/** Mermaid reads a label as Markdown and HTML. Only an underscore inside a word can't start emphasis. */
function escape(text: string): string {
  const markup = /[^\p{L}\p{N}._/ ()]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=^\d+)[.)]/gu;
  return escapeForTerminal(text).replace(markup, (character) => `#${character.codePointAt(0)};`);
}
