import { showProgress } from "./output.js";

const QUIET_MS = 1000;
const REDRAW_MS = 100;

/** Shows how far a long run has got. A short one stays silent. */
export function progressLine(): (text: string) => void {
  let nextAt = QUIET_MS;
  return (text) => {
    if (performance.now() < nextAt) return;
    nextAt = performance.now() + REDRAW_MS;
    showProgress(text);
  };
}
