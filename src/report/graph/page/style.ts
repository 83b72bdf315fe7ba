/** How the canvas looks. page.css gives the legend the same colours. */
import type { StylesheetJson } from "cytoscape";

export const FONT = { size: 14, family: "system-ui, sans-serif" };
export const BOX_HEIGHT = 28;

const [RED, AMBER, BLUE, PURPLE, GREY, INK] = ["#cf222e", "#bf8700", "#0969da", "#8250df", "#8c959f", "#1f2328"];

function rule(selector: string, style: Record<string, string | number>): StylesheetJson[number] {
  return { selector, style };
}

function arrowIn(colour: string): Record<string, string> {
  return { "line-color": colour, "target-arrow-color": colour };
}

export const STYLE: StylesheetJson = [
  rule("node", {
    shape: "round-rectangle",
    width: "data(width)",
    height: "data(height)",
    label: "data(label)",
    color: INK,
    "font-size": FONT.size,
    "font-family": FONT.family,
    "min-zoomed-font-size": 4,
    "text-valign": "center",
    "background-color": "#ffffff",
    "border-width": 1,
    "border-color": GREY,
    "overlay-opacity": 0,
    "z-index-compare": "manual",
    "z-index": 1000,
  }),
  rule("node.folded", { "font-weight": "bold", "background-color": "#eaeef2" }),
  rule("node.open", {
    "font-weight": "bold",
    "text-valign": "top",
    "text-margin-y": 24,
    "background-color": "#57606a",
    "background-opacity": 0.03,
    "border-color": "#afb8c1",
    "z-index": "data(depth)",
  }),
  rule("node.outside", { "background-color": "#ddf0ff", "border-color": BLUE }),
  rule("node.cycle", { "background-color": "#fff4cc", "border-color": AMBER }),
  rule("node.broken", { "border-color": RED, "border-width": 3 }),
  rule("node.crashing", { "background-color": RED, "border-color": "#82071e", color: "#ffffff" }),
  rule("node.chosen", { "outline-color": INK, "outline-width": 3, "outline-offset": 2 }),
  rule("node.faded", { opacity: 0.3 }),
  rule("edge", {
    width: "data(width)",
    "curve-style": "unbundled-bezier",
    // Keeps the two directions between a pair of boxes apart.
    "control-point-distances": 12,
    "target-arrow-shape": "triangle",
    "arrow-scale": 0.8,
    ...arrowIn(GREY),
    events: "no",
    "z-index-compare": "manual",
    "z-index": 500,
  }),
  rule("edge.routed", {
    "edge-distances": "node-position",
    "control-point-weights": "data(along)",
    "control-point-distances": "data(aside)",
    opacity: 0.7,
  }),
  rule("edge.minor", { "curve-style": "straight", opacity: 0.12 }),
  rule("edge.late", { "line-style": "dashed" }),
  rule("edge.faded", { display: "none" }),
  rule("edge.outgoing", { ...arrowIn(BLUE), opacity: 0.8 }),
  rule("edge.incoming", { ...arrowIn(PURPLE), opacity: 0.8 }),
  rule("edge.loop", { ...arrowIn(AMBER), opacity: 0.45 }),
  rule("edge.crash", { ...arrowIn(RED), width: 3.5, "arrow-scale": 1.2, "z-index": 900 }),
];
