/** The order matters: neighbours form the ranges that the functions below test. */
export const enum Token {
  Invalid,
  End,
  Newline,
  CloseParen,
  CloseBracket,
  CloseBrace,
  Comma,
  Colon,
  Semicolon,
  Assign,
  AugmentedAssign,
  Walrus,
  Arrow,
  Bang,
  As,
  Assert,
  Async,
  Break,
  Class,
  Continue,
  Def,
  Del,
  Elif,
  Else,
  Except,
  Finally,
  For,
  From,
  Global,
  Import,
  Nonlocal,
  Pass,
  Raise,
  Return,
  Try,
  While,
  With,
  Yield,
  // What may continue an expression.
  If,
  Or,
  And,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  In,
  Is,
  Pipe,
  Caret,
  Ampersand,
  ShiftLeft,
  ShiftRight,
  Slash,
  DoubleSlash,
  Percent,
  At,
  DoubleStar,
  Dot,
  // What may either continue an expression or start one.
  Not,
  Plus,
  Minus,
  Star,
  OpenParen,
  OpenBracket,
  // What may only start one.
  OpenBrace,
  Tilde,
  Backtick,
  Lambda,
  Await,
  Ellipsis,
  True,
  False,
  None,
  Name,
  Number,
  String,
  /** Only the prefix and the opening quotes of an f-string or t-string: the parser reads the rest. */
  FormatStart,
}

export function startsExpression(token: Token): boolean {
  return token >= Token.Not;
}

export function startsOnlyExpression(token: Token): boolean {
  return token >= Token.OpenBrace;
}

export function endsExpression(token: Token): boolean {
  return token < Token.If;
}

export function endsStatement(token: Token): boolean {
  return token === Token.Newline || token === Token.Semicolon;
}

const KEYWORDS: Readonly<Record<string, Token>> = {
  False: Token.False,
  None: Token.None,
  True: Token.True,
  and: Token.And,
  as: Token.As,
  assert: Token.Assert,
  async: Token.Async,
  await: Token.Await,
  break: Token.Break,
  class: Token.Class,
  continue: Token.Continue,
  def: Token.Def,
  del: Token.Del,
  elif: Token.Elif,
  else: Token.Else,
  except: Token.Except,
  finally: Token.Finally,
  for: Token.For,
  from: Token.From,
  global: Token.Global,
  if: Token.If,
  import: Token.Import,
  in: Token.In,
  is: Token.Is,
  lambda: Token.Lambda,
  nonlocal: Token.Nonlocal,
  not: Token.Not,
  or: Token.Or,
  pass: Token.Pass,
  raise: Token.Raise,
  return: Token.Return,
  try: Token.Try,
  while: Token.While,
  with: Token.With,
  yield: Token.Yield,
};
const LONGEST_KEYWORD = 8;

/** No two keywords share their first letter, last letter and length. */
function keywordSlot(first: number, last: number, length: number): number {
  return ((first & 63) << 8) | ((last & 31) << 3) | (length - 1);
}

const KEYWORD_BY_SLOT = new Uint8Array(1 << 14);
const SPELLINGS = new Uint8Array(Token.Name * LONGEST_KEYWORD);
for (const [word, token] of Object.entries(KEYWORDS)) {
  KEYWORD_BY_SLOT[keywordSlot(word.charCodeAt(0), word.charCodeAt(word.length - 1), word.length)] = token;
  SPELLINGS.set(Buffer.from(word), token * LONGEST_KEYWORD);
}

/** The keyword that the bytes spell, or `Token.Name`. */
export function classifyWord(bytes: Uint8Array, start: number, end: number): Token {
  const length = end - start;
  if (length > LONGEST_KEYWORD) return Token.Name;
  const token = KEYWORD_BY_SLOT[keywordSlot(bytes[start] as number, bytes[end - 1] as number, length)] as Token;
  if (token === Token.Invalid) return Token.Name;
  for (let index = 0; index < length; index++) {
    if (bytes[start + index] !== SPELLINGS[token * LONGEST_KEYWORD + index]) return Token.Name;
  }
  return token;
}

export function isKeywordOnlyInPython3(token: Token): boolean {
  return token === Token.Async || token === Token.Await || token === Token.Nonlocal;
}

function tokenTable(tokens: Readonly<Record<string, Token>>): Uint8Array {
  const table = new Uint8Array(256);
  for (const [character, token] of Object.entries(tokens)) table[character.charCodeAt(0)] = token;
  return table;
}

/** By first character: the token that it is alone, doubled, and before `=`. */
export const SINGLE_TOKENS = tokenTable({
  ",": Token.Comma,
  ":": Token.Colon,
  ";": Token.Semicolon,
  "=": Token.Assign,
  "!": Token.Bang,
  "<": Token.Less,
  ">": Token.Greater,
  "|": Token.Pipe,
  "^": Token.Caret,
  "&": Token.Ampersand,
  "/": Token.Slash,
  "%": Token.Percent,
  "@": Token.At,
  "+": Token.Plus,
  "-": Token.Minus,
  "*": Token.Star,
  "~": Token.Tilde,
  "`": Token.Backtick,
  ".": Token.Dot,
  "(": Token.OpenParen,
  "[": Token.OpenBracket,
  "{": Token.OpenBrace,
  ")": Token.CloseParen,
  "]": Token.CloseBracket,
  "}": Token.CloseBrace,
});
export const DOUBLED_TOKENS = tokenTable({
  "*": Token.DoubleStar,
  "/": Token.DoubleSlash,
  "<": Token.ShiftLeft,
  ">": Token.ShiftRight,
});
export const TOKENS_WITH_EQUALS = tokenTable({
  ...Object.fromEntries([..."+-*/%@&|^"].map((operator) => [operator, Token.AugmentedAssign])),
  ":": Token.Walrus,
  "=": Token.Equal,
  "!": Token.NotEqual,
  "<": Token.LessEqual,
  ">": Token.GreaterEqual,
});
