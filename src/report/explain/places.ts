import { displayPath } from "../../rules/wording.js";
import type { Site } from "../../simulator/run.js";

/** `file:line`. */
export function showSite({ file, source, start }: Site, cwd: string): string {
  return `${displayPath(file, cwd)}:${source.position(start).line}`;
}
