/** File contents by path. A path below `site-packages/` is installed in the environment. */
export type ExampleFiles = Readonly<Record<string, string>>;

/** The smallest project that shows a rule. The tests run it, before and after its cure, under CPython. */
export interface Example {
  readonly files: ExampleFiles;
  /** The words after `python`. */
  readonly launch: readonly string[];
  /** The part of Python's complaint that every version prints. Left out where the program runs. */
  readonly fails?: string;
  /** Set where only `check` reports it. */
  readonly onlyInCheck?: true;
  readonly cure: {
    readonly renames?: Readonly<Record<string, string>>;
    /** Written after the renames. */
    readonly files?: ExampleFiles;
    readonly launch?: readonly string[];
  };
}

/** Each text is one Markdown paragraph. */
export interface RulePage {
  readonly what: string;
  readonly why: string;
  readonly cure: string;
  /** The particular causes that the report tells apart. */
  readonly hints?: readonly string[];
  readonly example: Example;
}

/** The text of a file. */
export function lines(...texts: string[]): string {
  return texts.map((text) => `${text}\n`).join("");
}
