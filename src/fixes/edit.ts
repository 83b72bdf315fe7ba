import type { Rename } from "../host/tree-write.js";
import type { Remedy, Replacement } from "../rules/remedy.js";
import type { Launch } from "../simulator/launch.js";

export type RemedyOf<Kind extends Remedy["kind"]> = Extract<Remedy, { kind: Kind }>;

/** One way to carry out a remedy. Nothing says yet that it works. */
export interface Edit {
  /** An imperative phrase, such as "add `import a.b` to main.py". */
  readonly description: string;
  /** Whether it is sure to keep what the author meant. */
  readonly isSafe: boolean;
  /** They name files as they are before the renames. A text may span lines, with the file's own line ends. */
  readonly replacements?: readonly Replacement[];
  readonly renames?: readonly Rename[];
  /** Empty files. */
  readonly creations?: readonly string[];
  /** What a launch becomes, where it may name something that is renamed. */
  readonly relaunch?: (launch: Launch) => Launch;
  /** What the user should look at afterwards. */
  readonly notes?: readonly string[];
  /** Files that it leaves alone and could still break. */
  readonly affects?: readonly string[];
}

/** Why an edit is not offered: a clause, such as "main.py lies outside the project". */
export class Refusal extends Error {}
