/** pytest's command line, as far as it can be split without knowing the options that plug-ins add. */

/** The short options that take a value. `-n` is pytest-xdist's. */
const SHORT_WITH_VALUE = /[cokmprnW]/;
/** The long ones: all of pytest's own, and those of the most common plug-ins. */
const LONG_WITH_VALUE = new RegExp(
  `^--(${[
    "assert|basetemp|cache-show|capture|code-highlight|color|confcutdir|config-file|debug|deselect",
    "doctest-(glob|report)|durations(-min)?|ignore(-glob)?|import-mode|junit-?(prefix|xml)|last-failed-no-failures",
    "lfnf|log-.+|max-warnings|maxfail|override-ini|pastebin|pdbcls|pythonwarnings|report-chars|rootdir|show-capture",
    "tb|verbosity",
    "alluredir|cov|cov-(config|context|fail-under|report)|dc|dist|ds|html|numprocesses|timeout",
  ].join("|")})$`,
);
/** pytest's own that take none, and are often followed by a path. */
const LONG_WITHOUT_VALUE = /^--(co|collect-only|doctest-modules|exitfirst|ff|lf|noconftest|pyargs|quiet|verbose)?$/;

export interface Operand {
  /** Less the `::test_name` of a node id. */
  readonly path: string;
  /** It follows an option that we do not know. */
  readonly mayBeValue: boolean;
}

export class CommandLine {
  readonly operands: Operand[] = [];
  private readonly options: [name: string, value: string][] = [];

  constructor(words: readonly string[]) {
    const pending = [...words];
    const takeValue = (): string => (pending[0]?.startsWith("-") ? "" : (pending.shift() ?? ""));
    let mayBeValue = false;
    for (let word = pending.shift(); word !== undefined; word = pending.shift()) {
      if (word.startsWith("--")) this.addLong(word, takeValue);
      else if (word.startsWith("-")) this.addShortGroup(word, takeValue);
      else this.operands.push({ path: word.replace(/::.*/s, ""), mayBeValue });
      mayBeValue = /^--[^=]*$/.test(word) && !LONG_WITH_VALUE.test(word) && !LONG_WITHOUT_VALUE.test(word);
    }
  }

  /** In order, for an option with any of these spellings. */
  valuesOf(...names: string[]): string[] {
    return this.options.filter(([name]) => names.includes(name)).map(([, value]) => value);
  }

  has(name: string): boolean {
    return this.valuesOf(name).length > 0;
  }

  private addLong(word: string, takeValue: () => string): void {
    const equals = word.indexOf("=");
    if (equals >= 0) this.options.push([word.slice(0, equals), word.slice(equals + 1)]);
    else this.options.push([word, LONG_WITH_VALUE.test(word) ? takeValue() : ""]);
  }

  /** As in `-vk slow`: the first letter that takes a value takes the rest of the word, or else the next word. */
  private addShortGroup(word: string, takeValue: () => string): void {
    const index = word.search(SHORT_WITH_VALUE);
    if (index < 0) return;
    const attached = word.slice(index + 1);
    this.options.push([`-${word.charAt(index)}`, attached ? attached.replace(/^=/, "") : takeValue()]);
  }
}
