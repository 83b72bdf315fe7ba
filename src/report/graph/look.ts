/** What dot and mermaid have in common. */
import type { GraphModule } from "../../graph/model.js";
import { counted } from "../../rules/wording.js";
import type { Drawing } from "./arrows.js";

export const COLOURS = {
  plain: { fill: "#f6f8fa", line: "#6e7781" },
  cycle: { fill: "#fff4cc", line: "#9a6700" },
  crashing: { fill: "#ffd8d3", line: "#cf222e" },
  outside: { fill: "#ddf0ff", line: "#0969da" },
} as const;

export type Tone = keyof typeof COLOURS;

export function toneOf(module: GraphModule, { crashing, cycleOf }: Drawing): Tone {
  if (module.origin !== "project") return "outside";
  return crashing.has(module) ? "crashing" : cycleOf.has(module) ? "cycle" : "plain";
}

export function labelOf({ name, members, origin }: GraphModule): string {
  if (members) return `${name} (${counted(members.length, "module")})`;
  return origin === "missing" ? `${name} (not found)` : name;
}
