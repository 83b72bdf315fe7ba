import { readFileSync } from "node:fs";

/** The text of probe.py. The build puts the text itself in place of this module. */
export const PROBE_SOURCE: string = readFileSync(new URL("probe.py", import.meta.url), "utf8");
