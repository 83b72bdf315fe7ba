/** No expression in a tree is deeper than this, so that walkers may recurse. A deeper one becomes `Opaque`. */
export const MAX_EXPRESSION_DEPTH = 200;
/** Blocks and `elif` arms together. What lies deeper becomes `Unreadable`, with a `limit` problem. */
export const MAX_STATEMENT_DEPTH = 500;
/** How far the parser itself recurses into one expression before it gives up on the statement. */
export const MAX_PARSER_RECURSION = 400;
/** A longer run of operators, calls or attributes may exhaust CPython's compiler, so it is a `limit` problem. */
export const MAX_OPERATOR_CHAIN = 900;
/** In bytes. A longer bracketed literal with no names in it becomes `Opaque`. */
export const MAX_PLAIN_LITERAL_SIZE = 64 * 1024;
/** In bytes. A longer run of elements, arguments or operands becomes `Opaque`, whatever is in it. */
export const MAX_SEQUENCE_SIZE = 2 * 1024 * 1024;
/** Outside function bodies, and in each of them. The tree of more would not fit in memory, so the rest is `Unreadable`. */
export const MAX_TOKENS = 1_000_000;
/** After this many statements that cannot be read, the rest of the file is one `Unreadable`. */
export const MAX_PROBLEMS = 100;

/** CPython's own limits. */
export const MAX_BRACKET_DEPTH = 200;
export const MAX_INDENT_LEVELS = 100;
export const MAX_NESTED_BLOCKS = 20;
export const MAX_INTEGER_DIGITS = 4300;
/** Before 3.9 the parser had a fixed stack, which overflows somewhat above this many brackets. */
export const MAX_BRACKET_DEPTH_BEFORE_3_9 = 75;
