/** The options of each command, as program.ts parses them. */

export interface CommonOptions<Format extends string = string> {
  readonly python?: string;
  readonly format: Format;
  /** False under --no-cache. */
  readonly cache: boolean;
}

export const PLAIN_FORMATS = ["text", "json"] as const;
export const CHECK_FORMATS = [...PLAIN_FORMATS, "concise", "github", "gitlab", "sarif"] as const;
export const GRAPH_FORMATS = [...PLAIN_FORMATS, "dot", "mermaid", "html"] as const;

type PlainOptions = CommonOptions<(typeof PLAIN_FORMATS)[number]>;

export interface ExplainOptions extends PlainOptions {
  /** A module's name, or `all`. */
  readonly trace?: string;
  /** A file, or `-` for standard input. */
  readonly traceback?: string;
  readonly compare?: string;
}

export interface CheckOptions extends CommonOptions<(typeof CHECK_FORMATS)[number]> {
  readonly select?: readonly string[];
  readonly ignore?: readonly string[];
  readonly strict?: boolean;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
}

export interface FixOptions extends PlainOptions {
  readonly write?: boolean;
  readonly unsafeFixes?: boolean;
}

export interface GraphOptions extends CommonOptions<(typeof GRAPH_FORMATS)[number]> {
  readonly focus?: readonly string[];
  readonly depth?: number;
  /** Each a number of name parts to keep, or a package. */
  readonly fold?: readonly string[];
  readonly thirdParty?: boolean;
  readonly stdlib?: boolean;
  readonly cycles?: boolean;
}

export interface InspectOptions extends PlainOptions {
  readonly importAll?: boolean;
  readonly all?: boolean;
}

export type RuleOptions = PlainOptions;
