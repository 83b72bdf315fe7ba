/** `graph --format dot`, for Graphviz. */
import type { GraphModule } from "../../graph/model.js";
import { escapeForTerminal } from "../terminal.js";
import { type Arrow, type ArrowKind, type Drawing, drawingOf } from "./arrows.js";
import type { GraphReport } from "./graph-report.js";
import { COLOURS, labelOf, toneOf } from "./look.js";

const LINES: Readonly<Record<ArrowKind, readonly string[]>> = {
  eager: [],
  optional: ["arrowhead=empty", 'label="optional"'],
  deferred: ["style=dashed"],
  typing: ["style=dotted"],
  package: ["style=dashed", "arrowhead=odot", 'label="__init__"'],
};

export function renderDot({ graph }: GraphReport): string {
  const drawing = drawingOf(graph);
  const ids = new Map(graph.modules.map((module) => [module, quote(module.name)]));
  const edge = ({ from, to, kind, crashes }: Arrow): string => {
    const colour = crashes ? [`color="${COLOURS.crashing.line}"`, "penwidth=2"] : [];
    return `${ids.get(from)} -> ${ids.get(to)}${attributes([...LINES[kind], ...colour])}`;
  };
  const lines = [
    "rankdir=LR",
    `node [shape=box, style="rounded,filled", fontname="Helvetica", fillcolor="${COLOURS.plain.fill}", color="${COLOURS.plain.line}"]`,
    `edge [fontname="Helvetica", fontsize=9, color="${COLOURS.plain.line}"]`,
    ...graph.modules.map((module) => `${ids.get(module)}${attributes(nodeAttributes(module, drawing))}`),
    ...drawing.arrows.map(edge),
  ];
  return `digraph imports {\n${lines.map((line) => `  ${line};\n`).join("")}}\n`;
}

function nodeAttributes(module: GraphModule, drawing: Drawing): string[] {
  const tone = toneOf(module, drawing);
  const label = labelOf(module);
  return [
    // Graphviz reads HTML entities in a label, and a node's name is its label by default.
    ...(label !== module.name || label.includes("&") ? [`label=${quote(label.replaceAll("&", "&amp;"))}`] : []),
    ...(tone === "plain" ? [] : [`fillcolor="${COLOURS[tone].fill}"`, `color="${COLOURS[tone].line}"`]),
  ];
}

function attributes(list: readonly string[]): string {
  return list.length > 0 ? ` [${list.join(", ")}]` : "";
}

function quote(text: string): string {
  return `"${escapeForTerminal(text).replace(/["\\]/g, "\\$&")}"`;
}
