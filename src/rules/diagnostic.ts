import type { Remedy } from "./remedy.js";

export type Severity = "error" | "warning" | "info";

/** A cure that was tried in the overlay and simulated again, or a command to run. */
export interface Fix {
  readonly description: string;
  readonly applicability: "safe" | "unsafe" | "command";
  readonly verified: boolean;
  readonly diff?: string;
  readonly command?: string;
  /** What else the reader should know about it, such as the mentions that it leaves alone. */
  readonly notes?: readonly string[];
}

export interface Diagnostic {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  /** Absolute, or `<string>` for `-c`. */
  readonly file: string;
  /** Both start at 1. */
  readonly line: number;
  readonly column: number;
  /** The line of source, how many characters to underline from `column`, and what to say there. */
  readonly excerpt?: { readonly text: string; readonly length: number; readonly label: string };
  readonly exception?: { readonly type: string; readonly message: string };
  readonly notes: readonly string[];
  readonly help?: string;
  /** What the help line says, as data, best first. Not part of any report. */
  readonly remedies?: readonly Remedy[];
  readonly fixes: readonly Fix[];
  /** Equal for all diagnostics with one root cause. Holds no line numbers and no absolute paths of the project. */
  readonly causeKey: string;
  /** The words after `python` that reproduce it, and the folder to run them in where that is not the working one. */
  readonly launch?: readonly string[];
  readonly launchFolder?: string;
}
