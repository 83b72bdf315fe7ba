/** The tree follows Python's `ast` in its names, and leaves out what no import depends on. */

/** Offsets into the `SourceText` that the node came from; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

type Node<Kind extends string, Fields = unknown> = Span & { readonly kind: Kind } & Readonly<Fields>;

/** Identifiers are decoded and NFKC-normalised. */
export type Name = Node<"Name", { id: string }>;
/** `attr` begins at `attrStart`. */
export type Attribute = Node<"Attribute", { value: Expression; attr: string; attrStart: number }>;
export type Call = Node<"Call", { func: Expression; args: Expression[]; keywords: Keyword[] }>;
export type Lambda = Node<"Lambda", { parameters: Parameter[]; body: Expression }>;
export type Compare = Node<"Compare", { left: Expression; ops: CompareOperator[]; comparators: Expression[] }>;
export type Subscript = Node<"Subscript", { value: Expression; index: Expression }>;
export type Slice = Node<"Slice", { lower: Expression | null; upper: Expression | null; step: Expression | null }>;
export type FString = Node<"FString", { parts: (string | FormattedValue)[] }>;
/** A null key stands for `**value`. */
export type Dict = Node<"Dict", { keys: (Expression | null)[]; values: Expression[] }>;
/** `value` is set for a dict comprehension, whose key is `element`; `{**x for ...}` has only a `Starred` element. */
export type Comprehension = Node<
  "Comprehension",
  { shape: "list" | "set" | "dict" | "generator"; element: Expression; value: Expression | null; loops: Loop[] }
>;

export type Expression =
  | Name
  | Attribute
  | Call
  | Lambda
  | Compare
  | Subscript
  | Slice
  | FString
  | Dict
  | Comprehension
  /** Adjacent literals are joined. `value` may be decoded on first use. */
  | Node<"Str", { value: string }>
  /** True, False, None, or an integer that a JavaScript number holds exactly. */
  | Node<"Constant", { value: boolean | number | null }>
  /** A value that is not kept: a float, bytes, `...`, a huge literal with no names in it, or text that is unreadable. */
  | Node<"Opaque">
  /** A t-string, or Python 2's backticks: the operands are evaluated and the result is not kept. */
  | Node<"Template", { values: Expression[] }>
  | Node<"Tuple" | "List" | "Set", { elements: Expression[] }>
  | Node<"Starred", { value: Expression }>
  | Node<"BoolOp", { op: "and" | "or"; values: Expression[] }>
  | Node<"BinOp", { op: BinaryOperator; left: Expression; right: Expression }>
  | Node<"UnaryOp", { op: "not" | "-" | "+" | "~"; operand: Expression }>
  | Node<"IfExp", { test: Expression; body: Expression; orelse: Expression }>
  | Node<"NamedExpr", { target: Name; value: Expression }>
  | Node<"Await" | "Yield" | "YieldFrom", { value: Expression | null }>;

export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**" | "@" | "|" | "&" | "^" | "<<" | ">>";
export type CompareOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" | "is not" | "in" | "not in";

/** A null name stands for `**value`. */
export interface Keyword {
  readonly name: string | null;
  readonly value: Expression;
}

export interface FormattedValue {
  readonly value: Expression;
  readonly conversion: "r" | "s" | "a" | null;
  /** Whether there is a format spec or an `=`, either of which changes the text. */
  readonly hasFormat: boolean;
}

export interface Loop {
  readonly target: Expression;
  readonly iter: Expression;
  readonly conditions: Expression[];
}

export interface Parameter {
  readonly name: string;
  readonly role: "positional" | "keyword-only" | "args" | "kwargs";
  readonly annotation: Expression | null;
  readonly default: Expression | null;
}

/** Spans the whole of `name as asname`. In a star import, `name` is `*`. */
export interface Alias extends Span {
  readonly name: string;
  readonly asname: string | null;
}

/** What to look for in a source's `raw` form. An answer is kept, under the very RegExp that asked. */
export type Pattern = string | RegExp;

/** A function's body is only skimmed until something asks for its statements. */
export interface FunctionBody extends Span {
  /** Whether an import statement stands anywhere inside, nested functions included. */
  readonly hasImport: boolean;
  statements(): Statement[];
  /** Only the import statements and the compound statements around them, which is much quicker. */
  importOutline(): Statement[];
  /** Whether it occurs anywhere inside, even in a comment: a cheap way to rule a body out. */
  mentions(pattern: Pattern): boolean;
}

export type Import = Node<"Import", { names: Alias[]; isLazy: boolean }>;
/** `moduleSpan` covers the dots and the name. `module` is empty in `from . import x`. */
export type ImportFrom = Node<
  "ImportFrom",
  { module: string; level: number; moduleSpan: Span; names: Alias[]; isLazy: boolean }
>;
/** Like a class, it starts at its keyword, after the decorators. */
export type FunctionDef = Node<
  "FunctionDef",
  {
    name: string;
    isAsync: boolean;
    decorators: Expression[];
    typeParameters: string[];
    parameters: Parameter[];
    returns: Expression | null;
    body: FunctionBody;
  }
>;
export type ClassDef = Node<
  "ClassDef",
  {
    name: string;
    decorators: Expression[];
    typeParameters: string[];
    bases: Expression[];
    keywords: Keyword[];
    body: Statement[];
  }
>;
/** `elif` is an `If` alone in `orelse`. */
export type If = Node<"If", { test: Expression; body: Statement[]; orelse: Statement[] }>;
export type For = Node<"For", { target: Expression; iter: Expression; body: Statement[]; orelse: Statement[] }>;
export type While = Node<"While", { test: Expression; body: Statement[]; orelse: Statement[] }>;
export type Try = Node<"Try", { body: Statement[]; handlers: Handler[]; orelse: Statement[]; finalbody: Statement[] }>;
export type With = Node<"With", { items: WithItem[]; body: Statement[] }>;
export type Match = Node<"Match", { subject: Expression; cases: MatchCase[] }>;
export type Raise = Node<"Raise", { exception: Expression | null; cause: Expression | null }>;

export type Statement =
  | Import
  | ImportFrom
  | FunctionDef
  | ClassDef
  | If
  | For
  | While
  | Try
  | With
  | Match
  | Raise
  | Node<"Expr", { value: Expression }>
  | Node<"Assign", { targets: Expression[]; value: Expression }>
  | Node<"AugAssign", { target: Expression; op: BinaryOperator; value: Expression }>
  | Node<"AnnAssign", { target: Expression; annotation: Expression; value: Expression | null }>
  | Node<"TypeAlias", { name: string }>
  | Node<"Delete", { targets: Expression[] }>
  | Node<"Return", { value: Expression | null }>
  | Node<"Assert", { test: Expression; message: Expression | null }>
  | Node<"Global" | "Nonlocal", { names: string[] }>
  | Node<"Pass" | "Break" | "Continue">
  /** Python 2's `print` and `exec` statements. */
  | Node<"Print" | "Exec", { values: Expression[] }>
  /** A statement that could not be read: it may bind anything. */
  | Node<"Unreadable">;

export interface Handler extends Span {
  readonly type: Expression | null;
  readonly name: string | null;
  readonly body: Statement[];
}

export interface WithItem {
  readonly context: Expression;
  readonly target: Expression | null;
}

export interface MatchCase extends Span {
  /** The names that the pattern binds. */
  readonly captures: string[];
  /** Set where the pattern is only literals or dotted names joined by `|`. */
  readonly alternatives: Expression[] | null;
  /** A bare `_` or a bare capture. */
  readonly matchesAll: boolean;
  readonly guard: Expression | null;
  readonly body: Statement[];
}

export interface Position {
  /** Both start at 1; the column counts characters. */
  readonly line: number;
  readonly column: number;
}

export interface SourceText {
  /**
   * The source as UTF-8, one character a byte, which is what offsets index. A run that takes this is worked out anew
   * after any edit to the file, so what runs for every file asks `mentions` or `slice`.
   */
  readonly raw: string;
  /** The file's own encoding under its Python name, and whether it starts with a byte-order mark. */
  readonly encoding: string;
  readonly hasBom: boolean;
  /** Whether it occurs anywhere, even in a comment. */
  mentions(pattern: Pattern): boolean;
  slice(span: Span): string;
  /** For a span inside one statement. */
  isOnOneLine(start: number, end: number): boolean;
  position(offset: number): Position;
  /** Without its line end. */
  lineText(line: number): string;
}

/** A place where the source is not valid Python, as far as our parser can tell. The interpreter has the last word. */
export interface SyntaxProblem {
  readonly kind: "encoding" | "python2" | "newer-syntax" | "invalid" | "limit";
  readonly message: string;
  readonly offset: number;
  /** Set where the source is most likely fine and only the interpreter can tell: say nothing unless it confirms. */
  readonly isDoubt?: true;
}

export interface ParsedModule {
  readonly source: SourceText;
  readonly body: Statement[];
  /** What was met while reading `body`. Function bodies are only covered by `findSyntaxProblem`. */
  readonly problems: readonly SyntaxProblem[];
  /** Every name in a `global` statement, at any depth. */
  readonly globalNames: ReadonlySet<string>;
}
