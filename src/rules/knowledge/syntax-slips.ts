/** Mistakes that can be told from one line of source and the compiler's message. */

const IMPORT_LINE = /^\s*(?:from|import)\s/;
const KEYWORDS =
  "and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|global|if|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield";

type Slip = readonly [test: (line: string, message: string) => boolean, help: string | ((line: string) => string)];

/** Strings, in straight or curly quotes, then a comment, then a curly quote on its own. */
const QUOTED_OR_COMMENT = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|“[^”]*”|‘[^’]*’|#.*|[“”‘’]/g;

const withoutComment = (line: string): string =>
  line.replace(QUOTED_OR_COMMENT, (part) => (part.startsWith("#") ? "" : part)).trimEnd();
const withEmptyStrings = (line: string): string => line.replace(QUOTED_OR_COMMENT, '""');
/** A curly quote inside a string is only text. */
const withStraightQuotes = (line: string): string =>
  line.replace(QUOTED_OR_COMMENT, (part) =>
    /^[“”‘’]/.test(part) ? part.replace(/^[“”]|”$/g, '"').replace(/^[‘’]|’$/g, "'") : part,
  );

const onLine = (pattern: RegExp) => (line: string) => pattern.test(withEmptyStrings(line));
const inMessage = (pattern: RegExp) => (_line: string, message: string) => pattern.test(message);

const SLIPS: readonly Slip[] = [
  [onLine(/^(<{7}|={7}|>{7})/), "finish the merge: keep one side, and delete the <<<<<<<, ======= and >>>>>>> lines"],
  [
    (line) => withStraightQuotes(line) !== line,
    (line) => `use straight quotes: \`${withStraightQuotes(line).trim()}\``,
  ],
  [
    onLine(/^\s*import\s+\.+\w/),
    (line) =>
      `only \`from\` takes dots: \`${line.trim().replace(/^import\s+(\.+(?:\w+\.)*?)\.?(\w+)(?![\w.])/, (_, from: string, name: string) => `from ${from.replace(/(\w)\.$/, "$1")} import ${name}`)}\``,
  ],
  [
    onLine(/^\s*(?:from|import)\s+[\w.]+-/),
    (line) =>
      `a module's name cannot hold a hyphen: rename the file or folder, and write \`${line.trim().replace(/(?<=\w)-(?=\w)/g, "_")}\``,
  ],
  [
    onLine(/^\s*(?:from|import)\s+(?:[\w.]*\.)?\d/),
    "a module's name cannot start with a digit: rename the file or folder",
  ],
  [
    onLine(/^\s*(?:from|import)\s+(?:["']|\S*[/\\]\S)/),
    "an import takes a dotted name, such as `folder.module`, not a path",
  ],
  [
    (line) => IMPORT_LINE.test(line) && new RegExp(`(?:^\\s*\\w+\\s+|\\.)(?:${KEYWORDS})\\b`).test(line),
    "a keyword cannot be a module's name: rename the file or folder, or load it with importlib.import_module",
  ],
  [
    onLine(/\b(?:async|await)\s*[=,)]|\.(?:async|await)\b/),
    "`async` and `await` are keywords since Python 3.7: choose another name",
  ],
  [
    inMessage(/unicodeescape/),
    'a backslash starts an escape: put an r before the string, as in r"C:\\Users", or use forward slashes',
  ],
  [inMessage(/inconsistent use of tabs/), "indent the whole file with spaces only"],
  [inMessage(/expected an indented block/), "indent the block's lines; an empty block needs `pass`"],
  [inMessage(/unexpected indent|unindent does not match/), "indent this line as far as the others of its block"],
  [inMessage(/never closed|unexpected EOF/), "close the bracket"],
  [inMessage(/unterminated|while scanning/), "close the string"],
  [inMessage(/must occur at the beginning/), "move this import above all other statements of the file"],
  [inMessage(/future feature/), "correct the feature's name; the usual one is `annotations`"],
  [inMessage(/import \* only allowed/), "move this import to the top of the file, or name what it imports"],
  [
    inMessage(/outside (?:async )?function|outside loop|not properly in loop/),
    "indent this line into the block that it belongs to",
  ],
  [
    onLine(/^\s*(?:def|class|if|elif|else|for|while|try|except|finally|with)\b[^:#]*(?<![,([{\\])$/),
    (line) => `end the line with a colon: \`${line.trim()}:\``,
  ],
];

/** What to do about it, if it is a slip that we know. */
export function commonSlip(line: string, message: string): string | undefined {
  const code = withoutComment(line);
  const help = SLIPS.find(([test]) => test(code, message))?.[1];
  return typeof help === "function" ? help(code) : help;
}

const PYTHON2_FORMS: readonly (readonly [RegExp, string])[] = [
  [/^print\s*>>\s*([^,]+),\s*([^#]*[^#,\s])$/, "print($2, file=$1)"],
  [/^print\s+([^#>][^#]*),$/, 'print($1, end=" ")'],
  [/^print\s+([^#>][^#]*)$/, "print($1)"],
  [/^exec\s+((?:(?! in )[^#])+)$/, "exec($1)"],
  [/^(except\s.+),\s*(\w+)\s*:$/, "$1 as $2:"],
  [/^raise\s+([\w.]+)\s*,\s*([^#,]+)$/, "raise $1($2)"],
  [/<>/g, "!="],
];

/** A Python 2 line as Python 3 spells it, where that is plain. */
export function python3Spelling(line: string): string | undefined {
  return PYTHON2_FORMS.map(([form, spelling]) => line.replace(form, spelling)).find((respelt) => respelt !== line);
}
